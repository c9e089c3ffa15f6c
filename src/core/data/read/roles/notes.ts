import type { ReadOptions } from '../../../experiment/read-options.ts';
import { listOf } from '../../../format.ts';
import { detached, shortened } from '../cells/cells.ts';
import { namesStars } from '../cells/headers.ts';
import { columnLabel, type Frame } from '../layouts/frame.ts';
import { type Candidate, type Note, SWAP } from '../report.ts';
import { determines, type Evidence, repeatedPairs } from './evidence.ts';
import { isNamed, isUnlikely } from './rank.ts';
import { HEADER_POINTS, type Reading, SURE } from './score.ts';

/* What is said of the chosen reading, and of those that came close. */

const ONE_PERSON = 'all rows are one person’s';
const MAX_RIVALS = 2;
const SAMPLE_ROWS = 3;
const READ_ROLES = ['user', 'item', 'value', 'time'] as const;

const labelOf = ({ names }: Frame, column: Evidence): string => columnLabel(names, column.index);

export function roleNotes(frame: Frame, best: Reading, rivals: readonly Reading[], stated: Partial<Reading>): Note[] {
  const { user, item, value } = best;
  const notes = assumptions(frame, best, rivals.slice(0, MAX_RIVALS), stated);
  if (stated.user !== undefined) return notes;
  if (user?.topic === 'basket') {
    const text = `No column names a customer, so each basket in ${labelOf(frame, user)} is a user. The lab then learns which items go together.`;
    notes.push({ level: 'guess', text });
  }
  if (!user && item && value && namesStars(value.name) && item.rows > 5 && item.distinct < 0.7) {
    const text = `No column was taken as the user, but the same items are rated again and again. If these are several people’s ratings, say which column names them.`;
    notes.push({ level: 'warning', text });
  }
  return notes;
}

/** Names the roles that no header states. With a close rival or an unlikely column, that is a warning. */
function assumptions(frame: Frame, best: Reading, rivals: readonly Reading[], stated: Partial<Reading>): Note[] {
  const open = READ_ROLES.filter((role) => stated[role] === undefined);
  const assumed = open.flatMap((role) => {
    const column = best[role];
    if (!column) return [];
    const plain = role === 'time' ? frame.header : rivals.length === 0 && [role, 'title'].includes(column.role ?? '');
    return plain ? [] : `${labelOf(frame, column)} is the ${role}`;
  });
  if (open.includes('user') && !best.user && rivals.length > 0) assumed.unshift(ONE_PERSON);
  if (assumed.length === 0) return [];
  const cause = frame.header ? 'The headers do not settle every role' : 'There is no header';
  const text = `${cause}, so it was assumed that ${listOf(assumed)}.`;
  if (rivals.length === 0) {
    const unlikely = open.some((role) => (role === 'user' || role === 'item') && isUnlikely(role, best[role]));
    return [{ level: unlikely ? 'warning' : 'guess', text }];
  }
  const candidates = [best, ...rivals].map((reading) => candidateOf(frame, reading, best));
  const { label, options } = candidates[1];
  const hint =
    isSwap(rivals[0], best) && looksTurned(best)
      ? ' Hardly any item comes twice, so the item may well come first.'
      : '';
  return [{ level: 'warning', text: text + hint, fix: { label, options }, candidates }];
}

const looksTurned = ({ user, item }: Reading): boolean =>
  !!user && !!item && item.rows > 20 && item.distinct > 0.95 && user.distinct < 0.2 && !user.numeric;

const isSwap = (reading: Reading, best: Reading): boolean => reading.user === best.item && reading.item === best.user;

function changeOf(frame: Frame, reading: Reading, best: Reading): string {
  const changed = (['user', 'item'] as const).filter((role) => reading[role] !== best[role]);
  return listOf(
    changed.map((role) => (reading[role] ? `${labelOf(frame, reading[role])} is the ${role}` : ONE_PERSON)),
  );
}

function candidateOf(frame: Frame, reading: Reading, best: Reading): Candidate {
  const { user, item, value } = reading;
  const changed = READ_ROLES.filter((role) => role === 'user' || role === 'item' || reading[role] !== best[role]);
  const columns: ReadOptions['columns'] = Object.fromEntries(
    changed.map((role) => [role, reading[role] ? reading[role].index + 1 : null]),
  );
  const usable = frame.rows
    .slice(0, item?.rows)
    .filter((_, row) => [user, item].every((column) => !column || column.codes[row] >= 0));
  const count = (column: Evidence | null): number =>
    new Set(usable.map(({ cells }) => column && cells[column.index])).size;
  const step = Math.max(1, Math.floor(usable.length / SAMPLE_ROWS));
  return {
    label:
      reading === best
        ? 'Keep this reading'
        : isSwap(reading, best)
          ? SWAP
          : `Read it so that ${changeOf(frame, reading, best)}`,
    options: { columns },
    headers: [user, item, value].map((column) => column && (column.name || `Column ${column.index + 1}`)),
    firstRows: item && !item.whole ? item.rows : null,
    ratings: Math.round(usable.length * (1 - (item ? repeatedPairs(user, item) : 0))),
    users: count(user),
    items: count(item),
    sample: usable
      .filter((_, row) => row % step === 0)
      .slice(0, SAMPLE_ROWS)
      .map(({ cells }) =>
        [user, item, value].map((column) => (column ? detached(shortened(cells[column.index] ?? '', 40)) : '')),
      ),
  };
}

/** Doubts about the value, which the options have left open. `free` are the columns with no role. */
export function valueNotes(
  frame: Frame,
  { user, item, value }: Reading,
  free: readonly Evidence[],
  hasEvents: boolean,
): Note[] {
  const numbers = free.filter(({ numeric, rowNumber }) => numeric && !rowNumber);
  const use = (column: Evidence): Note['fix'] => ({
    label: `Use ${labelOf(frame, column)}`,
    options: { columns: { value: column.index + 1 } },
  });
  const open = numbers.filter(
    (column) =>
      HEADER_POINTS.value(column) === 0 && !column.timely && ![user, item].some((id) => id && determines(id, column)),
  );
  if (value) {
    const named = isNamed('value', value);
    const other =
      numbers.find((column) => column.role === 'value' || (value.role !== 'value' && isNamed('value', column))) ??
      (named ? undefined : open.find(({ small, count }) => small && count > 1));
    const text = `The value is ${labelOf(frame, value)}`;
    if (other) return [{ level: 'warning', text: `${text}, but ${labelOf(frame, other)} could be.`, fix: use(other) }];
    if (named || !frame.header) return [];
    // Beside a plain user and item, a third column can hardly be anything else.
    const plain =
      frame.names.length <= 3 &&
      !!user &&
      !!item &&
      Math.min(HEADER_POINTS.user(user), HEADER_POINTS.item(item)) >= SURE;
    const fix = { label: 'Count each row once', options: { columns: { value: null } } };
    return [
      {
        level: plain ? 'guess' : 'warning',
        text: `${text}, though its header does not say what it measures.`,
        fix,
      },
    ];
  }
  const likely =
    numbers.find((column) => isNamed('value', column)) ??
    open.find(({ name, fractional, max }) =>
      name ? !hasEvents && (max > 1 || fractional || free.length < 3) : fractional,
    );
  const other = likely ?? numbers.find(({ topic }) => topic === 'measure' && !hasEvents);
  const remark = free.find(({ name }) => /^(tags?|comments?)$/i.test(name));
  const notes: Note[] = [];
  if (other)
    notes.push({
      level: likely ? 'warning' : 'guess',
      text: `No column was taken as the value, but ${labelOf(frame, other)} could be.`,
      fix: use(other),
    });
  if (remark && user && !hasEvents) {
    notes.push({
      level: 'warning',
      text: `These rows hold ${labelOf(frame, remark)} and no rating, so each counts as one use of its item, liked or not. If there is a file of ratings, give that.`,
    });
  }
  return notes;
}
