import * as z from 'zod/mini';

/** A column, by its header or by its number from 1. */
const column = z.union([z.string(), z.int().check(z.gte(1))]);
/** Null: no column has this role. */
const role = z.optional(z.nullable(column));

/** Overrides of what the reader would work out for itself. They apply to the ratings files. */
export const readOptionsSchema = z.partial(
  z.strictObject({
    columns: z.strictObject({ user: role, item: role, value: role, time: role, event: role, title: role }),
    feedback: z.enum(['explicit', 'implicit']),
    scale: z.strictObject({ min: z.number(), max: z.number() }),
    layout: z.enum(['long', 'users-in-rows', 'items-in-rows', 'blocks', 'lists']),
    header: z.boolean(),
    /** Lines above the header, or above the first row. */
    skipLines: z.int().check(z.gte(0)),
    /** One space stands for any run of spaces and tabs, and two for a run of two or more. */
    separator: z.string().check(z.minLength(1), z.maxLength(4)),
    encoding: z.string(),
    decimal: z.enum(['.', ',']),
    dates: z.enum(['day-first', 'month-first']),
    /** Values that mean "not rated". An empty list keeps them all. */
    missing: z.array(z.number()),
    weights: z.array(z.strictObject({ event: z.string(), weight: z.number().check(z.gte(0)) })),
    /** The columns of a wide matrix that hold no ratings. An empty list keeps all that hold numbers. */
    ignore: z.array(column),
    sheet: z.string(),
  }),
);

export type ReadOptions = z.infer<typeof readOptionsSchema>;
