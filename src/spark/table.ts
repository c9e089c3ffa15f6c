import { compareText } from '../core/data/ids.ts';
import { type Plan, type ReadReport, ratingsFiles, type TableForm } from '../core/data/read/report.ts';
import { KNOWN_SKIPS, obstacleIn, SPARK_ROLES, type SparkRole } from './obstacles.ts';

/** Ratings that Spark reads for itself: a long table, as delimited text or Parquet. */
export interface SparkTable {
  /** Files, folders or URIs, as Spark is to be given them. */
  paths: string[];
  /** The folder above the partition folders of Parquet files, such as "rating=4.5". */
  basePath?: string;
  /** Text whose columns are known by name only: `plan.columns` then point into `plan.names`. */
  byName?: boolean;
  form: Pick<TableForm, 'format' | 'separator' | 'encoding' | 'types'>;
  plan: Pick<
    Plan,
    'header' | 'names' | 'decimal' | 'timeFormat' | 'missing' | 'scale' | 'weights' | 'numericIds' | 'floatIds'
  > & { columns: Record<SparkRole, number | null> };
}

/** Spark takes a path as a pattern. */
export const withoutPatterns = (path: string): string => path.replace(/[*?[\]{}]/g, '\\$&');

/** How Spark can read what the lab has read, or else why it cannot. */
export function tableOf(report: ReadReport): SparkTable | string {
  const files = ratingsFiles(report);
  if (files.length === 0) return 'it is not in a file';
  const obstacle = files.map(obstacleIn).find(Boolean);
  if (obstacle) return obstacle;
  if (!files.every((file) => readAlike(file, files[0]))) return 'its files are laid out in different ways';
  const skip = report.skippedByCause.find(({ cause }) => !KNOWN_SKIPS.includes(cause));
  if (skip) return `it has rows that the lab passes over and Spark would not (${skip.cause.toLowerCase()})`;
  const [{ form, plan }] = files;
  const paths = files.map(({ name }) => name);
  // Of a repeated pair with no times, the last one read counts. The lab reads part-2 before part-10.
  const sameOrder = paths.every((path, at) => at === 0 || compareText(paths[at - 1], path) < 0);
  if (!sameOrder && report.duplicates > 0 && plan.columns.value !== null && plan.timeFormat === null)
    return 'it repeats pairs, and Spark would take its files in another order';
  if (!form.types?.includes('partition')) return { paths, form, plan };
  const partitioning = partitioningOf(paths);
  const inFolders = SPARK_ROLES.flatMap((role) => {
    const column = plan.columns[role] ?? -1;
    return form.types?.[column] === 'partition' ? plan.names[column] : [];
  });
  if (inFolders.every((name) => partitioning?.columns.includes(name)))
    return { paths, basePath: partitioning?.basePath, form, plan };
  return 'its partition folders are not all alike';
}

/** Spark takes columns from the folders right above the files, if those are alike and have one parent. Else null. */
export function partitioningOf(paths: readonly string[]): { basePath: string; columns: string[] } | null {
  const found = paths.map((path) => {
    const folders = path.split(/[/\\]/).slice(0, -1);
    const depth = folders.findLastIndex((folder) => !/^\w+=/.test(folder)) + 1;
    const basePath = depth === 0 ? '.' : folders.slice(0, depth).join('/') || '/';
    return { basePath, columns: folders.slice(depth).map((folder) => folder.split('=')[0]) };
  });
  const alike = new Set(found.map((each) => JSON.stringify(each))).size === 1;
  return alike && found[0].columns.length > 0 ? found[0] : null;
}

/** Whether one piece of code reads both. */
export function readAlike(a: Omit<SparkTable, 'paths'>, b: Omit<SparkTable, 'paths'>): boolean {
  const key = ({ basePath, form, plan }: Omit<SparkTable, 'paths'>): string =>
    JSON.stringify([
      [basePath, form.format, form.separator, form.encoding, form.types, form.format === 'parquet' && plan.names],
      [plan.header, plan.columns, plan.decimal, plan.timeFormat, plan.floatIds, plan.missing],
    ]);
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
