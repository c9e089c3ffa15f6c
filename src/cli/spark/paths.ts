import { resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { SparkTable } from '../../spark/table.ts';

/** A drive letter is not a scheme. */
export const isUri = (path: string): boolean => /^[a-z][a-z\d+.-]+:\//i.test(path) && !path.startsWith('file:');

/** A URI, or a whole path. It has forward slashes on Windows too, since to Spark a backslash is an escape. */
export const locate = (path: string, base: string): string =>
  isUri(path) ? path : (path.startsWith('file:') ? fileURLToPath(path) : resolve(base, path)).replaceAll(sep, '/');

/** On a cluster, a bare path would be taken for one in HDFS. */
export const forSpark = (path: string): string => (isUri(path) ? path : `file:${path.replace(/^\/?/, '/')}`);

export const tableForSpark = (table: SparkTable): SparkTable => ({
  ...table,
  paths: table.paths.map(forSpark),
  basePath: table.basePath && forSpark(table.basePath),
});
