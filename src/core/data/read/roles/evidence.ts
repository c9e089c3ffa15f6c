import { cleanId, isNothing } from '../cells/cells.ts';
import { type HeaderRole, meaningOf } from '../cells/headers.ts';
import { findWords } from '../cells/words.ts';
import { type Column, type Frame, holdsFractions, holdsTimes, rowsProfiled } from '../layouts/frame.ts';
import { HEAD_ROWS } from '../tables/table.ts';
import { type Hint, hintOf } from './hints.ts';

/** What a column's header and first rows show. Nothing here decides a role: `score.ts` does. */
export interface Evidence extends Column, Hint {
  /** The role that the whole header is a known name for, and how doubtful a name it is, from 0. */
  role: HeaderRole | undefined;
  doubt: number;
  /** The number of rows looked at, and whether they are the whole table. */
  rows: number;
  whole: boolean;
  /** For each row, its value's number from 0, or -1 where it is empty. */
  codes: Int32Array;
  /** The number of different values. */
  count: number;
  /** The share of rows that are filled. */
  fill: number;
  /** Whether equal values stand together, as in a file that is sorted by this column. */
  grouped: boolean;
  rowNumber: boolean;
  /** Numbers that could be stars: nearly all are from -10 to 10. */
  small: boolean;
  /** Prices and other numbers with fractions. */
  fractional: boolean;
  timely: boolean;
  /** Years, or the names of months or weekdays. */
  calendar: boolean;
  emails: boolean;
  links: boolean;
  prose: boolean;
  eventWords: boolean;
}

const CALENDAR_WORD =
  /^((jan|febr?)(uary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|(sept?|nov|dec)(ember)?|oct(ober)?|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?|(19|20)\d\d-?(q[1-4]|-\d\d)|\d\d?:\d\d(:\d\d)?)$/i;
const EVENT_WORD =
  /^(view|pv|click|play|add.?to.?cart|remove.?from.?cart|cart|purchase|buy|transaction|return|refund|(dis)?like|fav)$/i;
/** A dependence that fewer rows bear out may be chance. */
const MIN_REPEATS = 4;

export function gatherEvidence({ rows, columns }: Frame): Evidence[] {
  const head = rows.slice(0, rowsProfiled(columns.length));
  const whole = head.length === rows.length && rows.length < HEAD_ROWS - 50;
  return columns.map((column) => {
    const { cells, numbers, numeric, index, name } = column;
    const known = new Map<string, number>();
    const codes = Int32Array.from(head, (row) => {
      const cell = cleanId(row.cells[index]);
      if (isNothing(cell)) return -1;
      if (!known.has(cell)) known.set(cell, known.size);
      return known.get(cell) ?? -1;
    });
    const filled = codes.filter((code) => code >= 0);
    const some = cells.slice(0, 100);
    const mostly = (test: (cell: string) => boolean): boolean => some.filter(test).length > some.length * 0.8;
    const meaning = meaningOf(name);
    return {
      ...column,
      ...hintOf(name),
      ...{ role: meaning?.role, doubt: meaning?.doubt ?? 0, rows: head.length, whole, codes, count: known.size },
      distinct: known.size / Math.max(1, filled.length),
      fill: filled.length / Math.max(1, head.length),
      grouped: filled.every((code, at, all) => at === 0 || code >= all[at - 1]),
      // "x" and "y" both say yes, so together they are ids.
      worded: column.worded && (known.size === 1 || new Set(findWords(some)?.map(({ value }) => value)).size > 1),
      rowNumber: isRowNumber(column),
      small: numeric && numbers.filter((number) => Math.abs(number) <= 10).length >= numbers.length * 0.9,
      // Web analytics write a visitor's id like 1234567.1612069510.
      fractional: holdsFractions(column) && !mostly((cell) => /^\d{6,}\.\d{6,}$/.test(cell)),
      timely: holdsTimes(column),
      calendar: numeric ? column.min >= 1900 && column.max <= 2040 : mostly((cell) => CALENDAR_WORD.test(cell)),
      emails: mostly((cell) => /^\S+@\S+\.\w+$/.test(cell)),
      links: mostly((cell) => /^https?:/.test(cell)),
      prose: mostly((cell) => cell.length > 80 && cell.includes(' ')),
      eventWords: mostly((cell) => EVENT_WORD.test(cell)),
    };
  });
}

/** 1, 2, 3 … or R1, R2, R3 … */
function isRowNumber({ cells, name }: Column): boolean {
  const numberIn = (cell: string): number => Number(/^\D{0,12}(\d+)$/.exec(cell)?.[1]);
  const first = numberIn(cells[0] ?? '');
  return (
    cells.length > (name === '' && first === 0 ? 2 : 5) && cells.every((cell, at) => numberIn(cell) === first + at)
  );
}

/** Of the rows whose `key` came before, how many there are, and the share that have the same `other` as its first row. */
export function agreement(key: Evidence, other: Evidence): { repeats: number; share: number } {
  const first = new Int32Array(key.count).fill(-1);
  let [repeats, same] = [0, 0];
  for (let row = 0; row < key.codes.length; row++) {
    const [code, value] = [key.codes[row], other.codes[row]];
    if (code < 0 || value < 0) continue;
    if (first[code] === value) same++;
    if (first[code] >= 0) repeats++;
    else first[code] = value;
  }
  return { repeats, share: repeats === 0 ? 1 : same / repeats };
}

/** Whether `other` is a fact about `key`, as a brand is about a product, and more so than by being nearly constant. */
export function determines(key: Evidence, other: Evidence): boolean {
  const { repeats, share } = agreement(key, other);
  if (repeats < MIN_REPEATS || share < 0.9) return false;
  const counts = new Int32Array(other.count);
  for (const code of other.codes) if (code >= 0) counts[code]++;
  const commonest = Math.max(...counts) / other.cells.length;
  return share > (1 + commonest) / 2;
}

/** Whether two columns name the same things, as a product's code and its title do. */
export const namesSame = (a: Evidence, b: Evidence): boolean =>
  agreement(a, b).share >= 0.85 && agreement(b, a).share >= 0.85;

/** The share of rows whose pair of user and item came before. */
export function repeatedPairs(user: Evidence | null, item: Evidence): number {
  const pairs = new Set<number>();
  let rows = 0;
  for (const [row, code] of item.codes.entries()) {
    const owner = user ? user.codes[row] : 0;
    if (code < 0 || owner < 0) continue;
    pairs.add(owner * item.count + code);
    rows++;
  }
  return rows === 0 ? 0 : 1 - pairs.size / rows;
}
