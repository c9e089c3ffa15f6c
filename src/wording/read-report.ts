import type { FileReport, Layout, ReadReport, SkippedGroup, TableForm } from '../core/data/read/report.ts';
import { toCsv } from '../core/files/csv.ts';
import { countOf, formatCount } from '../core/format.ts';
import { SEPARATOR_NAMES } from './read-flags.ts';

/* The report in words, for the page and the command line alike. */

export const LAYOUT_NAMES: Record<Layout, string> = {
  long: 'One rating on each line',
  'users-in-rows': 'A matrix, one row for each user',
  'items-in-rows': 'A matrix, one row for each item',
  blocks: 'A block of lines for each item',
  lists: 'A list of items on each line',
};

const FORMAT_NAMES = { text: 'text', xlsx: 'workbook', parquet: 'Parquet', json: 'JSON', jsonl: 'JSON Lines' };

function formWords({ format, archive, gzip, encoding, separator, sheet }: TableForm): string[] {
  return [
    separator === null
      ? FORMAT_NAMES[format]
      : `separated by ${SEPARATOR_NAMES.get(separator)?.replace(/s?$/, 's') ?? separator}`,
    sheet && `sheet "${sheet}"`,
    encoding?.replace('utf', 'UTF').replace('windows', 'Windows'),
    gzip && 'gzip',
    archive && `in ${archive}`,
  ].filter((word) => typeof word === 'string');
}

export function describeFile(file: FileReport): string {
  if (file.role === 'ignored') return file.reason;
  if (file.role === 'catalogue') return [countOf(file.entries, 'item'), ...formWords(file.form)].join(', ');
  const { layout, header, decimal, timeFormat } = file.plan;
  const words = [
    header ? 'with a header' : 'no header',
    decimal === ',' && 'decimal commas',
    timeFormat && `times as ${TIME_WORDS[timeFormat] ?? timeFormat}`,
  ];
  return [LAYOUT_NAMES[layout], ...words.filter(Boolean), ...formWords(file.form)].join(', ');
}

const TIME_WORDS: Record<string, string> = {
  spreadsheet: 'a spreadsheet’s days',
  iso: 'dates',
  yyyymmdd: 'dates',
  'named-month': 'dates',
  'day-first': 'dates with the day first',
  'month-first': 'dates with the month first',
};

export function describeSkipped({ cause, count, rows }: SkippedGroup, severalFiles: boolean): string {
  const [{ file, line, detail }] = rows;
  const others = [
    ...new Set(
      rows
        .slice(1, 6)
        .filter((row) => row.file === file && row.line !== line)
        .map((row) => row.line),
    ),
  ];
  const more =
    others.length > 0
      ? ` Also line${others.length > 1 ? 's' : ''} ${others.join(', ')}${count > 6 ? ' and more' : ''}.`
      : '';
  return `${cause}: ${formatCount(count)} skipped. On line ${line}${severalFiles ? ` of ${file}` : ''}, ${detail}.${more}`;
}

export const skippedCsv = ({ skippedByCause }: ReadReport): string =>
  toCsv([
    ['file', 'line', 'cause', 'detail', 'row'],
    ...skippedByCause.flatMap(({ cause, rows }) =>
      rows.map(({ file, line, detail, text }) => [file, line, cause, detail, text]),
    ),
  ]);
