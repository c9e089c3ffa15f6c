import * as z from 'zod/mini';
import { partitionOfRows } from './labels.ts';
import type { Splitter } from './splitter.ts';

export const none: Splitter<object> = {
  label: 'None',
  help: 'Everything trains, so nothing is left to check the model on.',
  schema: {},
  example: 'none',
  needsTimes: false,
  seeded: false,
  holdsOut: () => ({ validation: false, test: false }),
  split: (data, _, seed) => partitionOfRows(data, new Uint8Array(data.ratings.values.length), seed),
};

/** The other file's rows reach a session only when it is asked for the test. */
export const file: Splitter<{ test: string }> = {
  ...none,
  label: 'A separate test file',
  help: 'Everything loaded trains, and the other file tests.',
  schema: { test: z.string() },
  example: undefined,
  holdsOut: () => ({ validation: false, test: true }),
};
