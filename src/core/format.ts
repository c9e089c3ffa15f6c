const LOCALE = 'en';

// `toLocaleString` makes a new formatter at every call, which shows when a chart is drawn.
const COUNT = new Intl.NumberFormat(LOCALE);
const WHOLE = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 0 });
const bySignificantDigits: Intl.NumberFormat[] = [];

/** 100004 -> "100,004" */
export const formatCount = (count: number): string => COUNT.format(count);

/** "1 rating", "100,004 ratings" */
export const countOf = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

/** A measure such as RMSE; a dash where it has no meaning. */
export function formatScore(score: number | null | undefined, digits = 4): string {
  if (score === null || score === undefined || !Number.isFinite(score)) return '–';
  return Math.abs(score) >= 1e5 ? score.toExponential(2) : score.toFixed(digits);
}

/** A setting or a value, without trailing zeros or float noise: 0.30000001 -> "0.3". */
export function formatNumber(value: number, digits = 4): string {
  if (Math.abs(value) >= 10 ** digits) return WHOLE.format(value);
  bySignificantDigits[digits] ??= new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: digits });
  return bySignificantDigits[digits].format(value);
}

/** 0.9836 -> "98.4%" */
export const formatPercent = (share: number, digits = 1): string => `${(share * 100).toFixed(digits)}%`;

export function formatSeconds(seconds: number): string {
  if (seconds < 0.9995) return `${Math.round(seconds * 1000)} ms`;
  if (seconds < 59.5) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

export function formatBytes(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${formatNumber(bytes / 1000 ** power, 3)} ${units[power]}`;
}

/** ["a", "b", "c"] -> "a, b and c" */
export const listOf = (words: readonly string[], type: 'conjunction' | 'disjunction' = 'conjunction'): string =>
  new Intl.ListFormat('en-GB', { type }).format(words);

export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
