import { InputError } from '../../errors.ts';
import type { ReadOptions } from '../../experiment/read-options.ts';

export const notATable = (name: string, what: string): InputError =>
  new InputError(
    `${name} is ${what}. Ratings are read from CSV or other text, .xlsx, Parquet and JSON, also in a .zip or .gz.`,
  );

/** A refusal that other options might get past. They are an example, which the command shows as its flags. */
export class Refusal extends InputError {
  readonly options: ReadOptions;

  constructor(message: string, options: ReadOptions) {
    super(message);
    this.options = options;
  }
}

export const SOME_COLUMNS: ReadOptions = { columns: { user: 1, item: 2, value: 3 } };

export const noRatings = (name: string, cause: string, options: ReadOptions | null = SOME_COLUMNS): InputError => {
  const message = `No ratings were found in ${name}: ${cause}. A ratings file has a user, an item and usually a value on each line, or is a matrix of users by items.`;
  return options ? new Refusal(message, options) : new InputError(message);
};
