import * as z from 'zod/mini';
import type { Dataset, Events, Ratings } from '../data/dataset.ts';
import type { Period } from '../data/period.ts';

export type HeldOutName = 'validation' | 'test';

/** When each part's events happened. */
export type Dates = Partial<Record<'train' | HeldOutName, Period>>;

/** Parts of one dataset that share no event, in one index space. A part of 0% has no rows. */
export interface Parts {
  train: Dataset;
  validation: Ratings;
  test: Ratings;
  /** The id of every index, where the held-out parts have some that `train` lacks. */
  ids?: { users: string[]; items: string[] };
  /** What held-out users tell the model of themselves, without its training on them. */
  given?: Ratings;
  /** The only items that a part's lists may hold, in order. */
  candidates?: Record<HeldOutName, Int32Array>;
  /** Where the parts follow one another in time. */
  dates?: Dates;
}

/** The ways in which one split serves. Each is built when asked for, so that only one need be in memory. */
export interface Partition {
  /** What the split deals out: the events if it goes by time, and otherwise the ratings. */
  rows: Events;
  /** The part of each: 0 for training, 1 for validation and 2 for the test. */
  labels: Uint8Array;
  holdout(): Parts;
  /** All that is not test trains: what a winner is refitted on. */
  whole(): Parts;
  /** Cross-validation over all that is not test. A fold has no test rows. */
  folds(count: number): (() => Parts)[];
}

/** One kind of split. `Options` are the fields of its spec, besides `kind`. */
export interface Splitter<Options> {
  label: string;
  help: string;
  schema: { [Field in keyof Options]: z.ZodMiniType<Options[Field]> };
  /** How it is written after `--split`, by example; absent for one that is asked for in another way. */
  example?: string;
  /** To and from the list after the colon. What `parse` gives is checked by the schema. */
  text?: { format(options: Options): readonly (string | number)[]; parse(list: string[] | undefined): object };
  needsTimes: boolean;
  /** Whether it holds out what came later. */
  chronological?: boolean;
  /** Whether the seed decides which rows are test. */
  seeded: boolean;
  /** Whether the test score comes from a refit on training plus validation. */
  refits?: boolean;
  /** Why options that the schema takes still cannot be used. */
  problem?(options: Options): string | null;
  holdsOut(options: Options): { validation: boolean; test: boolean };
  split(data: Dataset, options: Options, seed: number): Partition;
}

/** Per cent for training, validation and test. */
export type Percents = [train: number, validation: number, test: number];

/** What is no number stays text, for the schema to name. */
export const numbersIn = (list: string[]): (string | number)[] =>
  list.map((text) => (text.trim() === '' || Number.isNaN(Number(text)) ? text : Number(text)));

const percent = z.number().check(z.gte(0), z.lte(100));

export const percentsText = (usual: string[]): Splitter<{ parts: Percents }>['text'] => ({
  format: ({ parts }) => parts,
  parse: (list = usual) => ({ parts: numbersIn(list) }),
});

/** What the splits that take three percentages share. */
export const BY_PERCENT: Pick<Splitter<{ parts: Percents }>, 'schema' | 'text' | 'problem' | 'holdsOut'> = {
  schema: { parts: z.tuple([percent, percent, percent]) },
  text: percentsText(['60', '20', '20']),
  problem: ({ parts }) =>
    parts[0] === 0 || Math.abs(parts[0] + parts[1] + parts[2] - 100) > 1e-6
      ? `A split's three parts must add up to 100 and leave some for training, not ${parts}.`
      : null,
  holdsOut: ({ parts }) => ({ validation: parts[1] > 0, test: parts[2] > 0 }),
};
