import type { ReactNode } from 'react';
import { formatScore } from '../../core/format.ts';
import { againstBaselines, type Baselines } from '../../core/metrics/baselines.ts';
import { describeImprovement, measureLabel } from '../../core/metrics/measure.ts';
import type { MeasureName } from '../../core/metrics/registry.ts';
import type { Scores } from '../../core/metrics/scores.ts';
import { MODELS } from '../../core/models/settings.ts';
import { Stats } from '../../ui/Layout.tsx';

interface ScoreStatsProps {
  part: 'Validation' | 'Test';
  scores: Scores;
  measure: MeasureName;
  k: number;
  baselines?: Baselines;
}

/** A score with its interval, and how it stands against each baseline. */
export function ScoreStats({ part, scores, measure, k, baselines }: ScoreStatsProps): ReactNode {
  const interval = scores.intervals[measure]?.map((end) => formatScore(end, 3));
  const own = {
    label: `${part} ${measureLabel(measure, k)}`,
    value: formatScore(scores[measure]),
    note: interval && `95%: ${interval.join(' to ')}`,
  };
  const against = (baselines ? againstBaselines(measure, scores[measure], baselines) : []).map(
    ({ baseline, score, improvement }) => ({
      label: `Against ${MODELS[baseline].label.toLowerCase()}`,
      value: describeImprovement(improvement),
      note: `which scores ${formatScore(score)}`,
    }),
  );
  return <Stats items={[own, ...against]} />;
}
