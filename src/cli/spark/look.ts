import type { Dataset } from '../../core/data/dataset.ts';
import { type InputFile, type Loaded, loadData } from '../../core/data/load.ts';
import { type ReadReport, ratingsFiles } from '../../core/data/read/report.ts';
import type { ReadOptions } from '../../core/experiment/read-options.ts';
import { obstacleInName } from '../../spark/obstacles.ts';
import { partitioningOf, type SparkTable, tableOf, withoutPatterns } from '../../spark/table.ts';
import { openPath } from '../options/data.ts';
import { type Head, headOf, packingOf } from './head.ts';
import { locate } from './paths.ts';

const MAX_FILES_SEEN = 24;

/** What the head of the data shows. `dataset` holds those first rows only, and the whole catalogue. */
export interface Look {
  table: SparkTable;
  dataset: Dataset;
  report: ReadReport;
  hasCatalogue: boolean;
  whole: boolean;
}

/** Spread over all of them, since each folder of a partitioned table holds a single value of its column. */
function sampleOf(files: InputFile[]): InputFile[] {
  const count = Math.min(MAX_FILES_SEEN, files.length);
  return Array.from({ length: count }, (_, at) => files[Math.floor((at * files.length) / count)]);
}

/**
 * Shows the reader the head of local files, under the names that the local engine gives them. The text that it returns
 * says why Spark cannot read them.
 */
export async function lookAt(
  paths: string[],
  base: string,
  items?: string,
  read?: ReadOptions,
): Promise<Look | string> {
  const visible: InputFile[] = [];
  // In a folder, Spark passes over what begins with an underscore. The lab does not.
  const hidden: InputFile[] = [];
  let flat = true;
  for (const path of paths.map((path) => path.replace(/(?<=.)[/\\]+$/, ''))) {
    const files = await openPath(locate(path, base), path);
    for (const file of files.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))) {
      const inner = file.name.slice(path.length);
      if (inner && file.blob.size === 0) continue;
      (/\/_[^/=]*(\/|$)/.test(inner) ? hidden : visible).push(file);
      flat &&= hidden.at(-1) === file || inner.lastIndexOf('/') <= 0;
    }
  }
  const heads: Head[] = [];
  for (const file of [...sampleOf(visible), ...sampleOf(hidden)]) {
    const head = await headOf(file);
    if (head) heads.push(head);
    else if (file.name !== items)
      return `${paths.includes(file.name) ? 'it' : file.name} is neither delimited text nor Parquet`;
  }
  const loaded = await readHeads(heads, items === undefined ? [] : await openPath(locate(items, base), items), read);
  const table = tableOf(loaded.report);
  if (typeof table === 'string') return table;
  if (hidden.some(({ name }) => table.paths.includes(name)))
    return 'some of it is under a name that begins with an underscore';

  const seenAll = visible.length <= MAX_FILES_SEEN;
  if (!seenAll) {
    const obstacle = await obstacleInFolder(visible, table, loaded.report);
    if (obstacle) return obstacle;
  }
  // Spark looks into folders within folders only where they are partitions.
  const byFolder = flat || (table.basePath !== undefined && paths.length === 1);
  const chosen = seenAll ? table.paths : byFolder ? paths : visible.map(({ name }) => name);
  return {
    ...loaded,
    table: {
      ...table,
      paths: chosen.map((path) => withoutPatterns(locate(path, base))),
      basePath: table.basePath && locate(table.basePath, base),
    },
    hasCatalogue: loaded.report.files.some(({ role }) => role === 'catalogue'),
    whole: seenAll && heads.every(({ name, cutFrom }) => !cutFrom || !table.paths.includes(name)),
  };
}

/** A catalogue is read whole. */
async function readHeads(heads: Head[], [items]: InputFile[], read?: ReadOptions): Promise<Loaded> {
  const source = { kind: 'files' as const, ratings: heads.map(({ name }) => name), items: items?.name };
  const load = (files: InputFile[]): Promise<Loaded> =>
    loadData({ source, read }, [...files.filter(({ name }) => name !== items?.name), ...(items ? [items] : [])]);
  const loaded = await load(heads);
  const isCatalogue = ({ name }: Head): boolean =>
    loaded.report.files.some((file) => file.role === 'catalogue' && file.name === name);
  const again = heads.map((head) => (isCatalogue(head) && head.cutFrom) || head);
  return again.some((file, at) => file !== heads[at]) ? load(again) : loaded;
}

/** What the names and first bytes tell of files whose heads were not read. */
async function obstacleInFolder(files: InputFile[], table: SparkTable, report: ReadReport): Promise<string | null> {
  const seen = ratingsFiles(report).map(({ name }) => name);
  const isEmpty = ({ name }: InputFile): boolean =>
    table.form.format === 'parquet' && report.files.some((file) => file.role === 'ignored' && file.name === name);
  const mixed = 'its folder holds many files, and not all are ratings of one kind';
  if (!sampleOf(files).every((file) => seen.includes(file.name) || isEmpty(file))) return mixed;
  for (const file of files) {
    const packing = await packingOf(file);
    if (packing === 'zip' || (packing === 'parquet') !== (table.form.format === 'parquet')) return mixed;
    const obstacle = obstacleInName(file.name, packing === 'gzip');
    if (obstacle) return `it holds ${file.name}, and ${obstacle}`;
  }
  const partitioning = table.basePath && partitioningOf(files.map(({ name }) => name));
  return partitioning === null ? 'its partition folders are not all alike' : null;
}
