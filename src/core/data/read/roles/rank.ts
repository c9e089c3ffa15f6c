import { agreement, type Evidence, namesSame } from './evidence.ts';
import {
  HEADER_POINTS,
  ID_LIKE,
  type IdRole,
  idContents,
  NAMED,
  type Reading,
  type Score,
  SURE,
  scoreOf,
  timePoints,
} from './score.ts';

export interface Ranked extends Reading, Score {
  total: number;
}

/** The columns tried in each role. */
const SHORTLIST = 5;
/** The lead that settles a role whose header is sure, and any other. */
const CLEAR_LEAD = { sure: 3, unsure: 8 };
/** Contents that are this much better put a header in doubt. */
const BETTER_CONTENTS = 4;

const bestOf = <T>(all: readonly T[], points: (one: T) => number): T[] =>
  all
    .map((one) => ({ one, points: points(one) }))
    .sort((a, b) => b.points - a.points)
    .map(({ one }) => one);

/** One reading for each pair of a user and an item, with the value and time that suit it, the best first. */
export function rankReadings(
  columns: readonly Evidence[],
  stated: Partial<Reading>,
  free: readonly Evidence[],
): Ranked[] {
  const tried = (role: IdRole): (Evidence | null)[] => {
    if (stated[role] !== undefined) return [stated[role]];
    const header = HEADER_POINTS[role];
    const possible = free.filter(
      (column) => header(column) >= NAMED || (column.count > 0 && !column.dated && !column.fractional),
    );
    const likely = bestOf(possible, (column) => header(column) + idContents(column, role)).slice(0, SHORTLIST);
    return role === 'user' ? [...likely, null] : likely;
  };
  const values = bestOf(
    free.filter(
      (column) => HEADER_POINTS.value(column) >= 0 && (column.numeric || column.worded || column.role === 'value'),
    ),
    (column) => HEADER_POINTS.value(column) + Number(column.small),
  ).slice(0, SHORTLIST + 2);

  const complete = (user: Evidence | null, item: Evidence | null): Ranked => {
    const isLeft = (column: Evidence): boolean => column !== user && column !== item;
    const times = free.filter((column) => isLeft(column) && timePoints(column, { user, item }) > 0);
    const time =
      stated.time !== undefined
        ? stated.time
        : (bestOf(times, (column) => timePoints(column, { user, item }))[0] ?? null);
    const choices =
      stated.value !== undefined
        ? [stated.value]
        : [null, ...values.filter((column) => isLeft(column) && column !== time)];
    const readings = choices.map((value) => {
      const reading = { user, item, value, time };
      const { headers, contents, order } = scoreOf(reading, columns);
      return { ...reading, headers, contents, total: headers + contents + order };
    });
    return bestOf(readings, ({ total }) => total)[0];
  };
  const items = tried('item');
  const readings = tried('user').flatMap((user) =>
    items.filter((item) => !item || item !== user).map((item) => complete(user, item)),
  );
  return bestOf(readings, ({ total }) => total);
}

export const isNamed = (role: IdRole | 'value', column: Evidence | null): boolean =>
  column !== null && HEADER_POINTS[role](column) >= NAMED;

/** A column that got its role for want of a better: neither its header nor its contents speak for it. */
export function isUnlikely(role: IdRole, column: Evidence | null): boolean {
  if (!column || column.name === '' || isNamed(role, column)) return false;
  return HEADER_POINTS[role](column) < 0 || (column.rows > 5 && idContents(column, role) < ID_LIKE);
}

/** The other readings that the best is not clearly ahead of, the likeliest first. */
export function rivalsOf([best, ...others]: readonly Ranked[]): Ranked[] {
  const rivals: Ranked[] = [];
  for (const other of others) {
    const disputed = differences(best, other);
    if (disputed.length === 0 || rivals.some((rival) => differences(rival, other).length === 0)) continue;
    const swapped =
      other.user === best.item &&
      other.item === best.user &&
      !isNamed('user', best.user) &&
      !isNamed('item', best.item);
    const lead = best.total - other.total;
    const close = disputed.every((role) => lead < clearLead(role, best, other) || isBelied(role, best, other));
    if (swapped) rivals.unshift(other);
    else if (close) rivals.push(other);
  }
  return rivals;
}

/** The lead by which the best reading settles that role against another. */
function clearLead(role: IdRole, best: Reading, other: Reading): number {
  const [ours, theirs] = [best[role], other[role]];
  if (theirs && HEADER_POINTS[role](theirs) < 0 && (!ours || HEADER_POINTS[role](ours) >= 0)) return 0;
  const spare = theirs ? theirs !== best.value && theirs !== best.time : isUnlikely(role, ours);
  return ours && spare && HEADER_POINTS[role](ours) < SURE ? CLEAR_LEAD.unsure : CLEAR_LEAD.sure;
}

/** Whether the contents speak against the column that the headers chose, and for the other. */
function isBelied(role: IdRole, best: Ranked, other: Ranked): boolean {
  const [ours, theirs] = [best[role], other[role]];
  if (!ours || !theirs || theirs.topic === 'basket' || Object.values(best).includes(theirs)) return false;
  return (
    HEADER_POINTS[role](theirs) >= 0 &&
    idContents(theirs, role) > 0 &&
    other.contents - best.contents >= BETTER_CONTENTS
  );
}

/** The roles in which two readings differ by more than a code for its title. */
function differences(one: Reading, other: Reading): IdRole[] {
  return (['user', 'item'] as const).filter((role) => {
    const [a, b] = [one[role], other[role]];
    if (a === b) return false;
    if (!a || !b) return (a ?? b)?.count !== 1;
    const shown = agreement(a, b).repeats > 3 || (isNamed(role, a) && isNamed(role, b));
    return !(shown && namesSame(a, b));
  });
}
