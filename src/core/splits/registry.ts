import * as z from 'zod/mini';
import type { Dataset } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import { listOf } from '../format.ts';
import { date } from './date.ts';
import { leaveLast } from './leave-last.ts';
import { items, users } from './newcomers.ts';
import { file, none } from './none.ts';
import { random } from './random.ts';
import type { Partition, Splitter } from './splitter.ts';
import { digit, time, userTime } from './time.ts';

const SPLITTERS = {
  random,
  date,
  'leave-last': leaveLast,
  'user-time': userTime,
  time,
  digit,
  users,
  items,
  file,
  none,
};

export type SplitKind = keyof typeof SPLITTERS;
export type SplitSpec = {
  [Kind in SplitKind]: { kind: Kind } & Parameters<(typeof SPLITTERS)[Kind]['holdsOut']>[0];
}[SplitKind];

export const SPLITS = SPLITTERS as unknown as Record<SplitKind, Omit<Splitter<SplitSpec>, 'schema'>>;
export const SPLIT_KINDS = Object.keys(SPLITS) as SplitKind[];
export const SPLIT_EXAMPLES = listOf(
  SPLIT_KINDS.flatMap((kind) => SPLITS[kind].example ?? []),
  'disjunction',
);

const [first, ...others] = SPLIT_KINDS.map((kind) =>
  z.strictObject({ kind: z.literal(kind), ...SPLITTERS[kind].schema }),
);
export const splitSchema = z.discriminatedUnion('kind', [first, ...others]) as unknown as z.ZodMiniType<SplitSpec>;

export const needsTimes = ({ kind }: Pick<SplitSpec, 'kind'>): boolean => SPLITS[kind].needsTimes;

export const heldOutBy = (split: SplitSpec): { validation: boolean; test: boolean } =>
  SPLITS[split.kind].holdsOut(split);

export const partitionOf = (data: Dataset, split: SplitSpec, seed: number): Partition =>
  SPLITS[split.kind].split(data, split, seed);

/** "random:60,20,20", as the command, a link and the keys of stored results have it. */
export function formatSplit(split: SplitSpec): string {
  const list = SPLITS[split.kind].text?.format(split);
  return list ? `${split.kind}:${list}` : split.kind;
}

/** The fields of a split's spec, still to be checked by `splitSchema`. */
export function parseSplit(written: string): object {
  const [kind, list] = written.split(/:(.*)/) as [SplitKind, string?];
  const splitter = SPLIT_KINDS.includes(kind) ? SPLITS[kind] : undefined;
  if (!splitter?.example || (list !== undefined && !splitter.text)) {
    throw new InputError(`There is no split "${written.slice(0, 40)}". Write it like ${SPLIT_EXAMPLES}.`);
  }
  return { kind, ...splitter.text?.parse(list?.split(',')) };
}
