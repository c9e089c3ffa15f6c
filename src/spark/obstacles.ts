import { cleanId, parseNumber } from '../core/data/read/cells/cells.ts';
import type { ParquetType, Plan, RatingsFileReport, TableForm, TimeFormat } from '../core/data/read/report.ts';

/*
 * Why Spark cannot read a file as the lab does. The lists here say what the generated code does repeat, so whatever else
 * the reader learns reaches Spark as a plain copy.
 */

export const SPARK_ROLES = ['user', 'item', 'value', 'time', 'event', 'title'] as const;
export type SparkRole = (typeof SPARK_ROLES)[number];

/** Fields that may be set: the generated code follows them, or they change no row. */
const KNOWN_FORM: (keyof TableForm)[] = [
  'format',
  'gzip',
  'encoding',
  'separator',
  'lineEnd',
  'quoted',
  'garbled',
  'types',
];
const KNOWN_PLAN: (keyof Plan)[] = [
  ...(['layout', 'header', 'firstLine', 'names', 'columns', 'decimal', 'timeFormat'] as const),
  ...(['missing', 'scale', 'weights', 'numericIds', 'floatIds', 'attributes'] as const),
];
const KNOWN_COLUMNS: (keyof Plan['columns'])[] = [...SPARK_ROLES, 'year', 'genres'];

/** Causes for which the generated code passes over a row too. */
export const KNOWN_SKIPS = [
  'No user',
  'No item',
  'No value',
  'The value is not a number',
  'Marked as not rated',
  'Outside the scale',
  'Too few cells',
];

const LABEL_TYPES: ParquetType[] = ['text', 'integer', 'partition'];
const NUMBER_TYPES: ParquetType[] = [...LABEL_TYPES, 'float', 'decimal'];
export const TIME_TYPES: ParquetType[] = ['date', 'timestamp', 'nanoseconds'];
const KNOWN_TYPES: Record<SparkRole, ParquetType[]> = {
  user: NUMBER_TYPES,
  item: NUMBER_TYPES,
  value: [...NUMBER_TYPES, 'boolean'],
  time: [...NUMBER_TYPES, ...TIME_TYPES],
  event: LABEL_TYPES,
  title: NUMBER_TYPES,
};
/** Java and JavaScript write other numbers differently. */
const WHOLE_IDS: Partial<Record<ParquetType, RegExp>> = { float: /^(-?\d{1,15}|NaN)$/, decimal: /^-?\d+$/ };

const TIME_OF_DAY = String.raw`([ T]\d{1,2}:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?)?$`;
const YEAR_LAST = new RegExp(String.raw`^\d{1,2}[/.-]\d{1,2}[/.-]\d{4}${TIME_OF_DAY}`);
const NUMBER = /^-?[\d.]+(e[+-]?\d+)?$/i;
/** The times that the generated code can parse. */
const KNOWN_TIMES: Partial<Record<TimeFormat, RegExp>> = {
  seconds: NUMBER,
  milliseconds: NUMBER,
  microseconds: NUMBER,
  nanoseconds: NUMBER,
  spreadsheet: NUMBER,
  yyyymmdd: /^\d{8}$/,
  iso: new RegExp(String.raw`^\d{4}-\d{1,2}-\d{1,2}${TIME_OF_DAY}`),
  'day-first': YEAR_LAST,
  'month-first': YEAR_LAST,
};

/** For fields outside the lists, where there is something better to say than `UNKNOWN`. */
const REASONS: Record<string, string> = {
  archive: 'it is inside a zip',
  kind: 'it mixes films with other kinds of title',
  skipLines: 'it has lines above the table',
  words: 'its values are words',
  fillDown: 'its ids are written only once for each group of rows',
  spelledIds: 'its ids carry a spreadsheet’s marks',
};
const UNKNOWN = 'the lab reads it by rules that the programs do not have';

const isSet = (value: unknown): boolean => (Array.isArray(value) ? value.length > 0 : Boolean(value));

function unknownField(fields: object, known: readonly string[], counts = isSet): string | null {
  const [name] = Object.entries(fields).find(([name, value]) => !known.includes(name) && counts(value)) ?? [];
  return name === undefined ? null : (REASONS[name] ?? UNKNOWN);
}

export const obstacleIn = (file: RatingsFileReport): string | null =>
  obstacleInForm(file) ?? obstacleInPlan(file.plan) ?? obstacleInCells(file);

function obstacleInForm({ name, form }: RatingsFileReport): string | null {
  if (form.format !== 'text' && form.format !== 'parquet') return `it is ${form.format.toUpperCase()}`;
  const unknown = unknownField(form, KNOWN_FORM);
  if (unknown) return unknown;
  if (form.gzip && form.format === 'parquet') return 'it is Parquet inside a gzip';
  if (form.separator === '  ') return 'its columns are lined up with spaces';
  if (form.encoding?.startsWith('utf-16')) return 'it is UTF-16';
  return obstacleInName(name, form.gzip);
}

/** Spark goes by a file's name, where the lab goes by its contents. */
export function obstacleInName(name: string, gzip: boolean): string | null {
  if (/(^|[/\\])([._]|[^/\\]*:)[^/\\]*$/.test(name))
    return 'its name has a colon, or begins with a dot or an underscore';
  if (gzip) return name.endsWith('.gz') ? null : 'it is packed with gzip, and its name does not end in .gz';
  return /\.(gz|gzip|bz2|deflate|lz4|snappy|zstd?)$/i.test(name)
    ? 'its name says that it is packed, and it is not'
    : null;
}

function obstacleInPlan(plan: Plan): string | null {
  const { layout, columns } = plan;
  if (layout !== 'long' || columns.user === null) return 'it does not have a user and an item on every row';
  if (columns.year !== null && columns.item === columns.title) return 'its items have no ids';
  return unknownField(plan, KNOWN_PLAN) ?? unknownField(columns, KNOWN_COLUMNS, (column) => typeof column === 'number');
}

function obstacleInCells({ form, plan, preview }: RatingsFileReport): string | null {
  const cellsOf = (role: SparkRole): string[] =>
    preview.map((row) => row[plan.columns[role] ?? -1]?.trim()).filter(Boolean);
  const typeOf = (role: SparkRole): ParquetType => form.types?.[plan.columns[role] ?? -1] ?? 'text';
  if (form.format === 'text' && preview.flat().some((cell) => /[\r\n]/.test(cell)))
    return 'its cells run over several lines';
  if (
    form.format === 'parquet' &&
    (!form.types || SPARK_ROLES.some((role) => !KNOWN_TYPES[role].includes(typeOf(role))))
  )
    return 'it has a column of a type that the programs do not read';
  const isInWords = (cell: string): boolean =>
    !Object.is(parseNumber(cell, plan.decimal), Number(plan.decimal === ',' ? cell.replace(',', '.') : cell));
  if (cellsOf('value').some(isInWords)) return 'its values are not written as plain numbers';
  for (const side of ['user', 'item'] as const) {
    const ids = cellsOf(side);
    if (ids.some((id) => cleanId(id) !== id)) return REASONS.spelledIds;
    if (ids.some((id) => WHOLE_IDS[typeOf(side)]?.test(id) === false))
      return 'its ids are fractions, or too long for the floating-point numbers that hold them';
  }
  const { timeFormat } = plan;
  const isParsed = (time: string): boolean =>
    !timeFormat || /^(null|nan|na)$/i.test(time) || KNOWN_TIMES[timeFormat]?.test(time) === true;
  if (!TIME_TYPES.includes(typeOf('time')) && !cellsOf('time').every(isParsed))
    return 'its dates are written in a way that Spark cannot parse';
  return null;
}
