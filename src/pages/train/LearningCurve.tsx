import type { ReactNode } from 'react';
import { formatScore } from '../../core/format.ts';
import { measureLabel } from '../../core/metrics/measure.ts';
import type { MeasureName } from '../../core/metrics/registry.ts';
import { needsLists } from '../../core/metrics/registry.ts';
import type { ModelName } from '../../core/models/registry.ts';
import { MODELS } from '../../core/models/settings.ts';
import { bestPoint, type CurvePoint } from '../../core/run/curve.ts';
import type { Axis } from '../../ui/charts/axis.ts';
import { GREY } from '../../ui/charts/colours.ts';
import { LineChart, type LineSeries } from '../../ui/charts/LineChart.tsx';

export interface OtherCurve {
  name: string;
  points: readonly CurvePoint[];
  /** A place in the palette. Without one it is a grey shadow, left out of the legend. */
  colour?: number;
}

interface CurveProps {
  points: readonly CurvePoint[];
  /** How many iterations there will be, which keeps the axis still while the curve grows. */
  steps: number;
  height?: number;
}

interface LearningCurveProps extends CurveProps {
  measure: MeasureName;
  /** The length of a list, for a ranking measure. */
  k?: number;
  baselines?: readonly { baseline: ModelName; score: number }[];
  others?: readonly OtherCurve[];
}

const [VALIDATION, TRAINING, PENALTY] = [0, 1, 2];

function iterationAxis(steps: number): Axis {
  const margin = Math.max(1, steps - 1) * 0.03;
  return { label: 'Iteration', whole: true, min: 1 - margin, max: steps + margin };
}

/**
 * The baselines frame an error's axis, so that it holds still as a slider moves and the first wild iterations do not
 * flatten it. It gives way only to a model that ends outside that frame.
 */
function errorFrame(levels: number[], curves: readonly (readonly CurvePoint[])[], ends: number[]): Partial<Axis> {
  const highest = Math.max(...levels, ...ends.map((end) => end / 1.1));
  if (levels.length === 0 || highest <= 0) return {};
  let lowest = Math.min(...levels) * 0.55;
  for (const { train, validation } of curves.flat())
    lowest = Math.min(lowest, (train ?? lowest) * 0.9, (validation ?? lowest) * 0.9);
  return { min: lowest, max: highest * 1.2 };
}

/** Training and validation scores by iteration, with the gap between them shaded and the baselines drawn in. */
export function LearningCurve({
  points,
  steps,
  measure,
  k = 10,
  baselines = [],
  others = [],
  height,
}: LearningCurveProps): ReactNode {
  const ranking = needsLists(measure);
  const best = points.length > 1 ? bestPoint(points, measure) : undefined;
  const validated = points.length === 0 || points[0].validation !== null;
  const line = (curve: readonly CurvePoint[], part: 'train' | 'validation'): LineSeries['points'] =>
    curve.map((point) => ({
      x: point.iteration,
      y: point[part],
      mark: point === best && part === 'validation' ? 'Best' : undefined,
    }));
  const gap = points.flatMap(({ iteration, train, validation }) => {
    if (train === null || validation === null) return [];
    const measured = iteration === points.length && iteration > steps / 4;
    return {
      x: iteration,
      y: null,
      low: train,
      high: validation,
      mark: measured ? `Gap ${formatScore(validation - train, 2)}` : undefined,
    };
  });
  const series: LineSeries[] = [
    ...others.flatMap(({ name, points: curve, colour }) => [
      { name, points: line(curve, 'validation'), colour: colour ?? GREY, faint: true, unlisted: colour === undefined },
      {
        name: `${name} (training)`,
        points: line(curve, 'train'),
        colour: colour ?? GREY,
        faint: true,
        dashed: true,
        unlisted: true,
      },
    ]),
    ...(validated ? [{ name: 'Validation (unseen)', points: line(points, 'validation'), colour: VALIDATION }] : []),
    { name: 'Training (seen)', points: line(points, 'train'), colour: TRAINING, dashed: true },
    ...(validated && !ranking ? [{ name: 'The gap', points: gap, colour: TRAINING, band: true }] : []),
  ];
  const curves = [points, ...others.map((other) => other.points)];
  const ends = (points.length >= steps ? curves : curves.slice(1)).map((curve) => curve.at(-1)?.validation ?? 0);
  const frame = ranking
    ? { min: 0 }
    : errorFrame(
        baselines.map(({ score }) => score),
        curves,
        ends,
      );
  return (
    <LineChart
      title="Learning curve"
      description={
        ranking
          ? 'Higher is better. Only the validation line counts: finding the items that it trained on is easy. Dotted lines are baselines to beat.'
          : 'Lower is better. Only the validation line counts: when training falls and validation does not follow, the model is memorising. Dotted lines are baselines to beat.'
      }
      height={height}
      x={iterationAxis(Math.max(steps, ...curves.map((curve) => curve.length)))}
      y={{ label: measureLabel(measure, k), ...frame }}
      series={series}
      references={baselines.map(({ baseline, score }) => ({ label: MODELS[baseline].label, value: score }))}
    />
  );
}

const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });

/** What ALS minimises, split into its two parts. */
export function ObjectiveCurve({ points, steps, height }: CurveProps): ReactNode {
  const line = (part: (objective: { fit: number; penalty: number }) => number): LineSeries['points'] =>
    points.map(({ iteration, objective }) => ({ x: iteration, y: objective ? part(objective) : null }));
  return (
    <LineChart
      title="The objective"
      description="What training minimises: its squared error on the training data (fit), plus lambda times the size of the factors (penalty)."
      height={height}
      x={iterationAxis(steps)}
      y={{ label: 'Objective', min: 0, format: (value) => (value < 1e15 ? compact.format(value) : formatScore(value)) }}
      series={[
        { name: 'Total', points: line(({ fit, penalty }) => fit + penalty), colour: GREY },
        { name: 'Fit', points: line(({ fit }) => fit), colour: TRAINING, dashed: true },
        { name: 'Penalty', points: line(({ penalty }) => penalty), colour: PENALTY },
      ]}
    />
  );
}
