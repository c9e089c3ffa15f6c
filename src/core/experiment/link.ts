import { InputError } from '../errors.ts';
import { optionName } from '../models/parameters.ts';
import { PARAM_NAMES, parameterOf, resolveSettings } from '../models/settings.ts';
import { splitList } from '../search/list.ts';
import { formatSplit, parseSplit, type SplitSpec } from '../splits/registry.ts';
import type { DataSpec } from './data-spec.ts';
import { type Experiment, listLengths, parseExperiment } from './experiment.ts';
import { dataFields, readData } from './link-data.ts';
import { defined, Fields, typed, type Value } from './link-fields.ts';

/** An experiment as a link holds it. Without `data` it is for whatever is loaded. */
export interface Link extends Omit<Experiment, 'data'> {
  data?: DataSpec;
  stopEarly?: boolean;
}

const SPACE = ['model', ...PARAM_NAMES] as const;
const EVALUATION = ['measure', 'k', 'cold', 'clip', 'seen', 'listUsers'] as const;
const USUAL = parseExperiment({});

/** The query of a link. Numbers are written even at their defaults, so that a link outlives a change of default. */
export function writeLink({ data, model, split, evaluation, search, seed, stopEarly }: Link): string {
  const resolved = search?.space.model ? model : resolveSettings(model);
  const unlessUsual = (name: keyof Experiment['evaluation']): Value =>
    evaluation[name] === USUAL.evaluation[name] ? undefined : evaluation[name];
  const fields: [string, Value][] = [
    ['model', model.model],
    ...PARAM_NAMES.map((name): [string, Value] => [
      optionName(name),
      (parameterOf(name).kind === 'number' ? resolved : model)[name],
    ]),
    ['stop-early', stopEarly || undefined],
    ['search', search?.strategy],
    ...SPACE.map((name): [string, Value] => [`try-${optionName(name)}`, search?.space[name]]),
    ['trials', search?.trials],
    ['folds', search?.folds],
    ['split', split.kind === 'file' ? undefined : formatSplit(split)],
    ['test', split.kind === 'file' ? split.test : undefined],
    ...EVALUATION.map((name): [string, Value] => [
      optionName(name),
      name === 'k' && evaluation.otherK ? listLengths(evaluation) : unlessUsual(name),
    ]),
    ['seed', seed],
    ...(data ? dataFields(data) : []),
  ];
  const query = new URLSearchParams(
    fields.flatMap(([name, value]) => (value === undefined ? [] : [[name, `${value}`]])),
  );
  return `${query}`.replaceAll('%2C', ',').replaceAll('%3A', ':');
}

/** Throws an `InputError` that names the first thing wrong with the link. */
export function readLink(query: string): Link {
  const fields = new Fields(query);
  const data = readData(fields);
  const stopEarly = fields.value('stop-early');
  const search = {
    strategy: fields.text('search'),
    space: defined(Object.fromEntries(SPACE.map((name) => [name, readList(fields, name)]))),
    trials: fields.value('trials'),
    folds: fields.value('folds'),
  };
  const settings = {
    data,
    model: defined({
      model: fields.text('model') ?? USUAL.model.model,
      ...Object.fromEntries(PARAM_NAMES.map((name) => [name, fields.value(optionName(name))])),
    }),
    split: readSplit(fields),
    evaluation: defined(
      Object.fromEntries(
        EVALUATION.map((name) => [name, name === 'k' ? fields.list(name) : fields.value(optionName(name))]),
      ),
    ),
    search: defined(search),
    seed: fields.value('seed'),
  };
  fields.refuseRest();
  if (stopEarly !== undefined && typeof stopEarly !== 'boolean') {
    throw new InputError(`"stop-early" must be true or false, not "${stopEarly}".`);
  }
  const experiment = parseExperiment(defined(settings) ?? {});
  return { ...experiment, data: data && experiment.data, ...(stopEarly && { stopEarly }) };
}

function readSplit(fields: Fields): object | undefined {
  const test = fields.text('test');
  if (test !== undefined) return { kind: 'file', test } satisfies SplitSpec;
  const written = fields.text('split');
  return written === undefined ? undefined : parseSplit(written);
}

function readList(fields: Fields, name: (typeof SPACE)[number]): Value[] | undefined {
  const key = `try-${optionName(name)}`;
  const text = fields.text(key);
  return text === undefined ? undefined : splitList(text).map(typed);
}
