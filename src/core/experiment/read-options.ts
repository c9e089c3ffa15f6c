import * as z from 'zod/mini';

/** A column, by its header or by its number from 1. */
const column = z.optional(z.union([z.string(), z.int().check(z.gte(1))]));

/** Overrides of what the reader would work out for itself. */
export const readOptionsSchema = z.partial(
  z.strictObject({
    columns: z.strictObject({ user: column, item: column, value: column, time: column }),
    feedback: z.enum(['explicit', 'implicit']),
    scale: z.strictObject({ min: z.number(), max: z.number() }),
  }),
);

export type ReadOptions = z.infer<typeof readOptionsSchema>;
