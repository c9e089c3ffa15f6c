import { cleanId, parseNumber } from '../core/data/read/cells/cells.ts';
import {
  type Plan,
  type RatingsFileReport,
  type ReadReport,
  ratingsFiles,
  type TableForm,
  type TimeFormat,
} from '../core/data/read/report.ts';

/** Ratings that Spark reads for itself: a long table, as delimited text or Parquet. */
export interface SparkTable {
  /** Files, folders or URIs, as Spark is to be given them. */
  paths: string[];
  /** Text whose columns are known by name only: `plan.columns` then point into `plan.names`. */
  byName?: boolean;
  form: Pick<TableForm, 'format' | 'separator' | 'encoding'>;
  plan: Pick<
    Plan,
    'header' | 'names' | 'decimal' | 'timeFormat' | 'missing' | 'scale' | 'weights' | 'numericIds' | 'floatIds'
  > & { columns: Record<'user' | 'item' | 'value' | 'time' | 'event' | 'title', number | null> };
}

const TIME_OF_DAY = String.raw`([ T]\d{1,2}:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?)?$`;
const YEAR_LAST = new RegExp(String.raw`^\d{1,2}[/.-]\d{1,2}[/.-]\d{4}${TIME_OF_DAY}`);
/** The dates that the generated code can parse. The lab reads more. */
const DATE_FORMS: Partial<Record<TimeFormat, RegExp>> = {
  iso: new RegExp(String.raw`^\d{4}-\d{1,2}-\d{1,2}${TIME_OF_DAY}`),
  'day-first': YEAR_LAST,
  'month-first': YEAR_LAST,
  'named-month': /^$/,
};

/** Spark takes a path as a pattern. */
export const withoutPatterns = (path: string): string => path.replace(/[*?[\]{}]/g, '\\$&');

/** How Spark can read what the lab has read, or else why it cannot. */
export function tableOf(report: ReadReport): SparkTable | string {
  const files = ratingsFiles(report);
  if (files.length === 0) return 'it is not in a file';
  const obstacle = files.map(obstacleIn).find(Boolean);
  if (obstacle) return obstacle;
  if (!files.every((file) => readAlike(file, files[0]))) return 'its files are laid out in different ways';
  return { paths: files.map(({ name }) => name), form: files[0].form, plan: files[0].plan };
}

function obstacleIn({ name, form, plan, preview }: RatingsFileReport): string | null {
  if (form.archive !== null) return 'it is inside a zip';
  if (/(^|[/\\])([._]|[^/\\]*:)[^/\\]*$/.test(name))
    return 'its name has a colon, or begins with a dot or an underscore';
  if (form.format !== 'text' && form.format !== 'parquet') return `it is ${form.format.toUpperCase()}`;
  if (plan.layout !== 'long' || plan.columns.user === null) return 'it does not have a user and an item on every row';
  if (plan.columns.year !== null && plan.columns.item === plan.columns.title) return 'its items have no ids';
  if (plan.columns.kind !== null) return 'it mixes films with other kinds of title';
  if (plan.skipLines > 0) return 'it has lines above the table';
  if (plan.words) return 'its values are words';
  if (plan.fillDown) return 'its ids are written only once for each group of rows';
  if (form.separator === '  ') return 'its columns are lined up with spaces';
  if (form.encoding?.startsWith('utf-16')) return 'it is UTF-16';
  if (form.format === 'text' && preview.flat().some((cell) => /[\r\n]/.test(cell)))
    return 'its cells run over several lines';
  const cellsOf = (column: number | null): string[] => preview.map((row) => row[column ?? -1]?.trim()).filter(Boolean);
  const isInWords = (cell: string): boolean =>
    !Object.is(parseNumber(cell, plan.decimal), Number(plan.decimal === ',' ? cell.replace(',', '.') : cell));
  if (cellsOf(plan.columns.value).some(isInWords)) return 'its values are not written as plain numbers';
  const ids = [...cellsOf(plan.columns.user), ...cellsOf(plan.columns.item)];
  if (plan.spelledIds || ids.some((id) => cleanId(id) !== id)) return 'its ids carry a spreadsheet’s marks';
  const dates = plan.timeFormat && form.format === 'text' && DATE_FORMS[plan.timeFormat];
  if (dates && !cellsOf(plan.columns.time).every((time) => dates.test(time)))
    return 'its dates are written in a way that Spark cannot parse';
  return null;
}

/** Whether one piece of code reads both. */
export function readAlike(a: Omit<SparkTable, 'paths'>, b: Omit<SparkTable, 'paths'>): boolean {
  const key = ({ form, plan }: Omit<SparkTable, 'paths'>): string =>
    JSON.stringify([form.format, form.separator, plan.header, plan.columns, plan.timeFormat]);
  return key(a) === key(b);
}

/** A table with a header and the columns user, item, rating and perhaps time in seconds: the lab's own copy. */
export const plainTable = (path: string, hasTimes: boolean): SparkTable => ({
  paths: [path],
  form: { format: 'text', separator: ',', encoding: 'utf-8' },
  plan: {
    header: true,
    names: ['user', 'item', 'rating', 'time'].slice(0, hasTimes ? 4 : 3),
    columns: { user: 0, item: 1, value: 2, time: hasTimes ? 3 : null, event: null, title: null },
    decimal: '.',
    timeFormat: hasTimes ? 'seconds' : null,
    missing: [],
    scale: null,
    weights: [],
    numericIds: [],
    floatIds: [],
  },
});
