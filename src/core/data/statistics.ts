import { shortFloat } from '../files/csv.ts';
import { type CatalogueItem, countEach, type Dataset, itemOf, type Ratings, scaleOf } from './dataset.ts';
import { eventsOf } from './events.ts';
import { DAY, isDate, type Period, periodOf as periodOfTimes } from './period.ts';

/** Values from `from` up to, but not including, `to`; where the two are equal, that one value. */
export interface Bin {
  from: number;
  to: number;
  count: number;
}

/** Users or items, in order of how many ratings they have. */
export interface LongTail {
  /** A sample of the curve. Place 1 has the most ratings. */
  points: { place: number; count: number }[];
  median: number;
  /** How many have one rating. */
  singles: number;
  /** The share of all ratings that the busiest tenth holds. */
  topTenthShare: number;
}

export type TimeUnit = 'hour' | 'day' | 'month' | 'year';

export interface Activity {
  unit: TimeUnit;
  /** Every period from the first to the last, empty ones too, by its start in seconds (UTC). */
  periods: { start: number; count: number }[];
}

/** Events in bars of equal width, from the start of the first day on. */
export interface Timeline {
  period: Period;
  /** The width of a bar. */
  days: number;
  counts: number[];
}

/** The matrix in blocks, with the busiest users at the top and the most rated items on the left. */
export interface MatrixPicture {
  rows: number;
  columns: number;
  /** The share of each block's pairs that are rated, row by row. */
  filled: Float32Array;
}

export interface DatasetStatistics {
  values: Bin[];
  users: LongTail;
  items: LongTail;
  activity: Activity | null;
  timeline: Timeline | null;
  picture: MatrixPicture;
  mostRated: (CatalogueItem & { count: number; mean: number })[];
}

const MAX_BINS = 24;
const TAIL_POINTS = 80;
const MAX_PERIODS = 120;
const PICTURE = { rows: 120, columns: 240 };
const MAX_RATED = 10;

export function describeDataset(dataset: Dataset): DatasetStatistics {
  const [{ ratings }, { times }] = [dataset, eventsOf(dataset)];
  const userCounts = countEach(ratings.users, ratings.userCount);
  const itemCounts = countEach(ratings.items, ratings.itemCount);
  const userOrder = busiestFirst(userCounts);
  const itemOrder = busiestFirst(itemCounts);
  const sums = new Float64Array(ratings.itemCount);
  for (let row = 0; row < ratings.values.length; row++) sums[ratings.items[row]] += ratings.values[row];
  return {
    values: histogram(dataset),
    users: longTail(userOrder.map((user) => userCounts[user])),
    items: longTail(itemOrder.map((item) => itemCounts[item])),
    activity: times && activityOf(times),
    timeline: times && timelineOf(times),
    picture: pictureOf(ratings, userOrder, itemOrder),
    mostRated: Array.from(itemOrder.subarray(0, MAX_RATED), (item) => ({
      ...itemOf(dataset, item),
      count: itemCounts[item],
      mean: sums[item] / itemCounts[item],
    })),
  };
}

const busiestFirst = (counts: Int32Array): Int32Array =>
  counts.map((_, index) => index).sort((a, b) => counts[b] - counts[a] || a - b);

/** One bar for each value where they are few; otherwise equal bins, or doubling ones for counts that span decades. */
function histogram(dataset: Dataset): Bin[] {
  const { values } = dataset.ratings;
  const distinct = new Map<number, number>();
  for (let row = 0; row < values.length && distinct.size <= MAX_BINS; row++) {
    distinct.set(values[row], (distinct.get(values[row]) ?? 0) + 1);
  }
  if (distinct.size <= MAX_BINS) {
    return [...distinct]
      .map(([value, count]) => ({ from: shortFloat(value), to: shortFloat(value), count }))
      .sort((a, b) => a.from - b.from);
  }
  const { min, max } = scaleOf({ ...dataset, statedScale: null });
  const doubling = dataset.feedback === 'implicit' && min > 0 && max / min > 100;
  const width = roundWidth((max - min) / (MAX_BINS - 1));
  // The allowance keeps a float32 such as 0.7, which is a hair under 0.7, in the bin that starts there.
  const binOf = (value: number): number => Math.floor(doubling ? Math.log2(value) : value / width + 1e-5);
  const edge = (bin: number): number => (doubling ? 2 ** bin : Number((bin * width).toPrecision(12)));
  const first = binOf(min);
  const counts = new Int32Array(binOf(max) - first + 1);
  for (let row = 0; row < values.length; row++) counts[binOf(values[row]) - first]++;
  return Array.from(counts, (count, at) => ({ from: edge(first + at), to: edge(first + at + 1), count }));
}

/** The least of 1, 2 or 5 times a power of ten that is at least `width`. */
function roundWidth(width: number): number {
  const power = 10 ** Math.floor(Math.log10(width));
  return power * ([1, 2, 5].find((step) => step * power >= width) ?? 10);
}

function longTail(descending: Int32Array): LongTail {
  const size = descending.length;
  const places = new Set<number>();
  for (let at = 0; at <= TAIL_POINTS; at++) {
    places.add(Math.round(size ** (at / TAIL_POINTS))).add(Math.max(1, Math.round((size * at) / TAIL_POINTS)));
  }
  const sum = (counts: Int32Array): number => counts.reduce((total, count) => total + count, 0);
  return {
    points: [...places].sort((a, b) => a - b).map((place) => ({ place, count: descending[place - 1] })),
    median: (descending[(size - 1) >> 1] + descending[size >> 1]) / 2,
    singles: descending.filter((count) => count === 1).length,
    topTenthShare: sum(descending.subarray(0, Math.ceil(size / 10))) / sum(descending),
  };
}

const HOUR = 3600;
const dateOf = (seconds: number): Date => new Date(seconds * 1000);

/** Each unit numbers its periods, and gives a period's start. */
const CALENDAR: Record<TimeUnit, { periodOf(seconds: number): number; startOf(period: number): number }> = {
  hour: { periodOf: (seconds) => Math.floor(seconds / HOUR), startOf: (period) => period * HOUR },
  day: { periodOf: (seconds) => Math.floor(seconds / DAY), startOf: (period) => period * DAY },
  month: {
    periodOf: (seconds) => (dateOf(seconds).getUTCFullYear() - 1970) * 12 + dateOf(seconds).getUTCMonth(),
    startOf: (period) => Date.UTC(1970, period) / 1000,
  },
  year: {
    periodOf: (seconds) => dateOf(seconds).getUTCFullYear() - 1970,
    startOf: (period) => Date.UTC(1970, 12 * period) / 1000,
  },
};

function activityOf(times: Float64Array | Uint32Array): Activity | null {
  const period = periodOfTimes(times);
  if (!period) return null;
  const { first, last } = period;
  // Counting by the hour first spares a Date for every row.
  const hours = new Map<number, number>();
  for (let row = 0; row < times.length; row++) {
    if (!isDate(times[row])) continue;
    const hour = Math.floor(times[row] / HOUR);
    hours.set(hour, (hours.get(hour) ?? 0) + 1);
  }
  const span = (unit: TimeUnit): number => CALENDAR[unit].periodOf(last) - CALENDAR[unit].periodOf(first) + 1;
  const unit = (['hour', 'day', 'month'] as const).find((candidate) => span(candidate) <= MAX_PERIODS) ?? 'year';
  const { periodOf, startOf } = CALENDAR[unit];
  const origin = periodOf(first);
  const periods = Array.from({ length: span(unit) }, (_, at) => ({ start: startOf(origin + at), count: 0 }));
  for (const [hour, count] of hours) periods[periodOf(hour * HOUR) - origin].count += count;
  return { unit, periods };
}

function timelineOf(times: Float64Array | Uint32Array): Timeline | null {
  const period = periodOfTimes(times);
  if (!period) return null;
  const start = Math.floor(period.first / DAY);
  const span = Math.floor(period.last / DAY) - start + 1;
  // Whole weeks, so that quiet weekends do not make stripes.
  const days = span <= MAX_PERIODS ? 1 : 7 * Math.ceil(span / MAX_PERIODS / 7);
  const counts = new Array<number>(Math.ceil(span / days)).fill(0);
  for (let row = 0; row < times.length; row++) {
    if (isDate(times[row])) counts[Math.floor((times[row] / DAY - start) / days)]++;
  }
  return { period, days, counts };
}

function pictureOf(ratings: Ratings, userOrder: Int32Array, itemOrder: Int32Array): MatrixPicture {
  const rows = Math.min(PICTURE.rows, userOrder.length);
  const columns = Math.min(PICTURE.columns, itemOrder.length);
  const rowOf = blocksOf(userOrder, rows);
  const columnOf = blocksOf(itemOrder, columns);
  const counts = new Int32Array(rows * columns);
  for (let row = 0; row < ratings.values.length; row++) {
    counts[rowOf[ratings.users[row]] * columns + columnOf[ratings.items[row]]]++;
  }
  const heights = countEach(rowOf, rows);
  const widths = countEach(columnOf, columns);
  const filled = Float32Array.from(
    counts,
    (count, at) => count / heights[Math.floor(at / columns)] / widths[at % columns],
  );
  return { rows, columns, filled };
}

function blocksOf(order: Int32Array, blocks: number): Int32Array {
  const blockOf = new Int32Array(order.length);
  for (let place = 0; place < order.length; place++)
    blockOf[order[place]] = Math.floor((place * blocks) / order.length);
  return blockOf;
}
