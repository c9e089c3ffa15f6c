import * as z from 'zod/mini';
import { readOptionsSchema } from './read-options.ts';

const count = (min: number, max: number) => z.int().check(z.gte(min), z.lte(max));
const share = z.number().check(z.gt(0), z.lte(1));

export const seedSchema = count(-(2 ** 31), 2 ** 31 - 1);

const sourceSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('sample') }),
  z.strictObject({ kind: z.literal('tiny') }),
  z.strictObject({ kind: z.literal('shop'), seed: z.optional(seedSchema) }),
  z.strictObject({
    kind: z.literal('generated'),
    users: count(2, 1_000_000),
    items: count(2, 1_000_000),
    rank: count(1, 200),
    /** The standard deviation of the noise on each value. */
    noise: z.number().check(z.gte(0)),
    density: share,
    mean: z.number(),
    seed: seedSchema,
  }),
  z.strictObject({
    kind: z.literal('files'),
    /** Paths, relative to the experiment file; for Spark also URIs. In a browser, the names of the files to drop. */
    ratings: z.array(z.string()).check(z.minLength(1)),
    items: z.optional(z.string()),
    /** Of the ratings as read, before `prepare`: it recognises them under any name, and tells them from others. */
    fingerprint: z.optional(
      z.string().check(z.refine((text) => /^[\da-f]{16}$/.test(text), 'must be 16 hexadecimal digits')),
    ),
  }),
]);

/** Applied after reading, in this order. */
const prepareSchema = z.partial(
  z.strictObject({
    /** Sets every value (of at least `min`) to 1 and leaves out the rest. */
    binary: z.strictObject({ min: z.optional(z.number()) }),
    /** Keeps that share of the users, each with all their ratings. */
    subsample: z.strictObject({ share, seed: seedSchema }),
    minUserRatings: count(1, 1e9),
    minItemRatings: count(1, 1e9),
  }),
);

export const dataSpecSchema = z.strictObject({
  source: sourceSchema,
  read: z.optional(readOptionsSchema),
  prepare: z.optional(prepareSchema),
});

export type DataSource = z.infer<typeof sourceSchema>;
export type PrepareOptions = z.infer<typeof prepareSchema>;
export type DataSpec = z.infer<typeof dataSpecSchema>;

/** The same data and other filters, with its own values. */
export function withoutBinary({ prepare: { binary: _, ...others } = {}, ...spec }: DataSpec): DataSpec {
  return Object.keys(others).length > 0 ? { ...spec, prepare: others } : spec;
}
