import { InputError } from '../errors.ts';
import type { DataSpec } from './data-spec.ts';
import { defined, type Fields, typed, type Value } from './link-fields.ts';

const GENERATED = ['users', 'items', 'rank', 'noise', 'density', 'mean', 'seed'];
/** The fields that follow a source's colon, in order. */
const numbersOf = (kind?: string): string[] => (kind === 'shop' ? ['seed'] : GENERATED);

export function dataFields({ source, read = {}, prepare = {} }: DataSpec): [string, Value][] {
  const { binary, subsample, minUserRatings, minItemRatings } = prepare;
  const numbers = numbersOf(source.kind).flatMap((name) => Reflect.get(source, name) ?? []);
  const from: [string, Value][] =
    source.kind === 'files'
      ? [
          ...source.ratings.map((name): [string, Value] => ['file', name]),
          ['items', source.items],
          ['fingerprint', source.fingerprint],
        ]
      : [['data', numbers.length > 0 ? `${source.kind}:${numbers}` : source.kind]];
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

/** Whether two parts of a spec say the same. The order of fields does not count, and nothing is the same as `{}`. */
export const isSameJson = (a: unknown, b: unknown): boolean =>
  JSON.stringify(a ?? {}, withSortedKeys) === JSON.stringify(b ?? {}, withSortedKeys);

export function readData(fields: Fields): object | undefined {
  const ratings = fields.all('file');
  const [kind, numbers] = fields.text('data')?.split(':') ?? [];
  const generated = numbers?.split(',').map((number, at) => [numbersOf(kind)[at] ?? 'extra', typed(number)]) ?? [];
  const binary = fields.value('binary');
  const subsample = fields.list('subsample');
  return defined({
    source: defined(
      ratings.length > 0
        ? { kind: 'files', ratings, items: fields.text('items'), fingerprint: fields.text('fingerprint') }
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
