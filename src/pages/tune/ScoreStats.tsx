import type { ReactNode } from 'react';
import { formatScore } from '../../core/format.ts';
import { againstBaselines, type Baselines } from '../../core/metrics/baselines.ts';
import { describeImprovement, measureLabel } from '../../core/metrics/measure.ts';
import { type MeasureName, needsLists } from '../../core/metrics/registry.ts';
import type { Scores } from '../../core/metrics/scores.ts';
import { MODELS } from '../../core/models/settings.ts';
import { Stats } from '../../ui/Layout.tsx';
import { describeRepeats } from '../../wording/evaluation.ts';

interface ScoreStatsProps {
  part: 'Validation' | 'Test';
  scores: Scores;
  measure: MeasureName;
  k: number;
  baselines?: Baselines;
  notes?: string[];
}

/** A score with its interval, and how it stands against each baseline. */
export function ScoreStats({ part, scores, measure, k, baselines, notes = [] }: ScoreStatsProps): ReactNode {
  const interval = scores.intervals[measure]?.map((end) => formatScore(end, 3));
  const own = {
    label: `${part} ${measureLabel(measure, k)}`,
    value: formatScore(scores[measure]),
    note: interval && `95%: ${interval.join(' to ')}`,
  };
  const against = (baselines ? againstBaselines(measure, scores[measure], baselines) : []).map(
    ({ baseline, score, improvement }) => ({
      label: `Against ${MODELS[baseline].label.toLowerCase()}`,
      value: <span className="stat-words">{describeImprovement(improvement)}</span>,
      note: `which scores ${formatScore(score)}`,
    }),
  );
  const further = Object.entries(scores.at ?? {}).map(
    ([length, at]) => `${measureLabel(measure, Number(length))} is ${formatScore(at[measure])}.`,
  );
  const sentences = [...notes, ...(needsLists(measure) ? [...further, ...describeRepeats(scores)] : [])];
  return (
    <>
      <Stats items={[own, ...against]} />
      {sentences.length > 0 && <p className="small muted">{sentences.join(' ')}</p>}
    </>
  );
}
