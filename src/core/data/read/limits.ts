import { InputError } from '../../errors.ts';

/** Stated in docs/data.md. */
export const LIMITS = {
  rows: 120_000_000,
  /** Of users, and of items. */
  ids: 10_000_000,
  idLetters: 2000,
  columns: 100_000,
  lineBytes: 16_000_000,
  unpackedBytes: 8_000_000_000,
  /** Ratings pack to a third or a tenth. Applies only past `wholeBytes`. */
  packingRatio: 200,
  /** What cannot be streamed: a workbook once unpacked, or JSON that is not a list. */
  wholeBytes: 250_000_000,
  files: 50_000,
  skippedRowsKept: 10_000,
} as const;

export const tooLarge = (cause: string): InputError =>
  new InputError(`${cause}. Use a part of the data here, or run the experiment on Spark (docs/spark.md).`);
