import { dirname, relative, resolve, sep } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError, messageOf } from '../../core/errors.ts';
import {
  DEFAULT_SEED,
  type EvaluationSpec,
  type Experiment,
  parseExperiment,
  writeExperimentFile,
} from '../../core/experiment/experiment.ts';
import { MEASURE_NAMES } from '../../core/metrics/registry.ts';
import { optionName, type Parameter } from '../../core/models/parameters.ts';
import type { ModelName } from '../../core/models/registry.ts';
import { MODEL_NAMES, PARAM_NAMES, type ParamName, parameterOf, problemWith } from '../../core/models/settings.ts';
import { parseList } from '../../core/search/list.ts';
import type { SplitSpec } from '../../core/splits/registry.ts';
import { formatSplit, parseSplit, SPLIT_EXAMPLES, splitSchema } from '../../core/splits/registry.ts';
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

/** What `train` and `sweep` share. With `lists`, every parameter takes lists and ranges. */
export function addExperimentOptions(command: Command, { lists }: { lists: boolean }): Command {
  command.argument('<ratings...>', 'the ratings: files, a folder or an archive');
  command.optionsGroup('Model (each has defaults that work untouched):');
  command.addOption(modelOption(lists));
  for (const name of PARAM_NAMES) command.addOption(lists ? listOption(name) : parameterOption(name));
  return addProtocolOptions(command).option(
    '--save-experiment <file>',
    'write the settings as a file for run, export and the browser',
  );
}

/** What decides the parts. */
export const addSplitOptions = (command: Command, usualSplit = formatSplit(parseExperiment({}).split)): Command =>
  command
    .option('--split <split>', `${SPLIT_EXAMPLES} (default: ${usualSplit})`, asArgument(readSplit))
    .option(
      '--seed <n>',
      'seeds the split and the starting factors',
      wholeNumber(-(2 ** 31), 2 ** 31 - 1),
      DEFAULT_SEED,
    );

/** How the ratings are read, split and scored. */
export function addProtocolOptions(command: Command, usualSplit?: string): Command {
  addSplitOptions(command.optionsGroup('Evaluation:'), usualSplit)
    .addOption(new Option('--test <file>', 'train on all the ratings, and test on this file'))
    .addOption(
      new Option('--measure <name>', 'the measure that counts; rmse, or ndcg for implicit data, unless given').choices(
        MEASURE_NAMES,
      ),
    )
    .option(
      '--k <n,...>',
      'the length of the lists that ranking measures look at; of several, the first picks the winner',
      (text): number | number[] => text.split(',').map((length) => wholeNumber(1, 1000)(length.trim())),
      10,
    )
    .addOption(
      new Option('--seen <rule>', 'whether a list may hold what the user already has (default: hide)').choices([
        'hide',
        'allow',
      ]),
    )
    .option(
      '--list-users <n>',
      'score the lists of a seeded sample of so many users (default: all)',
      wholeNumber(1, 2 ** 31 - 1),
    )
    .option('--skip-lists', 'make no lists, and measure only the errors')
    .addOption(coldOption())
    .addOption(clipOption())
    .optionsGroup('Reading:');
  addDataOptions(command);
  return command.optionsGroup('Options:').addOption(threadsOption()).addOption(jsonOption());
}

export function modelOption(lists: boolean, usual = 'als, or implicit for implicit data'): Option {
  const help = `${MODEL_NAMES.join(', ')} (default: ${usual})`;
  return new Option(`--model <${lists ? 'list' : 'name'}>`, help).argParser((text) => {
    const names = lists ? text.split(',').map((name) => name.trim()) : [text];
    if (names.every((name) => MODEL_NAMES.includes(name as ModelName))) return names;
    throw new InvalidArgumentError(`The models are ${MODEL_NAMES.join(', ')}.`);
  });
}

function parameterOption(name: ParamName): Option {
  const parameter: Parameter = parameterOf(name);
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

/** What cannot be parsed is a wrong call. */
const asArgument =
  <T>(parse: (text: string) => T) =>
  (text: string): T => {
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };

function listOption(name: ParamName): Option {
  const parameter = parameterOf(name);
  const flags = `--${optionName(name)} ${parameter.kind === 'flag' ? '[true,false]' : '<list>'}`;
  return new Option(flags, parameter.help).argParser(
    asArgument((text) => {
      const values = parseList(name, text);
      const problem = parameter.kind === 'choice' && values.map((value) => problemWith(name, value)).find(Boolean);
      if (problem) throw new InputError(problem);
      return values;
    }),
  );
}

function readSplit(text: string): SplitSpec {
  const split = parseSplit(text);
  // A share that is out of range is input that cannot be used, which the experiment's own check reports.
  const issue = splitSchema
    .safeParse(split)
    .error?.issues.find((found) => !('origin' in found && found.origin === 'number'));
  if (issue) throw new InputError(`Write it like ${SPLIT_EXAMPLES}.`);
  return split as SplitSpec;
}

/** The parameters that were given, checked before any file is read. */
export function givenParameters(options: ExperimentOptions): Partial<Record<ParamName, unknown>> {
  const given = PARAM_NAMES.filter((name) => options[name] !== undefined);
  for (const name of given) {
    const problem = [options[name]]
      .flat()
      .map((value) => problemWith(name, value, options.model?.[0]))
      .find(Boolean);
    if (problem) throw new InputError(problem);
  }
  return Object.fromEntries(given.map((name) => [name, options[name]]));
}

export function protocolSettings(options: ExperimentOptions, command: Command): Partial<Experiment> {
  const { split, test, seed, cold, clip, k, measure, seen, listUsers, skipLists } = options;
  if (test !== undefined && split && split.kind !== 'none') {
    command.error('error: --test trains on all the ratings, so it cannot be used with --split.');
  }
  return {
    split: test === undefined ? split : { kind: 'file', test },
    evaluation: { cold, clip, k, measure, seen, listUsers, skipLists },
    seed,
  };
}

/** The paths that an experiment reads. */
export function inputsOf({ data: { source }, split }: Experiment): string[] {
  const data = source.kind === 'files' ? [...source.ratings, source.items ?? []].flat() : [];
  return split.kind === 'file' ? [...data, split.test] : data;
}

/** Its paths are made relative to the file, so that a folder with both can be moved. */
export function saveExperiment(path: string, experiment: Experiment, fingerprint: string): Promise<void> {
  const moved = (input: string): string => relative(dirname(resolve(path)), resolve(input)).replaceAll(sep, '/') || '.';
  const { data, split } = structuredClone(experiment);
  if (data.source.kind === 'files') {
    data.source.ratings = data.source.ratings.map(moved);
    data.source.fingerprint = fingerprint;
    data.source.items &&= moved(data.source.items);
  }
  if (split.kind === 'file') split.test = moved(split.test);
  return writeWhole(path, writeExperimentFile({ ...experiment, data, split }));
}
