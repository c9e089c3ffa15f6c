import { type ReactNode, useState } from 'react';
import type { MeasureName, SweptParam } from '../../core/experiment/experiment.ts';
import { measureLabel } from '../../core/metrics/measure.ts';
import { type Dimension, describeParams, varyingIn } from '../../core/search/findings.ts';
import { bestTrial, type Trial } from '../../core/search/trial.ts';
import { GREY } from '../../ui/charts/colours.ts';
import { LineChart, type LinePoint, type LineSeries } from '../../ui/charts/LineChart.tsx';
import { Segmented } from '../../ui/Field.tsx';
import {
  directionOf,
  focusOf,
  keyOf,
  labelOf,
  parameterAxis,
  referencesOf,
  scoreAxis,
  sliceAt,
  type TrialViewProps,
  valuesOf,
} from './plot-data.ts';
import { TrialDots } from './TrialDots.tsx';

interface TrialCurvesProps extends TrialViewProps {
  against: SweptParam;
  /** Draws the training scores beside the validation scores. */
  training?: boolean;
  height?: number;
}

/** With more lines than this, only the chosen trial's is bold and has its training line and its band. */
const MOST_PLAIN_LINES = 6;

/** The measure against one parameter, with a line for each value of a second. */
export function TrialCurves({ against, training = true, height = 360, ...view }: TrialCurvesProps): ReactNode {
  const [asked, setAsked] = useState<Dimension>();
  const { measure, k, onSelect } = view;
  const trials = view.trials.filter(({ params }) => params[against] !== undefined);
  const { best, focus } = focusOf(view);
  const title = `${measureLabel(measure, k)} against ${against}`;
  const x = parameterAxis(against, trials);
  if (view.scattered) {
    return <TrialDots {...view} title={title} x={x} xOf={({ params }) => params[against]} training={training} />;
  }

  const others = varyingIn(trials).filter((name) => name !== against);
  const second = others.find((name) => name === asked) ?? others.at(0);
  const { slice, held } = sliceAt(trials, focus, [against, second]);
  const groups = second
    ? valuesOf(slice, second).map((value) => slice.filter(({ params }) => params[second] === value))
    : [slice];
  const crowded = groups.length > MOST_PLAIN_LINES;
  const series = groups.flatMap((group, at): LineSeries[] => {
    const line = group.toSorted((a, b) => (a.params[against] ?? 0) - (b.params[against] ?? 0));
    const faint = crowded && !(focus && group.includes(focus));
    const name = second ? describeParams(line[0].params, [second]) : 'Validation';
    const colour = at % GREY;
    const pointOf = (trial: Trial): LinePoint => ({
      x: trial.params[against] ?? 0,
      y: trial.validation[measure],
      id: keyOf(trial),
    });
    const validation = line.map((trial) => ({
      ...pointOf(trial),
      ...(!faint && spreadOf(trial, measure)),
      mark: trial === best ? 'best' : undefined,
    }));
    const trained = line.map((trial) => ({ ...pointOf(trial), y: trial.training?.[measure] ?? null }));
    const lines: LineSeries[] = [{ name, colour, faint, points: validation }];
    if (training && !faint && trained.some(({ y }) => y !== null)) {
      const own = second ? { name: `${name}, training`, unlisted: true, faint: !crowded } : { name: 'Training' };
      lines.push({ ...own, colour, dashed: true, points: trained });
    }
    return lines;
  });

  const leader = bestTrial(slice, measure);
  const description = [
    directionOf(measure),
    leader && ` Here ${describeParams(leader.params, second ? [against, second] : [against])} does best.`,
    series.some(({ dashed }) => dashed) && ' Dashed lines are training: a wide gap to validation is overfitting.',
    slice.some(({ folds }) => folds) && ' Bands span the folds.',
    held,
  ];
  const controls = second && others.length > 1 && (
    <div className="tune-lines">
      <Segmented<Dimension>
        label="A line for each"
        value={second}
        options={others.map((value) => ({ value, label: labelOf(value) }))}
        onChange={setAsked}
      />
    </div>
  );
  return (
    <LineChart
      {...{ title, x, series, controls, onSelect }}
      description={description.filter(Boolean).join('')}
      height={height}
      y={scoreAxis(view)}
      references={referencesOf(view)}
      selected={focus && keyOf(focus)}
    />
  );
}

function spreadOf({ folds }: Trial, measure: MeasureName): Pick<LinePoint, 'low' | 'high'> {
  const scores = folds?.flatMap((fold) => fold[measure] ?? []) ?? [];
  return scores.length > 1 ? { low: Math.min(...scores), high: Math.max(...scores) } : {};
}
