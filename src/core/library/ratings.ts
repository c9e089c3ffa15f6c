import type { Dataset, Feedback } from '../data/dataset.ts';
import type { InputFile } from '../data/load.ts';
import { InputError } from '../errors.ts';
import { type DataOptions, dataSpecOf } from '../experiment/data-options.ts';
import type { DataSpec } from '../experiment/data-spec.ts';
import { type CallOptions, splitCall } from './call.ts';
import { platform } from './platform.ts';
import type { ReadFacts } from './reports.ts';

/** A time is a Date, a date as text, or seconds since 1970. */
export interface RatingRow {
  user: string | number;
  item: string | number;
  value?: number;
  time?: Date | string | number;
}

/** A path (in Node), a Blob or a File, several of those, or the rows themselves. */
export type RatingsSource = string | Blob | readonly (string | Blob)[] | readonly RatingRow[];

export type ReadRatingsOptions = Omit<DataOptions, 'items'> &
  CallOptions & { /** The catalogue. */ items?: string | Blob };

/** What was read. It holds ordinary memory only, so there is nothing to free. */
export interface Ratings {
  readonly ratings: number;
  readonly users: number;
  readonly items: number;
  readonly feedback: Feedback;
  readonly warnings: readonly string[];
}

interface Contents {
  dataset: Dataset;
  spec: DataSpec;
  read: ReadFacts;
}

const contents = new WeakMap<Ratings, Contents>();

export const isRatings = (value: unknown): value is Ratings => contents.has(value as Ratings);

export function contentsOf(ratings: Ratings): Contents {
  const found = contents.get(ratings);
  if (!found) throw new InputError('These are not ratings from readRatings. Pass what it resolves to.');
  return found;
}

const isFile = (source: unknown): source is string | Blob => typeof source === 'string' || source instanceof Blob;

const filesOf = async (source: string | Blob, unnamed: string): Promise<InputFile[]> =>
  typeof source === 'string' ? platform.open(source) : [{ name: (source as File).name ?? unnamed, blob: source }];

/** Rows go through the reader like any file, so that ids, times and repeats mean the same. */
function rowsAsFile(rows: readonly RatingRow[]): { file: InputFile; columns: DataOptions['columns'] } {
  const has = (field: 'value' | 'time'): boolean => rows.some((row) => row?.[field] !== undefined);
  const [value, time] = (['value', 'time'] as const).map((field) => (has(field) ? field : null));
  const lines = rows.map((row, at) => {
    if (row?.user === undefined || row.item === undefined) {
      throw new InputError(`Row ${at} has no user or no item. Write each like { user: 'ann', item: '22423' }.`);
    }
    return `${JSON.stringify({ user: String(row.user), item: String(row.item), ...(value && { value: row.value ?? '' }), ...(time && { time: row.time ?? '' }) })}\n`;
  });
  return { file: { name: 'rows.jsonl', blob: new Blob(lines) }, columns: { user: 'user', item: 'item', value, time } };
}

/** The files of a source, and how to read them if that is known. */
export async function openSource(
  source: RatingsSource,
): Promise<{ files: InputFile[]; columns?: DataOptions['columns'] }> {
  const entries: readonly unknown[] = isFile(source) ? [source] : source;
  if (!Array.isArray(entries) || entries.length === 0) {
    throw new InputError('There is nothing to read. Pass a path, a Blob, or an array of { user, item, value, time }.');
  }
  if (entries.every(isFile))
    return { files: (await Promise.all(entries.map((entry, at) => filesOf(entry, `file ${at + 1}`)))).flat() };
  const { file, columns } = rowsAsFile(entries);
  return { files: [file], columns };
}

export async function readRatings(source: RatingsSource, options: ReadRatingsOptions = {}): Promise<Ratings> {
  const start = performance.now();
  const [{ threads, ...job }, { items, ...given }] = splitCall(options);
  const { files, columns } = await openSource(source);
  const catalogue = items === undefined ? [] : await filesOf(items, 'catalogue');
  const spec = dataSpecOf(
    files.map(({ name }) => name),
    { columns, ...given, items: catalogue.at(-1)?.name },
    { strict: true },
  );
  const { dataset, report } = await platform.read(spec, [...files, ...catalogue], threads, job);
  const read = { seconds: (performance.now() - start) / 1000, warnings: platform.warningsOf(report) };
  const { values, userCount, itemCount } = dataset.ratings;
  const ratings = {
    ratings: values.length,
    users: userCount,
    items: itemCount,
    feedback: dataset.feedback,
    warnings: read.warnings,
  };
  contents.set(ratings, { dataset, spec, read });
  return ratings;
}
