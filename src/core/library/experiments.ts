import { prepareDataset } from '../data/prepare.ts';
import { InputError } from '../errors.ts';
import { type PrepareFlags, prepareOf } from '../experiment/data-options.ts';
import { type EvaluationSpec, type Experiment, parseExperiment, type SearchSpec } from '../experiment/experiment.ts';
import { sweepSettings } from '../experiment/options.ts';
import { testDataSpec } from '../experiment/test-data.ts';
import type { ModelName } from '../models/registry.ts';
import { defaultModel, PARAM_NAMES, type Params } from '../models/settings.ts';
import type { Purpose } from '../run/compare/plan.ts';
import { parseList } from '../search/list.ts';
import { parseSplit } from '../splits/registry.ts';
import { type CallOptions, refuseOthers, splitCall } from './call.ts';
import { executeCompare, executeFit, executeFitOnAll, executeSweep, type Inputs, type Work } from './execute.ts';
import { type Model, modelOf } from './model.ts';
import { platform } from './platform.ts';
import { contentsOf, isRatings, openSource, type Ratings, type RatingsSource } from './ratings.ts';
import {
  type CompareReport,
  compareReport,
  type RunReport,
  runReport,
  type SweepReport,
  sweepReport,
} from './reports.ts';

// The options are the command's, in camel case.

const EVALUATION_NAMES = [...Object.keys(parseExperiment({}).evaluation), 'measure', 'seen', 'listUsers', 'skipLists'];

type CommonOptions = CallOptions & PrepareFlags & { seed?: number };

export type TrainOptions = CommonOptions & Partial<Params> & { model?: ModelName };

export type ProtocolOptions = CommonOptions &
  Partial<EvaluationSpec> & {
    /** As after `--split`: "random:60,20,20". */
    split?: string;
    /** Trains on all the ratings, and tests on these. */
    test?: Ratings | RatingsSource;
  };

export type EvaluateOptions = TrainOptions & ProtocolOptions;

/** A parameter takes one value, an array, or a list as the command reads it: "3..25:2". */
export type SweepOptions = ProtocolOptions &
  Pick<SearchSpec, 'trials' | 'folds'> & {
    [Name in keyof Params]?: Params[Name] | readonly Params[Name][] | string;
  } & {
    model?: ModelName | readonly ModelName[];
    search?: SearchSpec['strategy'];
  };

export type CompareOptions = ProtocolOptions & {
  purpose?: Purpose;
  /** All that suit the data, unless given. The baselines join them in any case. */
  model?: ModelName | readonly ModelName[];
};

const namesOf = (models: unknown): ModelName[] =>
  (typeof models === 'string' ? models.split(',').map((name) => name.trim()) : [models].flat()) as ModelName[];

function pick(
  options: object,
  names: readonly string[],
): [picked: Record<string, unknown>, rest: Record<string, unknown>] {
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  return [true, false].map((wanted) =>
    Object.fromEntries(entries.filter(([name]) => names.includes(name) === wanted)),
  ) as ReturnType<typeof pick>;
}

/** The data and the protocol that the options ask for, and the options that are about neither. */
export async function protocolFrom(
  ratings: Ratings,
  options: ProtocolOptions,
): Promise<{ inputs: Inputs; experiment: Experiment; work: Work; rest: Record<string, unknown> }> {
  const [work, { split, test, seed, binary, subsample, subsampleSeed, minUserRatings, minItemRatings, ...others }] =
    splitCall(options);
  if (test !== undefined && split !== undefined && split !== 'none') {
    throw new InputError('"test" trains on all the ratings, so it cannot be used with "split".');
  }
  const [evaluation, rest] = pick(others, EVALUATION_NAMES);
  const { dataset: whole, spec, read } = contentsOf(ratings);
  const prepare = prepareOf({ binary, subsample, subsampleSeed, minUserRatings, minItemRatings });
  const splitSpec =
    test !== undefined ? { kind: 'file', test: 'test' } : split === undefined ? undefined : parseSplit(String(split));
  const experiment = parseExperiment({
    data: { ...spec, prepare: { ...spec.prepare, ...prepare } },
    split: splitSpec,
    evaluation,
    seed,
  });
  const inputs: Inputs = { dataset: prepareDataset(whole, prepare), read };
  if (isRatings(test)) inputs.testData = prepareDataset(contentsOf(test).dataset, { binary: prepare?.binary });
  else if (test !== undefined) {
    const { files, columns } = await openSource(test);
    const testSpec = testDataSpec(experiment.data, files[0].name, inputs.dataset.feedback);
    const loaded = await platform.read(
      { ...testSpec, read: { ...testSpec.read, ...(columns && { columns }) } },
      files,
      work.threads,
      work,
    );
    inputs.testData = loaded.dataset;
    inputs.read = {
      ...read,
      warnings: [...read.warnings, ...platform.warningsOf(loaded.report).map((text) => `Test file: ${text}`)],
    };
  }
  return { inputs, experiment, work, rest };
}

async function fitFrom(
  ratings: Ratings,
  options: EvaluateOptions,
): Promise<Omit<Awaited<ReturnType<typeof protocolFrom>>, 'rest'>> {
  const { inputs, experiment, work, rest } = await protocolFrom(ratings, options);
  const [model, others] = pick(rest, ['model', ...PARAM_NAMES]);
  refuseOthers(others);
  return {
    inputs,
    work,
    experiment: parseExperiment({ ...experiment, model: { model: defaultModel(inputs.dataset.feedback), ...model } }),
  };
}

export async function train(ratings: Ratings, options: TrainOptions = {}): Promise<Model> {
  refuseOthers(pick(options, ['split', 'test', ...EVALUATION_NAMES])[0]);
  const { inputs, experiment, work } = await fitFrom(ratings, options);
  return modelOf(await executeFitOnAll(experiment, inputs, work));
}

export async function evaluate(ratings: Ratings, options: EvaluateOptions = {}): Promise<RunReport> {
  const { inputs, experiment, work } = await fitFrom(ratings, options);
  return runReport((await executeFit(experiment, inputs, work)).result, inputs.read);
}

export async function sweep(ratings: Ratings, options: SweepOptions = {}): Promise<SweepReport> {
  const { inputs, experiment, work, rest } = await protocolFrom(ratings, options);
  const [given, others] = pick(rest, ['model', 'search', 'trials', 'folds', ...PARAM_NAMES]);
  refuseOthers(others);
  for (const name of PARAM_NAMES) {
    const value = given[name];
    if (typeof value === 'string') given[name] = parseList(name, value);
  }
  const model = namesOf(given.model ?? defaultModel(inputs.dataset.feedback));
  const swept = parseExperiment({ ...experiment, ...sweepSettings({ ...given, model }) });
  return sweepReport(await executeSweep(swept, inputs, work), inputs.read);
}

export async function compare(
  ratings: Ratings,
  { purpose, model, ...options }: CompareOptions = {},
): Promise<CompareReport> {
  const { inputs, experiment, work, rest } = await protocolFrom(ratings, options);
  refuseOthers(rest);
  const hasSplit = (options.split ?? options.test) !== undefined;
  const choices = { purpose, models: model === undefined ? undefined : namesOf(model), seen: options.seen, hasSplit };
  return compareReport(await executeCompare(experiment, choices, inputs, work), inputs.read);
}
