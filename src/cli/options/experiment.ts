import { dirname, relative, resolve, sep } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError, messageOf } from '../../core/errors.ts';
import {
  DEFAULT_SEED,
  type EvaluationSpec,
  type Experiment,
  MEASURE_NAMES,
  type SplitSpec,
  SWEPT_PARAMS,
  type SweptParam,
  writeExperimentFile,
} from '../../core/experiment/experiment.ts';
import { MODEL_NAMES, type ModelName } from '../../core/experiment/models.ts';
import {
  optionName,
  PARAM_NAMES,
  PARAMETERS,
  type Parameter,
  type ParamName,
  problemWith,
} from '../../core/experiment/parameters.ts';
import { parseList } from '../../core/search/list.ts';
import { writeWhole } from '../io/files.ts';
import { clipOption, coldOption, jsonOption, parseNumber, threadsOption, wholeNumber } from './common.ts';
import { addDataOptions } from './data.ts';

export interface ExperimentOptions extends Partial<Record<ParamName, unknown>>, EvaluationSpec {
  /** `train` takes one. */
  model?: ModelName[];
  split?: SplitSpec;
  test?: string;
  seed: number;
  threads: number;
  saveExperiment?: string;
  json?: boolean;
}

const isSwept = (name: ParamName): name is SweptParam => SWEPT_PARAMS.includes(name as SweptParam);

/** What `train` and `sweep` share. With `lists`, the swept parameters take lists and ranges. */
export function addExperimentOptions(command: Command, { lists }: { lists: boolean }): Command {
  command.argument('<ratings...>', 'the ratings: files, a folder or an archive');
  command.optionsGroup('Model (each has defaults that work untouched):');
  command.addOption(modelOption(lists));
  for (const name of PARAM_NAMES) command.addOption(lists && isSwept(name) ? listOption(name) : parameterOption(name));
  command
    .optionsGroup('Evaluation:')
    .option('--split <split>', 'random:60,20,20 (the default), time:A,B,C, user-time:A,B,C, digit or none', parseSplit)
    .addOption(new Option('--test <file>', 'train on all the ratings, and test on this file'))
    .addOption(
      new Option('--measure <name>', 'the measure that counts; rmse, or ndcg for implicit data, unless given').choices(
        MEASURE_NAMES,
      ),
    )
    .option('--k <n>', 'the length of the lists that ranking measures look at', wholeNumber(1, 1000), 10)
    .addOption(coldOption())
    .addOption(clipOption())
    .option(
      '--seed <n>',
      'seeds the split and the starting factors',
      wholeNumber(-(2 ** 31), 2 ** 31 - 1),
      DEFAULT_SEED,
    )
    .optionsGroup('Reading:');
  addDataOptions(command);
  return command
    .optionsGroup('Options:')
    .addOption(threadsOption())
    .option('--save-experiment <file>', 'write the settings as a file for run, export and the browser')
    .addOption(jsonOption());
}

function modelOption(lists: boolean): Option {
  const help = `${MODEL_NAMES.join(', ')} (default: als, or implicit for implicit data)`;
  return new Option(`--model <${lists ? 'list' : 'name'}>`, help).argParser((text) => {
    const names = lists ? text.split(',').map((name) => name.trim()) : [text];
    if (names.every((name) => MODEL_NAMES.includes(name as ModelName))) return names;
    throw new InvalidArgumentError(`The models are ${MODEL_NAMES.join(', ')}.`);
  });
}

function parameterOption(name: ParamName): Option {
  const parameter: Parameter = PARAMETERS[name];
  const option = (value: string): Option => new Option(`--${optionName(name)} ${value}`.trim(), parameter.help);
  switch (parameter.kind) {
    case 'number':
      return option('<n>').argParser(parseNumber);
    case 'choice':
      return option('<choice>').choices(parameter.choices);
    case 'flag':
      return option('');
    case 'text':
      return option('<how>');
  }
}

const listOption = (name: SweptParam): Option =>
  new Option(`--${name} <list>`, PARAMETERS[name].help).argParser((text) => {
    try {
      return parseList(name, text);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  });

function parseSplit(text: string): SplitSpec {
  if (text === 'digit' || text === 'none') return { kind: text };
  const [, kind, shares = '60,20,20'] = /^(random|time|user-time)(?::([^,]+,[^,]+,[^,]+))?$/.exec(text) ?? [];
  if (!kind) throw new InvalidArgumentError('Write random:60,20,20, time:60,20,20, user-time:60,20,20, digit or none.');
  return { kind, parts: shares.split(',').map(parseNumber) } as SplitSpec;
}

/** The parameters that were given, checked before any file is read. */
export function givenParameters(options: ExperimentOptions): Partial<Record<ParamName, unknown>> {
  const given = PARAM_NAMES.filter((name) => options[name] !== undefined);
  for (const name of given) {
    const problem = [options[name]]
      .flat()
      .map((value) => problemWith(name, value))
      .find(Boolean);
    if (problem) throw new InputError(problem);
  }
  return Object.fromEntries(given.map((name) => [name, options[name]]));
}

export function protocolSettings(options: ExperimentOptions, command: Command): Partial<Experiment> {
  const { split, test, seed, cold, clip, k, measure } = options;
  if (test !== undefined && split && split.kind !== 'none') {
    command.error('error: --test trains on all the ratings, so it cannot be used with --split.');
  }
  return { split: test === undefined ? split : { kind: 'file', test }, evaluation: { cold, clip, k, measure }, seed };
}

/** The paths that an experiment reads. */
export function inputsOf({ data: { source }, split }: Experiment): string[] {
  const data = source.kind === 'files' ? [...source.ratings, source.items ?? []].flat() : [];
  return split.kind === 'file' ? [...data, split.test] : data;
}

/** Its paths are made relative to the file, so that a folder with both can be moved. */
export function saveExperiment(path: string, experiment: Experiment): Promise<void> {
  const moved = (input: string): string => relative(dirname(resolve(path)), resolve(input)).replaceAll(sep, '/') || '.';
  const { data, split } = structuredClone(experiment);
  if (data.source.kind === 'files') {
    data.source.ratings = data.source.ratings.map(moved);
    data.source.items &&= moved(data.source.items);
  }
  if (split.kind === 'file') split.test = moved(split.test);
  return writeWhole(path, writeExperimentFile({ ...experiment, data, split }));
}
