import { formatNumber, formatScore } from '../../core/format.ts';
import { comparePaired, type Interval } from '../../core/metrics/estimate.ts';
import { describeDirection, measureLabel } from '../../core/metrics/measure.ts';
import { MEASURE_NAMES, MEASURES, type MeasureName, needsLists } from '../../core/metrics/registry.ts';
import type { Scores } from '../../core/metrics/scores.ts';
import type { Assessed } from '../../workers/api/session.ts';

export const intervalText = (interval?: Interval | null): string =>
  interval?.map((end) => formatScore(end, 3)).join(' to ') ?? '';

export function scoreRows(scores: Scores, k: number): Record<'label' | 'value' | 'interval' | 'help', string>[] {
  const { popularity, at = {} } = scores;
  const rowsOf = (own: Scores, length: number, names: MeasureName[]): ReturnType<typeof scoreRows> =>
    names.map((name) => ({
      label: measureLabel(name, length),
      value: formatScore(own[name]),
      interval: intervalText(own.intervals[name]),
      help: own === scores ? `${MEASURES[name].help} ${describeDirection(name)}` : '',
    }));
  return [
    ...rowsOf(scores, k, MEASURE_NAMES),
    {
      label: 'Popularity',
      value: popularity === null ? '–' : formatNumber(popularity),
      interval: '',
      help: 'The mean number of ratings of a listed item.',
    },
    ...Object.entries(at).flatMap(([length, own]) => rowsOf(own, Number(length), MEASURE_NAMES.filter(needsLists))),
  ];
}

/** Whether the first model really differs from the second, user by user. Null where either lacks the measure. */
export function pairedVerdict(
  first: Assessed,
  second: Assessed,
  measure: MeasureName,
): { word: string; detail: string } | null {
  const [own, other] = [first.estimates[measure], second.estimates[measure]];
  if (!own || !other) return null;
  const { difference, interval, differs } = comparePaired(own, other);
  const better = (MEASURES[measure].better === 'high') === difference > 0;
  const size = `${difference < 0 ? '' : '+'}${formatScore(difference, 3)}`;
  return {
    word: differs ? (better ? 'Better' : 'Worse') : 'Within noise',
    detail: interval ? `${size} (${intervalText(interval)})` : size,
  };
}
