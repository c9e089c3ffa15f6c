import { openAsBlob } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Dataset } from '../../core/data/dataset.ts';
import { loadData } from '../../core/data/load.ts';
import { type ReadReport, ratingsFiles } from '../../core/data/read/report.ts';
import { InputError } from '../../core/errors.ts';
import type { ReadOptions } from '../../core/experiment/read-options.ts';
import { type SparkTable, tableOf, withoutPatterns } from '../../spark/table.ts';
import { type Head, headOf } from './head.ts';

const MAX_FILES_SEEN = 24;

/** What the head of the data shows. `dataset` holds those first rows only, and the whole catalogue. */
export interface Look {
  table: SparkTable;
  dataset: Dataset;
  report: ReadReport;
  hasCatalogue: boolean;
  whole: boolean;
}

/** The files that Spark would find there: it passes over names that begin with a dot or an underscore. */
async function filesAt(path: string): Promise<string[]> {
  const stats = await stat(path).catch(() => {
    throw new InputError(`Cannot read ${path}: there is no such file or folder.`);
  });
  if (!stats.isDirectory()) return [path];
  const names = (await readdir(path)).filter((name) => !/^[._]/.test(name)).sort();
  return (await Promise.all(names.map((name) => filesAt(join(path, name))))).flat();
}

/** Shows the reader the head of local files. The text that it returns says why Spark cannot read them. */
export async function lookAt(paths: string[], items?: string, read?: ReadOptions): Promise<Look | string> {
  const all = (await Promise.all(paths.map(filesAt))).flat();
  const heads = new Map<string, Head & { path: string }>();
  for (const path of all.slice(0, MAX_FILES_SEEN)) {
    const head = await headOf(path);
    if (!head && all.length === 1) return 'it is neither delimited text nor Parquet';
    const name = path.replace(/\.gz$/i, '').replace(/\.parquet$/i, '.csv');
    if (head && (head.blob.size > 0 || all.length === 1)) heads.set(name, { ...head, path });
  }
  const parquet = [...heads.values()].some((head) => head.parquet);
  const source = { kind: 'files' as const, ratings: [...heads.keys()], items };
  const load = async (): Promise<{ dataset: Dataset; report: ReadReport }> =>
    loadData({ source, read: parquet ? { ...read, header: true, separator: ',' } : read }, [
      ...Array.from(heads, ([name, { blob }]) => ({ name, blob })),
      ...(items && !heads.has(items) ? [{ name: items, blob: await openAsBlob((await filesAt(items))[0]) }] : []),
    ]);
  let loaded = await load();
  const catalogues = loaded.report.files.filter(({ role }) => role === 'catalogue');
  const cut = catalogues.flatMap(({ name }) => heads.get(name) ?? []).filter(({ whole }) => !whole);
  for (const head of cut) Object.assign(head, { blob: await openAsBlob(head.path), whole: true });
  if (cut.length > 0) loaded = await load();

  const ratings = ratingsFiles(loaded.report).flatMap(({ name }) => heads.get(name) ?? []);
  const table = tableOf(loaded.report);
  if (typeof table === 'string') return table;
  const onlyRatings = ratings.length === heads.size && all.length > 1;
  if (!onlyRatings && all.length > MAX_FILES_SEEN) return 'its folder holds many files, and not all are ratings';
  const chosen = onlyRatings && all.length > MAX_FILES_SEEN ? paths : ratings.map(({ path }) => path);
  return {
    ...loaded,
    table: {
      ...table,
      paths: chosen.map(withoutPatterns),
      form: parquet ? { ...table.form, format: 'parquet' } : table.form,
    },
    hasCatalogue: catalogues.length > 0,
    whole: all.length <= MAX_FILES_SEEN && ratings.every(({ whole }) => whole),
  };
}
