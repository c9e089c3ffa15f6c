import { type DataSpec, dataSpecSchema, type PrepareOptions } from './data-spec.ts';
import { defined } from './link-fields.ts';
import { type ReadOptions, readOptionsSchema } from './read-options.ts';
import { parseWith } from './validate.ts';

export interface PrepareFlags {
  binary?: boolean | number;
  subsample?: number;
  subsampleSeed?: number;
  minUserRatings?: number;
  minItemRatings?: number;
}

/** How the command and the library are told what to read. */
export interface DataOptions extends Omit<ReadOptions, 'decimal' | 'ignore'>, PrepareFlags {
  items?: string;
  decimal?: 'point' | 'comma';
  ignoreColumns?: ReadOptions['ignore'];
}

export function prepareOf({
  binary,
  subsample,
  subsampleSeed = 0,
  minUserRatings,
  minItemRatings,
}: PrepareFlags): PrepareOptions | undefined {
  return defined({
    binary: binary === undefined || binary === false ? undefined : binary === true ? {} : { min: binary },
    subsample: subsample === undefined ? undefined : { share: subsample, seed: subsampleSeed },
    minUserRatings,
    minItemRatings,
  });
}

/** `strict` refuses an option that is not about the data, where otherwise it is passed over. */
export function dataSpecOf(paths: readonly string[], options: DataOptions, { strict = false } = {}): DataSpec {
  const { items, decimal, ignoreColumns, binary, subsample, subsampleSeed, minUserRatings, minItemRatings, ...others } =
    options;
  const asRead = Object.entries(others).filter(([name]) => strict || name in readOptionsSchema.shape);
  const read = defined({
    ...Object.fromEntries(asRead),
    decimal: decimal && ({ point: '.', comma: ',' }[decimal] ?? decimal),
    ignore: ignoreColumns,
  });
  const source = defined({ kind: 'files', ratings: paths, items });
  return parseWith(dataSpecSchema, defined({ source, read, prepare: prepareOf(options) }), 'the options');
}
