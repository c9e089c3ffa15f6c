/** The first and the last of some times, in seconds since 1970. Every date is in UTC. */
export interface Period {
  first: number;
  last: number;
}

export const DAY = 86_400;
const LAST_DATE = Date.UTC(10_000, 0) / 1000;

/** False for NaN too. */
export const isDate = (seconds: number): boolean => Math.abs(seconds) < LAST_DATE;

/** Undefined where no time is a date. */
export function periodOf(times: ArrayLike<number> | null, keep?: (at: number) => boolean): Period | undefined {
  let [first, last] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let at = 0; times && at < times.length; at++) {
    if (!isDate(times[at]) || (keep && !keep(at))) continue;
    if (times[at] < first) first = times[at];
    if (times[at] > last) last = times[at];
  }
  return first <= last ? { first, last } : undefined;
}

/** "2011-11-10" */
export const formatDay = (seconds: number): string => new Date(seconds * 1000).toISOString().split('T')[0];

/** "2011-11-10", or "2011-11-10T08:30:00" unless it is midnight. */
export const formatMoment = (seconds: number): string =>
  new Date(seconds * 1000).toISOString().replace(/(T00:00:00)?\.\d+Z$/, '');

/** The inverse of `formatMoment`, which may leave out the seconds. NaN for a day that no calendar has. */
export function parseMoment(text: string): number {
  if (!/^\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d)?)?$/.test(text)) return Number.NaN;
  const seconds = Date.parse(text.includes('T') ? `${text}Z` : text) / 1000;
  return !Number.isNaN(seconds) && text.startsWith(formatDay(seconds)) ? seconds : Number.NaN;
}

/** "2010-12-01 to 2011-12-09" */
export const describePeriod = ({ first, last }: Period): string => `${formatDay(first)} to ${formatDay(last)}`;
