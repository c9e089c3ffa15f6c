import type { TimeFormat } from '../report.ts';
import { commonest } from '../tables/separator.ts';
import { parseNumber } from './cells.ts';

const PER_SECOND: Partial<Record<TimeFormat, number>> = {
  seconds: 1,
  milliseconds: 1e3,
  microseconds: 1e6,
  nanoseconds: 1e9,
};
const DAY = 86_400;
/** 1 January 1970, as a spreadsheet counts days. */
const SPREADSHEET_1970 = 25_569;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const ZONE_HOURS = new Map(
  Object.entries({
    z: 0,
    utc: 0,
    gmt: 0,
    bst: 1,
    cet: 1,
    cest: 2,
    eet: 2,
    eest: 3,
    est: -5,
    edt: -4,
    cst: -6,
    cdt: -5,
    mst: -7,
    mdt: -6,
    pst: -8,
    pdt: -7,
  }),
);

const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)(.*)$/;
const YEAR_LAST = /^(\d\d?)[-/. ](\d\d?)(?:[-/.]|, )(\d{4}|\d\d)(?!\d)(.*)$/;
const DAY_THEN_NAME =
  /^(?:[a-z]+,? )?(\d\d?)(?:st|nd|rd|th|\.)?[- /]([a-z]{3})[a-z]*\.?[- /,]+(\d{4}|\d\d)(?!\d)(.*)$/i;
const NAME_THEN_DAY = /^(?:[a-z]+,? )?([a-z]{3})[a-z]*\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})(?!\d)(.*)$/i;
const CLOCK =
  /^(?:[T,\s]+(?:at )?(\d\d?)[:.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?)?)?\s*([a-z]{1,4})?\s*(?:([+-])(\d\d?):?(\d\d)?)?$/i;

export const unitsPerSecond = (format: TimeFormat | null): number | undefined =>
  format ? PER_SECOND[format] : undefined;

/** Seconds since 1970, or NaN. A cell that says plainly what it is, such as an ISO date, is read in any column. */
export function parseTime(cell: string, format: TimeFormat): number {
  if (cell[4] === '-' && cell[7] === '-') return parseDate(cell, format);
  const number = /^-?\d+$/.test(cell) ? Number(cell) : parseNumber(cell, '.');
  if (Number.isNaN(number)) return parseDate(cell, format);
  if (format === 'spreadsheet') return Math.round((number - SPREADSHEET_1970) * DAY);
  if (format === 'yyyymmdd')
    return secondsOf(Math.floor(number / 1e4), Math.floor(number / 100) % 100, number % 100, '');
  return Number.isFinite(number) ? number / (PER_SECOND[format] ?? Number.NaN) : Number.NaN;
}

const MAX_DAYS_KEPT = 20_000;

/** `parseTime` for a column. A date is slow to parse, and a log has few days, and often one time for several rows. */
export function timeParser(format: TimeFormat): (cell: string) => number {
  const days = new Map<string, number>();
  let [lastCell, lastTime] = ['', Number.NaN];
  return (cell) => {
    if (cell === lastCell) return lastTime;
    const isDay = cell.length === 10 && cell[4] === '-';
    lastCell = cell;
    lastTime = (isDay ? days.get(cell) : undefined) ?? parseTime(cell, format);
    if (isDay && days.size < MAX_DAYS_KEPT) days.set(cell, lastTime);
    return lastTime;
  };
}

function parseDate(cell: string, format: TimeFormat): number {
  const iso = YEAR_FIRST.exec(cell);
  if (iso) return secondsOf(+iso[1], +iso[2], +iso[3], iso[4]);
  const local = YEAR_LAST.exec(cell);
  if (local && format === 'day-first') return secondsOf(+local[3], +local[2], +local[1], local[4]);
  if (local && format === 'month-first') return secondsOf(+local[3], +local[1], +local[2], local[4]);
  const monthOf = (name: string): number => MONTHS.indexOf(name.toLowerCase()) + 1;
  const british = DAY_THEN_NAME.exec(cell);
  if (british) return secondsOf(+british[3], monthOf(british[2]), +british[1], british[4]);
  const american = NAME_THEN_DAY.exec(cell);
  return american ? secondsOf(+american[3], monthOf(american[1]), +american[2], american[4]) : Number.NaN;
}

function secondsOf(year: number, month: number, day: number, rest: string): number {
  const clock = CLOCK.exec(rest);
  const date = new Date(Date.UTC(year >= 100 ? year : year + (year < 69 ? 2000 : 1900), month - 1, day));
  if (!clock || date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) return Number.NaN;
  const [, hour = '0', minute = '0', second = '0', half, zone = 'z', sign, zoneHours = '0', zoneMinutes = '0'] = clock;
  const hours = half ? (+hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : +hour;
  if (hours > 24 || +minute > 59) return Number.NaN;
  const offset =
    (ZONE_HOURS.get(zone.toLowerCase()) ?? Number.NaN) * 60 +
    (sign === '-' ? -1 : 1) * (+zoneHours * 60 + +zoneMinutes);
  return date.getTime() / 1000 + (hours * 60 + +minute - offset) * 60 + Number(second.replace(',', '.'));
}

export const isDate = (cell: string): boolean =>
  !Number.isNaN(parseDate(cell, 'day-first')) || !Number.isNaN(parseDate(cell, 'month-first'));

/** Whether a date such as 13/01/2024 can be read in only one order. */
export function showsOrder(cell: string): boolean {
  const local = YEAR_LAST.exec(cell);
  return local !== null && (+local[1] > 12 || +local[2] > 12);
}

export const otherOrder = (format: TimeFormat): 'day-first' | 'month-first' =>
  format === 'day-first' ? 'month-first' : 'day-first';

export const hasOrder = (format: TimeFormat | null): format is 'day-first' | 'month-first' =>
  format === 'day-first' || format === 'month-first';

/** The format of most of the cells, or null if they are not times. */
export function findTimeFormat(cells: readonly string[], header: string): TimeFormat | null {
  const formats = cells.map((cell) => formatOf(cell, header));
  const local = cells.filter((cell) => YEAR_LAST.test(cell));
  const format = commonest(formats).value ?? null;
  if (local.length === 0 || !format || PER_SECOND[format]) return format;
  const readable = (order: TimeFormat): number => local.filter((cell) => !Number.isNaN(parseDate(cell, order))).length;
  const lead = readable('day-first') - readable('month-first');
  return lead > 0 || (lead === 0 && !/^\d+[/ ]/.test(local[0])) ? 'day-first' : 'month-first';
}

function formatOf(cell: string, header: string): TimeFormat | null {
  const number = Math.abs(parseNumber(cell, '.'));
  if (Number.isNaN(number)) return !isDate(cell) ? null : /^\d{4}/.test(cell) ? 'iso' : 'named-month';
  if (/^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d$/.test(cell)) return 'yyyymmdd';
  if (number > 20_000 && number < 70_000 && (/date|day|datum/i.test(header) || !Number.isInteger(number)))
    return 'spreadsheet';
  return number < 1e11 ? 'seconds' : number < 1e14 ? 'milliseconds' : number < 1e17 ? 'microseconds' : 'nanoseconds';
}
