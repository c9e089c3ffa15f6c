import type { ReactNode } from 'react';
import { describeDirection } from '../../core/metrics/measure.ts';
import { describeParams } from '../../core/models/describe.ts';
import { MODELS } from '../../core/models/settings.ts';
import { varyingIn } from '../../core/search/findings.ts';
import type { Trial } from '../../core/search/trial.ts';
import type { Axis } from '../../ui/charts/axis.ts';
import { GREY } from '../../ui/charts/colours.ts';
import { ScatterChart, type ScatterPoint, type ScatterSeries } from '../../ui/charts/ScatterChart.tsx';
import { focusOf, keyOf, referencesOf, scoreAxis, type TrialViewProps } from './plot-data.ts';

interface TrialDotsProps extends TrialViewProps {
  title: string;
  x: Axis;
  xOf(trial: Trial): number | undefined;
  training?: boolean;
}

/** A dot for each trial, for searches that lie on no grid. */
export function TrialDots({ title, x, xOf, training, ...view }: TrialDotsProps): ReactNode {
  const { trials, measure, onSelect } = view;
  const { best, focus } = focusOf(view);
  const names = varyingIn(trials);
  const dotOf = (trial: Trial, part: 'validation' | 'training'): ScatterPoint => ({
    x: xOf(trial) ?? Number.NaN,
    y: trial[part]?.[measure] ?? Number.NaN,
    label: `${describeParams(trial.params, names)}${part === 'training' ? ' (training)' : ''}`,
    ...(part === 'validation' && { id: keyOf(trial), mark: trial === best ? 'best' : undefined }),
  });
  const models = [...new Set(trials.map(({ params }) => params.model))];
  const series = models.map(
    (model, at): ScatterSeries => ({
      name: models.length > 1 ? MODELS[model].label : 'Validation',
      colour: at % GREY,
      points: trials.filter(({ params }) => params.model === model).map((trial) => dotOf(trial, 'validation')),
    }),
  );
  if (training && trials.some((trial) => trial.training)) {
    series.push({ name: 'Training', colour: GREY, points: trials.map((trial) => dotOf(trial, 'training')) });
  }
  return (
    <ScatterChart
      {...{ title, x, series, onSelect }}
      description={`${describeDirection(measure)} Each dot is a trial, and their other settings differ too.`}
      y={scoreAxis(view)}
      references={referencesOf(view)}
      selected={focus && keyOf(focus)}
    />
  );
}
