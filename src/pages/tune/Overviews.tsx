import type { ReactNode } from 'react';
import { formatNumber, formatScore } from '../../core/format.ts';
import { describeDirection, measureLabel } from '../../core/metrics/measure.ts';
import { describeParams } from '../../core/models/describe.ts';
import { MODELS } from '../../core/models/settings.ts';
import { type Dimension, swingsAround, varyingIn } from '../../core/search/findings.ts';
import { bestTrial, type Trial, trialLoss } from '../../core/search/trial.ts';
import { BarChart } from '../../ui/charts/BarChart.tsx';
import { GREY } from '../../ui/charts/colours.ts';
import { ScatterChart, type ScatterPoint } from '../../ui/charts/ScatterChart.tsx';
import {
  describeTrial,
  focusOf,
  keyOf,
  labelOf,
  referencesOf,
  scoreAxis,
  type TrialViewProps,
  valueLabel,
  valuesOf,
} from './plot-data.ts';

/** How far each parameter of a grid moves the score. */
export function WhatMatters(view: TrialViewProps): ReactNode {
  const { trials, measure, k } = view;
  const { focus } = focusOf(view);
  const swings = focus ? swingsAround(trials, focus, measure) : [];
  const most = swings[0]?.swing > 0 ? ` Spend your trials on ${labelOf(swings[0].name).toLowerCase()}.` : '';
  return (
    <BarChart
      title="What matters most"
      description={`How far the score moves along each list, with the other settings as in the ringed trial, and without collapsed trials.${most}`}
      category="Setting"
      value={{
        label: `Span of ${measureLabel(measure, k)}`,
        format: (swing) => formatScore(swing),
        formatTick: formatNumber,
      }}
      horizontal
      height={200}
      bars={swings.map(({ name, swing }) => ({ label: labelOf(name), value: swing }))}
    />
  );
}

/** The trials in the order in which they were tried, under the line of the best so far. */
export function SearchHistory(view: TrialViewProps): ReactNode {
  const { trials, measure, onSelect } = view;
  const { best, focus } = focusOf(view);
  const names = varyingIn(trials);
  const steps: ScatterPoint[] = [];
  let leader: Trial | undefined;
  const dots = trials.map((trial, at): ScatterPoint & { dropped?: true } => {
    leader = bestTrial(leader ? [leader, trial] : [trial], measure);
    steps.push({ x: at + 1, y: leader?.validation[measure] ?? Number.NaN });
    return {
      x: at + 1,
      y: trial.validation[measure] ?? Number.NaN,
      id: keyOf(trial),
      label: describeParams(trial.params, names),
      mark: trial === best ? 'best' : undefined,
      dropped: trial.dropped,
    };
  });
  const series = [
    { name: 'A trial', colour: 0, points: dots.filter(({ dropped }) => !dropped) },
    { name: 'Dropped early', colour: GREY, points: dots.filter(({ dropped }) => dropped) },
    { name: 'Best so far', colour: 1, points: steps, joined: true, bare: true },
  ];
  return (
    <ScatterChart
      title="Progress of the search"
      description={`${describeDirection(measure)} Once the line stays level, more trials are unlikely to pay.`}
      x={{ label: 'Trial', whole: true }}
      y={scoreAxis(view)}
      series={series.filter(({ points }) => points.length > 0)}
      references={referencesOf(view)}
      selected={focus && keyOf(focus)}
      onSelect={onSelect}
    />
  );
}

/** The best trial of each model, or of each value of a parameter that is no number. */
export function BestOfEach({ name, ...view }: TrialViewProps & { name: Dimension }): ReactNode {
  const { trials, measure } = view;
  const winners = valuesOf(trials, name)
    .flatMap((value) =>
      value === undefined
        ? []
        : (bestTrial(
            trials.filter(({ params }) => params[name] === value),
            measure,
          ) ?? []),
    )
    .sort((a, b) => trialLoss(a, measure) - trialLoss(b, measure));
  return (
    <BarChart
      title={name === 'model' ? 'The best of each model' : `The best for each choice of ${labelOf(name).toLowerCase()}`}
      description={`${describeDirection(measure)} Whiskers are 95% intervals. Choose a trial for its paired test against the winner.`}
      category={labelOf(name)}
      value={{ label: scoreAxis(view).label, format: (score) => formatScore(score, 3) }}
      horizontal
      dots
      references={referencesOf(view)}
      bars={winners.map(({ params, validation }) => ({
        label: valueLabel(params[name]),
        value: validation[measure],
        low: validation.intervals[measure]?.[0],
        high: validation.intervals[measure]?.[1],
        colour: MODELS[params.model].baseline ? GREY : 0,
        detail: describeTrial(params),
      }))}
    />
  );
}
