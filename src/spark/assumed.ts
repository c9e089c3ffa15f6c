import { InputError } from '../core/errors.ts';
import type { Experiment } from '../core/experiment/experiment.ts';
import { needsTimes } from '../core/splits/registry.ts';
import type { SparkData, Titles } from './job.ts';
import { plainTable, type SparkTable } from './table.ts';

/* What an export takes for granted about data that only Spark can reach. */

const ROLES = ['user', 'item', 'value', 'time', 'event', 'title'] as const;

const isParquet = (path: string): boolean => /\.parquet\/?$/i.test(path);
const separatorOf = (path: string): string =>
  /\.(tsv|data)(\.gz)?$/i.test(path) ? '\t' : /\.dat(\.gz)?$/i.test(path) ? '::' : ',';

export function assumedData({ data, model }: Experiment): Pick<SparkData, 'feedback' | 'scale' | 'itemKind'> {
  const counts = data.read?.columns?.value === null || model.model === 'implicit';
  const feedback = data.read?.feedback ?? (counts ? 'implicit' : 'explicit');
  // The job takes the true scale from the ratings. Here it only says that they have one.
  return { feedback, scale: data.read?.scale ?? { min: 1, max: 5 }, itemKind: 'item' };
}

export const assumedTitles = (path: string): Titles => ({
  path,
  form: isParquet(path) ? 'parquet' : { separator: separatorOf(path) },
});

export function assumedTable(paths: string[], experiment: Experiment): { table: SparkTable; warnings: string[] } {
  const { read = {} } = experiment.data;
  const parquet = isParquet(paths[0]);
  const separator = read.separator ?? separatorOf(paths[0]);
  const { plan } = plainTable('', needsTimes(experiment.split));
  const named = ROLES.filter((role) => typeof read.columns?.[role] === 'string');
  const byName = parquet || named.length > 0;
  if (byName && !(named.includes('user') && named.includes('item') && read.columns?.value !== undefined)) {
    throw new InputError(
      `An export cannot look inside ${paths[0]}. Name its user, item and value columns under data.read.columns in the experiment, or use run --engine spark, which can look.`,
    );
  }
  for (const role of ROLES) {
    const given = read.columns?.[role];
    if (byName) plan.columns[role] = named.includes(role) ? named.indexOf(role) : null;
    else if (given !== undefined) plan.columns[role] = given === null ? null : Number(given) - 1;
  }
  const table: SparkTable = {
    paths,
    byName,
    form: { format: parquet ? 'parquet' : 'text', separator, encoding: read.encoding ?? null },
    plan: {
      ...plan,
      header: read.header ?? (byName || separator === ','),
      names: named.map((role) => String(read.columns?.[role])),
      decimal: read.decimal ?? '.',
      timeFormat: plan.columns.time === null ? null : (read.dates ?? 'seconds'),
      missing: read.missing ?? [],
      scale: read.scale ?? null,
      weights: read.weights ?? [],
    },
  };
  const form = parquet
    ? 'Parquet'
    : `text separated by ${JSON.stringify(separator)}, with ${table.plan.header ? 'a' : 'no'} header`;
  const order = byName || read.columns ? '' : ', in the order user, item, value, time';
  const warning = `An export cannot look inside ${paths[0]}. The programs read it as ${assumedData(experiment).feedback} data in ${form}${order}. If that is wrong, set data.read in the experiment.`;
  return { table, warnings: [warning] };
}
