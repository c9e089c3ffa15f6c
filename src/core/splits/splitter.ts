import * as z from 'zod/mini';
import type { Dataset, Ratings } from '../data/dataset.ts';

/** Disjoint parts of one dataset, in one index space. A part of 0% has no rows. */
export interface Parts {
  train: Dataset;
  validation: Ratings;
  test: Ratings;
}

/** The ways in which one split serves. Each is built when asked for, so that only one need be in memory. */
export interface Partition {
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

const percent = z.number().check(z.gte(0), z.lte(100));

/** What the splits that take three percentages share. */
export const BY_PERCENT: Pick<Splitter<{ parts: Percents }>, 'schema' | 'text' | 'problem' | 'holdsOut'> = {
  schema: { parts: z.tuple([percent, percent, percent]) },
  text: {
    format: ({ parts }) => parts,
    parse: (list = ['60', '20', '20']) => ({
      parts: list.map((part) => (part.trim() === '' || Number.isNaN(Number(part)) ? part : Number(part))),
    }),
  },
  problem: ({ parts }) =>
    parts[0] === 0 || Math.abs(parts[0] + parts[1] + parts[2] - 100) > 1e-6
      ? `A split's three parts must add up to 100 and leave some for training, not ${parts}.`
      : null,
  holdsOut: ({ parts }) => ({ validation: parts[1] > 0, test: parts[2] > 0 }),
};
