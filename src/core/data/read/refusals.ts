import { InputError } from '../../errors.ts';

export const notATable = (name: string, what: string): InputError =>
  new InputError(
    `${name} is ${what}. Ratings are read from CSV or other text, .xlsx, Parquet and JSON, also in a .zip or .gz.`,
  );

export const noRatings = (name: string, cause: string): InputError =>
  new InputError(
    `No ratings were found in ${name}: ${cause}. A ratings file has a user, an item and usually a value on each line, or is a matrix of users by items.`,
  );
