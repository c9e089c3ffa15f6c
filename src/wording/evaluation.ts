import { describePeriod } from '../core/data/period.ts';
import { capitalise, formatCount, formatPercent } from '../core/format.ts';
import type { Found } from '../core/metrics/scores.ts';
import type { RunResult } from '../core/run/run.ts';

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

/** "312 of 4,100 (7.6%)" */
export const describeHits = (kind: Found | undefined): string =>
  kind?.relevant
    ? `${formatCount(kind.found)} of ${formatCount(kind.relevant)} (${formatPercent(kind.found / kind.relevant)})`
    : '–';
