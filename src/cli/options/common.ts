import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option } from 'commander';

/* Options that several commands share. A value of the wrong form is a wrong call. */

const MAX_THREADS = 256;

export function parseNumber(text: string): number {
  if (!/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim()))
    throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

export const wholeNumber =
  (min: number, max: number) =>
  (text: string): number => {
    const value = /^[-+]?\d+$/.test(text.trim()) ? Number(text) : Number.NaN;
    if (!(value >= min && value <= max))
      throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
    return value;
  };

export const jsonOption = (): Option => new Option('--json', 'print one JSON value');

export const threadsOption = (): Option =>
  new Option('--threads <n>', 'how many threads to use; the results do not depend on it')
    .argParser(wholeNumber(1, MAX_THREADS))
    .default(availableParallelism(), 'every core');

export const coldOption = (): Option =>
  new Option('--cold <rule>', 'predict rows whose user or item was never trained by the biases, or leave them out')
    .choices(['baseline', 'drop'])
    .default('baseline');

export const clipOption = (): Option => new Option('--no-clip', 'let predictions go beyond the rating scale');
