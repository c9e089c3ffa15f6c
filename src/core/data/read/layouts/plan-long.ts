import type { ReadOptions } from '../../../experiment/read-options.ts';
import { namesStars } from '../cells/headers.ts';
import { noRatings } from '../refusals.ts';
import { type Note, type Role, SWAP } from '../report.ts';
import { determines, type Evidence, gatherEvidence, namesSame } from '../roles/evidence.ts';
import { describingColumns } from '../roles/item-columns.ts';
import { roleNotes, valueNotes } from '../roles/notes.ts';
import { isNamed, rankReadings, rivalsOf } from '../roles/rank.ts';
import type { Reading } from '../roles/score.ts';
import { columnLabel, type Frame } from './frame.ts';
import { type Shape, statedRoles } from './shape.ts';

type Stated = Partial<Record<Role, Evidence | null>>;

/** The options settle some roles. For the rest, whole readings are scored against each other in `roles/score.ts`. */
export function planLong(frame: Frame, options: ReadOptions, notes: Note[]): Shape {
  if (frame.names.length < 2 && !frame.blocks) throw oneColumn(frame);
  const evidence = gatherEvidence(frame);
  const stated: Stated = Object.fromEntries(
    Object.entries(statedRoles(frame, options)).map(([role, at]) => [role, at === null ? null : evidence[at]]),
  );
  if (frame.blocks) stated.item = null;
  if (frame.blocks && !Object.values(stated).includes(evidence[0])) stated.user ??= evidence[0];
  if (frame.banner && !stated.user && !stated.item) notes.push(matrixMarket(evidence, stated));
  const without = (...taken: (Evidence | null | undefined)[]): Evidence[] =>
    evidence.filter((column) => !taken.includes(column) && !Object.values(stated).includes(column));

  const event = stated.event !== undefined ? stated.event : stated.value ? null : findEvents(without());
  const ranked = rankReadings(evidence, { ...(event && { value: null }), ...stated }, without(event));
  if (ranked.length === 0 || (!ranked[0].item && !frame.blocks)) throw noRatings(frame.name, 'no column holds items');
  const best = withBareId(ranked[0], stated, without(event));
  const { user, item, value, time } = best;
  check(frame, best, event, stated);

  const free = without(user, item, value, time, event);
  const { attributes, ...described } = describingColumns(best, free, stated.title);
  if (!frame.blocks) {
    notes.push(
      ...roleNotes(
        frame,
        best,
        rivalsOf(ranked).filter((rival) => rival.item !== item || rival.user !== user),
        stated,
      ),
    );
    if (stated.value === undefined) notes.push(...valueNotes(frame, best, free, event !== null));
  }
  const fillDown = (['user', 'item'] as const).find((role) => isWrittenOnce(frame, best[role]?.index ?? null));
  if (fillDown) {
    const text = `Each ${fillDown} is written only once, so an empty cell in ${columnLabel(frame.names, 0)} was read as the one above it.`;
    notes.push({ level: 'guess', text });
  }
  const at = (column: Evidence | null): number | null => column?.index ?? null;
  return {
    layout: frame.blocks ? 'blocks' : 'long',
    columns: { user: at(user), item: at(item), value: at(value), time: at(time), event: at(event), ...described },
    ...(attributes && { attributes }),
    ...(fillDown && { fillDown }),
  };
}

function oneColumn({ name, rows }: Frame): Error {
  const separator = [...'~^:!#/'].find((mark) => rows.every(({ cells }) => cells[0].includes(mark)));
  return noRatings(name, 'it has only one column', separator ? { separator } : null);
}

/** The format fixes the columns: row, column and perhaps a value. */
function matrixMarket([row, column, value]: readonly Evidence[], stated: Stated): Note {
  Object.assign(stated, { user: row, item: column, value: value ?? null, ...stated });
  return {
    level: 'warning',
    text: 'This is a Matrix Market file. It was assumed that each row of its matrix is a user and each column an item.',
    fix: { label: SWAP, options: { columns: { user: 2, item: 1 } } },
  };
}

/** The kinds of event weigh the rows, unless each row has a value. One that only some events have is a price. */
function findEvents(columns: readonly Evidence[]): Evidence | null {
  const valued = columns.some(
    (column) =>
      column.role === 'value' && (column.numeric || column.worded) && (namesStars(column.name) || column.fill >= 0.7),
  );
  const named = columns.find(({ role, numeric }) => role === 'event' && !numeric);
  const shown =
    columns.length > 2 ? columns.find(({ eventWords, role }) => eventWords && role === undefined) : undefined;
  return valued ? null : (named ?? shown ?? null);
}

/** A column headed just "id" is the item's where it goes with the titles, and otherwise the row's. */
function withBareId(reading: Reading, stated: Stated, free: readonly Evidence[]): Reading {
  const { user, item } = reading;
  const id = free.find((column) => column.role === 'id' && column !== user);
  if (!id || stated.item || item?.role !== 'title' || !namesSame(id, item)) return reading;
  return !user || determines(id, item) ? { ...reading, item: id } : reading;
}

/** As under merged cells: the first column names each group on its first row, and no group comes twice. */
function isWrittenOnce({ columns, rows, header }: Frame, column: number | null): boolean {
  if (column !== 0 || !header || rows[0].cells[0] === '' || columns[0].distinct < 1) return false;
  return rows.filter(({ cells }) => cells[0] === '').length > rows.length * 0.4;
}

/** Even the best reading may be of a table that holds no ratings. What the options state is not questioned. */
function check(frame: Frame, { user, item, value, time }: Reading, event: Evidence | null, stated: Stated): void {
  const { name, rows, names, header } = frame;
  if (value && value.count > 0 && value.numbers.length === 0 && !value.worded) {
    const cause = `${columnLabel(names, value.index)} holds words such as "${value.cells[0].slice(0, 40)}", not numbers`;
    const weights = [...new Set(value.cells)].slice(0, 3).map((word) => ({ event: word, weight: 1 }));
    throw noRatings(name, cause, { columns: { value: null, event: value.index + 1 }, weights });
  }
  if (!item || stated.user !== undefined) return;
  if (!user && !value && !event && !(time && isNamed('item', item)))
    throw noRatings(name, 'no column holds users or ratings');
  const unsure = (!!user && !isNamed('user', user)) || (!stated.item && !isNamed('item', item));
  const roster = /^name$/i.test(item.name) && !value;
  const eachOnce = user?.distinct === 1 && (item.distinct === 1 || isNamed('user', user));
  if (user && header && (unsure || roster) && !isNamed('value', value) && rows.length > 3 && item.whole && eachOnce)
    throw noRatings(name, `${columnLabel(names, user.index)} is different on every row, so no one rates two things`);
  if (!user && header && !isNamed('item', item) && !stated.item && !isNamed('value', value))
    throw noRatings(name, 'no column holds users or ratings');
  if (!unsure) return;
  const even = rows.filter(({ cells }) => cells.length === names.length).length;
  if (even < rows.length * 0.6) throw noRatings(name, 'its lines do not form a table', { layout: 'lists' });
  if (value || event) return;
  const repeats = [user, item].map((column) => column !== null && column.distinct < 1);
  const wordy = frame.separator === ' ' && names.length > 3;
  const numbers = frame.columns.every(({ numeric }) => numeric);
  if (wordy || (header ? repeats.includes(false) : !repeats.includes(true) && !time && !numbers))
    throw noRatings(name, 'no column holds values, and its first columns do not look like users and items');
}
