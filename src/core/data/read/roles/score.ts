import { namesOwnRating, namesStars } from '../cells/headers.ts';
import { determines, type Evidence, repeatedPairs } from './evidence.ts';

/*
 * Every judgement of which column is which is in this file. A reading earns points from its columns' headers, from
 * their contents, and from how they fit together. Ten points are a header as plain as "user_id"; under three, a hunch.
 */

export type IdRole = 'user' | 'item';

/** With no user, the table is one person's. With no item, it is in blocks. With no value, each row counts 1. */
export type Reading = Record<IdRole | 'value' | 'time', Evidence | null>;

export interface Score {
  headers: number;
  contents: number;
}

/** A header that says that the column is something else. */
export const CONTRARY = -6;
/** From here a header names its role. */
export const NAMED = 4;
/** From here it leaves little doubt. */
export const SURE = 5;
/** Contents that look like nothing but ids. */
export const ID_LIKE = 3;
/** Nouns that often mean something else: a "client" may be a browser, and "stock" a quantity. */
const TWO_MEANINGS =
  /^(client|account|profile|member|player|guest|app|place|content|stock|listing|business|course|video)$/i;

/** The points of the first rule that holds. */
const first = (...rules: [holds: boolean, points: number][]): number => rules.find(([holds]) => holds)?.[1] ?? 0;
/** The points of all the rules that hold. */
const sum = (...rules: [holds: boolean, points: number][]): number =>
  rules.reduce((total, [holds, points]) => total + (holds ? points : 0), 0);

function userHeader({ name, role, doubt, topic, form, qualified, numeric }: Evidence): number {
  return first(
    // Of a basket and its customer, the customer is the user.
    [topic === 'basket', form === 'bare' && qualified ? 0 : 4],
    // "members" and "readers" are how many an item has.
    [role === 'user' && numeric && /s$/i.test(name), 1],
    [role === 'user' && TWO_MEANINGS.test(name), NAMED],
    [role === 'user', 10 - Math.min(doubt, 2)],
    [/^u$/i.test(name) || topic === 'from', 5],
    [/^name$/i.test(name), 4],
    [role !== undefined && role !== 'id', CONTRARY],
    [topic === 'person', form === 'bare' ? 5 : 7],
    [topic === 'author', 2],
    [topic !== null, CONTRARY],
    [form !== 'bare' && role !== 'id', 1],
  );
}

function itemHeader({ name, role, doubt, topic, form }: Evidence): number {
  return first(
    [role === 'item' && TWO_MEANINGS.test(name), NAMED],
    [role === 'item', 10 - Math.min(doubt, 2)],
    [role === 'title', 6 - doubt],
    [/^i$/i.test(name) || topic === 'to', 5],
    [role !== undefined && role !== 'id', CONTRARY],
    [topic === 'thing', form === 'id' ? 7 : 5],
    [topic === 'author', 0],
    [topic !== null, CONTRARY],
    [form !== 'bare' && role !== 'id', 1],
  );
}

function valueHeader({ name, role, doubt, topic, form }: Evidence): number {
  return first(
    [role === 'value', 10 - Math.min(doubt, 3)],
    [role !== undefined || form !== 'bare', CONTRARY],
    [topic === 'stars' || topic === 'amount', 5],
    [topic !== null || /ur[il]$/i.test(name), CONTRARY],
  );
}

export const HEADER_POINTS = { user: userHeader, item: itemHeader, value: valueHeader };

/** An id comes again and again, and takes many values. The first rows of a long file show less of that. */
export function idContents(column: Evidence, role: IdRole): number {
  const { rows, whole, count, distinct, fill, grouped } = column;
  const sortedHead = grouped && !whole;
  const kind = first(
    [column.dated, -20],
    [column.fractional || column.worded || column.eventWords || column.prose, -6],
    [column.links, column.topic === 'thing' ? 0 : -6],
    [column.form === 'id' && column.numeric, 0],
    [column.calendar, column.numeric ? -1 : -6],
    [column.emails, role === 'user' ? 2 : -6],
    [column.small, -2],
  );
  const variety = first(
    [column.rowNumber, -6],
    [rows < 6, 0],
    [count <= 1, whole ? -5 : 0],
    [distinct === 1, role === 'user' && whole ? -4 : 0],
    [count <= (rows > 500 ? 12 : rows >= 20 ? 3 : 0) && !sortedHead, -1],
    [distinct > 0.9, 1],
    [true, ID_LIKE],
  );
  // A row with no customer is common. A row with no item is not.
  const gaps = (1 - fill) * (role === 'item' ? -12 : fill < 0.2 && whole ? -10 : -5);
  return kind + variety + gaps;
}

function valueContents(column: Evidence, { user, item }: Reading): number {
  const { numeric, worded, small, count, rows, name, max } = column;
  const named = valueHeader(column) >= NAMED;
  const idsNamed = !!user && !!item && userHeader(user) >= NAMED && itemHeader(item) >= NAMED;
  return first(
    [!numeric && !worded, column.role === 'value' && !/^(note|label|mark)s?$/i.test(name) ? -6 : -20],
    [column.rowNumber || (column.timely && !named), -8],
    // An item's average or price, or a user's age.
    [!!item && determines(item, column), named ? -4 : -6],
    [named, 3 * column.fill],
    [!!user && determines(user, column), -6],
    [rows > 5 && (count === 1 || (column.grouped && count < rows / 3)), name === '' ? 0.5 : -3],
    // Under a header that says nothing, only stars are taken unasked: 0 and 1 are more often a flag.
    [small || worded, name !== '' && max <= 1 ? -0.5 : 4],
    [idsNamed, -1],
    [true, column.fractional && name !== '' ? -1 : 2],
  );
}

/** What the reading says of users and items together. */
function fit({ user, item, value, time }: Reading, columns: readonly Evidence[]): number {
  if (!item) return 0;
  const stars = !!value && (namesStars(value.name) || (value.small && valueHeader(value) < NAMED));
  // People rate a thing once, but buy and play it again.
  const repeats = repeatedPairs(user, item) * (stars ? -8 : user ? -2 : 0);
  const unnamed = (column: Evidence): boolean => Math.max(userHeader(column), itemHeader(column)) < NAMED;
  // A store has customers, and a category has products: the finer column is the likelier.
  const isCoarser = (column: Evidence, role: IdRole): boolean =>
    columns.some(
      (other) =>
        other !== user &&
        other !== item &&
        other.count > column.count * 1.5 &&
        other.topic !== 'basket' &&
        !other.timely &&
        HEADER_POINTS[role](other) >= 0 &&
        determines(other, column),
    );
  // One person's rows may still say who that is, as each partition of a table does.
  const namesOwner = columns.some((column) => column.count === 1 && userHeader(column) > SURE + 2);
  const alone = first([namesOwner, -8], [stars && item.distinct > 0.8, 2], [!!time || !!value, -1], [true, -8]);
  const hasSongs = columns.some(({ name, topic, fill }) => topic === 'thing' && /track|song/i.test(name) && fill > 0.5);
  const grain = first([hasSongs && /artist|album/i.test(item.name), -5], [isCoarser(item, 'item'), -2]);
  if (!user) return repeats + grain + alone;
  return (
    repeats +
    grain +
    sum(
      [determines(item, user) || determines(user, item), -5],
      // Where each item comes once, a column after it more likely describes it than rates it.
      [item.whole && item.rows > 5 && item.distinct === 1 && unnamed(user), user.index > item.index ? -7 : -2.5],
      [isCoarser(user, 'user'), -2],
    )
  );
}

/** Where nothing else tells, the order is user, item, value, and they come first. */
function order({ user, item, value }: Reading, columns: readonly Evidence[]): number {
  const before = (a: Evidence | null, b: Evidence | null): boolean => !!a && !!b && a.index < b.index;
  const headerless = columns.every(({ name }) => name === '');
  return (
    sum(
      [before(user, item), headerless ? 5 : 1],
      [headerless && !user, columns.length === 2 ? 3 : -10],
      [before(value, item), headerless ? -3 : -0.5],
    ) -
    [user, item, value].reduce((total, column) => total + (column?.index ?? 0), 0) * (headerless ? 0.5 : 0.01)
  );
}

export function scoreOf(reading: Reading, columns: readonly Evidence[]): Score & { order: number } {
  const { user, item, value, time } = reading;
  const own = value !== null && namesOwnRating(value.name);
  return {
    headers: (user ? userHeader(user) : own ? 8 : 0) + (item ? itemHeader(item) : 0) + (value ? valueHeader(value) : 0),
    contents:
      (user ? idContents(user, 'user') : 0) +
      (item ? idContents(item, 'item') : 0) +
      (value ? valueContents(value, reading) : 0) +
      (time ? 3 : 0) +
      fit(reading, columns),
    order: order(reading, columns),
  };
}

/** How well a column serves as the time. At 0 or less it does not. */
export function timePoints(column: Evidence, { user, item }: Pick<Reading, IdRole>): number {
  const { role, doubt, timely, dated, numeric, name, topic, form, fill } = column;
  // Days of the month, or of a study, are no dates. A spreadsheet's days are above 20,000.
  if (role === 'time')
    return timely ? 10 - Math.min(doubt, 2) : numeric && /^day$/i.test(name) && column.max < 20_000 ? 0 : 1;
  if (!timely || role !== undefined || /birth|release|publi|expir|signup|regist/i.test(name)) return 0;
  if (!dated && (form !== 'bare' || (topic !== null && topic !== 'detail'))) return 0;
  // Long ids look like times, but come again far more often.
  if (!dated && name !== '' && topic === null && column.rows > 10 && column.distinct < 0.5) return 0;
  const isFact = (item && determines(item, column)) || (user && user.topic !== 'basket' && determines(user, column));
  return (isFact && name !== '' ? 0.5 : 3) + Number(dated) + fill + (name === '' ? column.index / 100 : 0);
}
