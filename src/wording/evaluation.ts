import { describePeriod } from '../core/data/period.ts';
import { capitalise, formatCount, formatPercent, listOf } from '../core/format.ts';
import type { Found, Scores } from '../core/metrics/scores.ts';
import type { RunResult } from '../core/run/run.ts';
import type { Dates } from '../core/splits/splitter.ts';

const PART_NAMES = { train: 'training', validation: 'validation', test: 'test' } as const;

/** Sentences on when each part happened, and on the refit; none for a split that has neither. */
export function describeDates({ dates = {}, refitted }: Pick<RunResult, 'dates' | 'refitted'>): string[] {
  const periods = (['train', 'validation', 'test'] as const).flatMap((part) =>
    dates[part] ? `${PART_NAMES[part]} ${describePeriod(dates[part])}` : [],
  );
  return [
    ...(periods.length > 0 ? [`${capitalise(periods.join(', '))}.`] : []),
    ...(refitted ? ['The test score comes from a refit on training plus validation.'] : []),
  ];
}

/** The same for a search: its one validation part, or its rolling windows. */
export function describeRounds(rounds: Dates[] = []): string[] {
  if (rounds.length < 2) return describeDates({ dates: rounds[0] });
  const windows = rounds.flatMap(({ validation }) => (validation ? describePeriod(validation) : []));
  return [`Validation on ${listOf(windows)}, each after training on all that came before.`];
}

/** "312 of 4,100 (7.6%)" */
export const describeHits = (kind: Found | undefined): string =>
  kind?.relevant
    ? `${formatCount(kind.found)} of ${formatCount(kind.relevant)} (${formatPercent(kind.found / kind.relevant)})`
    : '0 of 0';

/** A sentence on the repeats and the first-time items that lists found; none where lists may not repeat. */
export const describeRepeats = ({ hits }: Scores): string[] =>
  hits
    ? [`The lists found ${describeHits(hits.repeat)} repeats, and ${describeHits(hits.firstTime)} first-time items.`]
    : [];
