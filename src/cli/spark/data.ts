import { join } from 'node:path';
import { Option } from 'commander';
import { type Dataset, scaleOf } from '../../core/data/dataset.ts';
import { InputError } from '../../core/errors.ts';
import type { DataSpec } from '../../core/experiment/data-spec.ts';
import type { Experiment } from '../../core/experiment/experiment.ts';
import { assumedData, assumedTable, assumedTitles } from '../../spark/assumed.ts';
import { plainCopy, RATINGS_COPY, TEST_COPY, TITLES_FILE, titlesFile } from '../../spark/bundle.ts';
import type { SparkData } from '../../spark/job.ts';
import { plainTable, type SparkTable, withoutPatterns } from '../../spark/table.ts';
import { writeWhole } from '../io/files.ts';
import { loadFromDisk, notesOf, warningsOf } from '../options/data.ts';
import { lookAt } from './look.ts';
import { isUri, locate } from './paths.ts';

export interface Staging {
  /** What the experiment's paths are relative to. */
  base: string;
  /** Where to write the titles, and ratings that have no file. */
  folder: string;
  /** Whether a file that Spark cannot read is copied into a form that it can, or refused. */
  convert: boolean;
  /** Copies the head of what a URI names to a local file. Without it, the job must do with the experiment alone. */
  fetchHead?(uri: string, whole: boolean): Promise<string>;
}

export interface Staged {
  data: SparkData;
  warnings: string[];
  /** Whether the ratings had to be converted. */
  converted: boolean;
}

export const dataOption = (): Option =>
  new Option('--data <path...>', 'these files, folders or URIs in the place of the ratings, with no subsample');

/** An experiment that was designed on a subsample, pointed at the full data. */
export function pointedAt(experiment: Experiment, paths?: string[]): Experiment {
  if (!paths) return experiment;
  const { source, read, prepare } = experiment.data;
  const ratings = paths.map((path) => locate(path, '.'));
  const items = source.kind === 'files' ? source.items : undefined;
  const kept = prepare && { ...prepare, subsample: undefined };
  return { ...experiment, data: { source: { kind: 'files', ratings, items }, read, prepare: kept } };
}

interface Found {
  table: SparkTable;
  /** Null where nothing could be seen. */
  seen: Dataset | null;
  titled: boolean;
  converted?: boolean;
  warnings: string[];
}

/** Works out how Spark is to read the experiment's data. Of ratings in a file, only the head is read. */
export async function stageData(experiment: Experiment, staging: Staging): Promise<Staged> {
  const { split, data: spec } = experiment;
  const ratings = await find(spec, RATINGS_COPY, experiment, staging);
  const { seen } = ratings;
  const known = seen
    ? { feedback: seen.feedback, scale: scaleOf(seen), itemKind: seen.itemKind }
    : assumedData(experiment);
  const data: SparkData = { ratings: ratings.table, ...known };
  const warnings = [...ratings.warnings];
  if (split.kind === 'file') {
    const source = { kind: 'files' as const, ratings: [split.test] };
    const test = await find(
      { source, read: { ...spec.read, feedback: data.feedback } },
      TEST_COPY,
      experiment,
      staging,
    );
    data.test = test.table;
    warnings.push(...test.warnings);
  }
  if (ratings.titled && seen?.catalogue) {
    data.titles = { path: join(staging.folder, TITLES_FILE), form: 'lab' };
    await writeWhole(data.titles.path, titlesFile(seen.catalogue));
  } else if (spec.source.kind === 'files' && spec.source.items) {
    data.titles = assumedTitles(locate(spec.source.items, staging.base));
  }
  return { data, warnings: [...new Set(warnings)], converted: ratings.converted ?? false };
}

async function find(spec: DataSpec, copyName: string, experiment: Experiment, staging: Staging): Promise<Found> {
  const { source, read } = spec;
  if (source.kind !== 'files') return copy(spec, copyName, staging);
  const paths = source.ratings.map((path) => locate(path, staging.base));
  const remote = paths.find(isUri);
  const local = async (path: string, whole: boolean): Promise<string | undefined> =>
    isUri(path) ? staging.fetchHead?.(path, whole) : path;
  const head = remote && (await local(remote, false));
  if (remote && !head) return { ...assumedTable(paths, experiment), seen: null, titled: false };

  const items = source.items && (await local(locate(source.items, staging.base), true));
  const named = source.ratings.map((path, at) => (path.startsWith('file:') ? paths[at] : path));
  const look = await lookAt(head ? [head] : named, staging.base, items, read);
  if (typeof look !== 'string') {
    const guess = `The data was taken to be ${look.dataset.feedback} from its first rows. If it is not, set data.read.feedback in the experiment.`;
    const isGuess = !look.whole && !read?.feedback && look.dataset.feedback === 'implicit';
    return {
      table: remote ? { ...look.table, paths, basePath: undefined } : look.table,
      seen: look.dataset,
      titled: look.hasCatalogue,
      warnings: [
        ...(look.whole && !remote ? warningsOf(look.report) : notesOf(look.report, 'warning')),
        ...(isGuess ? [guess] : []),
      ],
    };
  }
  const cannot = `Spark cannot read ${source.ratings.join(', ')} itself: ${look}.`;
  if (remote) throw new InputError(`${cannot} Save it as CSV or Parquet, with a user and an item on each row.`);
  if (!staging.convert) {
    throw new InputError(`${cannot} "latent-lab export" writes a plain copy, and an experiment that runs on it.`);
  }
  const copied = await copy({ source: { ...source, ratings: named, items }, read }, copyName, staging);
  return {
    ...copied,
    converted: true,
    warnings: [...copied.warnings, `${cannot} The programs read ${copyName}, a plain copy.`],
  };
}

async function copy({ source, read }: DataSpec, name: string, { base, folder }: Staging): Promise<Found> {
  const { dataset, report } = await loadFromDisk({ source, read }, { base });
  const path = locate(name, folder);
  await writeWhole(path, await plainCopy(dataset));
  const table = plainTable(withoutPatterns(path), dataset.times !== null);
  return { table, seen: dataset, titled: true, warnings: warningsOf(report) };
}
