import { InputError } from '../errors.ts';
import type { DataSpec } from './data-spec.ts';
import { type Experiment, parseExperiment, type SplitSpec, SWEPT_PARAMS } from './experiment.ts';
import { resolveSettings } from './models.ts';
import { optionName, PARAM_NAMES, PARAMETERS } from './parameters.ts';

/** An experiment as a link holds it. Without `data` it is for whatever is loaded. */
export interface Link extends Omit<Experiment, 'data'> {
  data?: DataSpec;
  stopEarly?: boolean;
}

type Value = string | number | boolean | readonly (string | number)[] | undefined;

const GENERATED = ['users', 'items', 'rank', 'noise', 'density', 'mean', 'seed'] as const;
const SPACE = ['model', ...SWEPT_PARAMS] as const;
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
      (PARAMETERS[name].kind === 'number' ? resolved : model)[name],
    ]),
    ['stop-early', stopEarly || undefined],
    ['search', search?.strategy],
    ...SPACE.map((name): [string, Value] => [`try-${name}`, search?.space[name]]),
    ['trials', search?.trials],
    ['folds', search?.folds],
    ['split', 'parts' in split ? `${split.kind}:${split.parts}` : split.kind === 'file' ? undefined : split.kind],
    ['test', split.kind === 'file' ? split.test : undefined],
    ...(['measure', 'k', 'cold', 'clip'] as const).map((name): [string, Value] => [name, unlessUsual(name)]),
    ['seed', seed],
    ...(data ? dataFields(data) : []),
  ];
  const query = new URLSearchParams(
    fields.flatMap(([name, value]) => (value === undefined ? [] : [[name, `${value}`]])),
  );
  return `${query}`.replaceAll('%2C', ',').replaceAll('%3A', ':');
}

function dataFields({ source, read = {}, prepare = {} }: DataSpec): [string, Value][] {
  const { binary, subsample, minUserRatings, minItemRatings } = prepare;
  const from: [string, Value][] =
    source.kind === 'files'
      ? [...source.ratings.map((name): [string, Value] => ['file', name]), ['items', source.items]]
      : [['data', source.kind === 'generated' ? `generated:${GENERATED.map((name) => source[name])}` : source.kind]];
  const options = JSON.stringify(read, withSortedKeys);
  return [
    ...from,
    ['read', options === '{}' ? undefined : options],
    ['binary', binary && (binary.min ?? 'all')],
    ['subsample', subsample && [subsample.share, subsample.seed]],
    ['min-user-ratings', minUserRatings],
    ['min-item-ratings', minItemRatings],
  ];
}

const withSortedKeys = (_key: string, value: unknown): unknown =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

export const isSameData = (a: DataSpec, b: DataSpec): boolean =>
  JSON.stringify(dataFields(a)) === JSON.stringify(dataFields(b));

/** Throws an `InputError` that names the first thing wrong with the link. */
export function readLink(query: string): Link {
  const fields = new Fields(query);
  const data = readData(fields);
  const stopEarly = fields.value('stop-early');
  const search = {
    strategy: fields.text('search'),
    space: defined(Object.fromEntries(SPACE.map((name) => [name, fields.list(`try-${name}`)]))),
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
    evaluation: defined(Object.fromEntries(['measure', 'k', 'cold', 'clip'].map((name) => [name, fields.value(name)]))),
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
  const [kind, parts] = fields.text('split')?.split(':') ?? [];
  return defined({ kind, parts: parts?.split(',').map(typed) });
}

function readData(fields: Fields): object | undefined {
  const ratings = fields.all('file');
  const [kind, numbers] = fields.text('data')?.split(':') ?? [];
  const generated = numbers?.split(',').map((number, at) => [GENERATED[at] ?? 'extra', typed(number)]) ?? [];
  const binary = fields.value('binary');
  const subsample = fields.list('subsample');
  return defined({
    source: defined(
      ratings.length > 0
        ? { kind: 'files', ratings, items: fields.text('items') }
        : { kind, ...Object.fromEntries(generated) },
    ),
    read: readJson(fields.text('read')),
    prepare: defined({
      binary: binary === undefined ? undefined : binary === 'all' ? {} : { min: binary },
      subsample: subsample && { share: subsample[0], seed: subsample[1] },
      minUserRatings: fields.value('min-user-ratings'),
      minItemRatings: fields.value('min-item-ratings'),
    }),
  });
}

function readJson(text: string | undefined): unknown {
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    throw new InputError('Its options for reading the file are cut short.');
  }
}

/** Without its undefined fields; undefined if none is left. */
function defined(fields: object): object | undefined {
  const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function typed(text: string): string | number | boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** Hands out each field once, so that what is left over is known to be unknown. */
class Fields {
  #query: URLSearchParams;

  constructor(query: string) {
    this.#query = new URLSearchParams(query);
  }

  all(name: string): string[] {
    const texts = this.#query.getAll(name);
    this.#query.delete(name);
    return texts;
  }

  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  value(name: string): Value {
    return this.all(name).map(typed).at(-1);
  }

  list(name: string): Value[] | undefined {
    return this.text(name)?.split(',').map(typed);
  }

  refuseRest(): void {
    const [name] = this.#query.keys();
    if (name !== undefined) throw new InputError(`It has no setting named "${name.slice(0, 40)}".`);
  }
}
