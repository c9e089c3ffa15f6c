import type { DataSpec } from '../core/experiment/data-spec.ts';

/** Separators that are awkward to type go by these names. */
export const SEPARATOR_NAMES = new Map([
  [',', 'comma'],
  [';', 'semicolon'],
  ['\t', 'tab'],
  [' ', 'spaces'],
  ['  ', 'gaps'],
  ['|', 'bar'],
]);

/** One word of a POSIX shell's command line. */
export const shellWord = (text: string): string =>
  /^[\w,.=:/+@-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

/** The command line's options for the same reading and filters. */
export function flagsOf({ read = {}, prepare = {} }: Omit<DataSpec, 'source'>): string {
  const list = (values?: readonly (string | number)[]): string | undefined => values && (values.join() || 'none');
  const roles = Object.entries(read.columns ?? {}).filter(([, column]) => column !== undefined);
  const values: [flag: string, value: string | number | boolean | undefined][] = [
    ['layout', read.layout],
    ['columns', roles.map(([role, column]) => `${role}=${column ?? 'none'}`).join() || undefined],
    [read.header ? 'header' : 'no-header', read.header === undefined ? undefined : true],
    ['skip-lines', read.skipLines],
    ['separator', read.separator && (SEPARATOR_NAMES.get(read.separator) ?? read.separator)],
    ['encoding', read.encoding],
    ['decimal', read.decimal && (read.decimal === '.' ? 'point' : 'comma')],
    ['dates', read.dates],
    ['sheet', read.sheet],
    ['feedback', read.feedback],
    ['scale', read.scale && `${read.scale.min},${read.scale.max}`],
    ['missing', list(read.missing)],
    ['weights', list(read.weights?.map(({ event, weight }) => `${event}=${weight}`))],
    ['ignore-columns', list(read.ignore)],
    ['binary', prepare.binary && (prepare.binary.min ?? true)],
    ['subsample', prepare.subsample?.share],
    ['subsample-seed', prepare.subsample?.seed],
    ['min-user-ratings', prepare.minUserRatings],
    ['min-item-ratings', prepare.minItemRatings],
  ];
  return values
    .filter(([, value]) => value !== undefined)
    .map(([flag, value]) => (value === true ? `--${flag}` : `--${flag} ${shellWord(String(value))}`))
    .join(' ');
}
