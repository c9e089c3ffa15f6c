import { type ReactNode, useState } from 'react';
import { describeDirection, measureLabel } from '../../core/metrics/measure.ts';
import type { MeasureName } from '../../core/metrics/registry.ts';
import { describeParams } from '../../core/models/describe.ts';
import type { ParamName } from '../../core/models/settings.ts';
import { type Dimension, varyingIn } from '../../core/search/findings.ts';
import { bestTrial, type Trial } from '../../core/search/trial.ts';
import { gradedColour } from '../../ui/charts/colours.ts';
import { LineChart, type LinePoint, type LineSeries } from '../../ui/charts/LineChart.tsx';
import { Segmented } from '../../ui/Field.tsx';
import {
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
  against: ParamName;
  /** Draws the training scores beside the validation scores. */
  training?: boolean;
  height?: number;
}

/** With more lines than this, their colours are graded, and only the chosen trial's is bold and has its band. */
const MAX_PLAIN_LINES = 6;

/** The measure against one parameter, with a line for each value of a second. */
export function TrialCurves({ against, training = true, height = 300, ...view }: TrialCurvesProps): ReactNode {
  const [asked, setAsked] = useState<Dimension>();
  const { measure, k, onSelect } = view;
  const trials = view.trials.filter(({ params }) => params[against] !== undefined);
  const { best, focus } = focusOf(view);
  const title = `${measureLabel(measure, k)} against ${labelOf(against).toLowerCase()}`;
  const x = parameterAxis(against, trials);
  if (view.scattered) {
    return (
      <TrialDots {...view} title={title} x={x} xOf={({ params }) => Number(params[against])} training={training} />
    );
  }

  const others = varyingIn(trials).filter((name) => name !== against);
  const second = others.find((name) => name === asked) ?? others.at(0);
  const { slice, held } = sliceAt(trials, focus, [against, second]);
  const groups = second
    ? valuesOf(slice, second).map((value) => slice.filter(({ params }) => params[second] === value))
    : [slice];
  const crowded = groups.length > MAX_PLAIN_LINES;
  const pointOf = (trial: Trial, part: 'validation' | 'training'): LinePoint => ({
    x: Number(trial.params[against]),
    y: trial[part]?.[measure] ?? null,
    id: keyOf(trial),
  });
  const lines = groups.map((group, at) => ({
    trials: group.toSorted((a, b) => Number(a.params[against]) - Number(b.params[against])),
    name: second ? describeParams(group[0].params, [second]) : 'Validation',
    colour: crowded ? gradedColour(at / (groups.length - 1)) : at,
    faint: crowded && !(focus && group.includes(focus)),
  }));
  const validation = lines.map(
    ({ trials: along, ...line }): LineSeries => ({
      ...line,
      points: along.map((trial) => ({
        ...pointOf(trial, 'validation'),
        ...(!line.faint && spreadOf(trial, measure)),
        mark: trial === best ? 'best' : undefined,
      })),
    }),
  );
  const trained = (training && slice.some((trial) => trial.training) ? lines : []).map(
    ({ trials: along, ...line }): LineSeries => ({
      ...line,
      ...(second ? { name: `${line.name}, training`, unlisted: true } : { name: 'Training', colour: 1 }),
      dashed: true,
      points: along.map((trial) => pointOf(trial, 'training')),
    }),
  );
  // Training scores lie far from validation's, so on one axis they would press several lines into one.
  const apart = lines.length > 1 && trained.length > 0;
  const y = scoreAxis(view);
  const shadows = validation.map((line) => ({
    ...line,
    faint: true,
    points: line.points.map(({ x, y }) => ({ x, y })),
  }));

  const leader = bestTrial(slice, measure);
  const description = [
    describeDirection(measure),
    leader && ` Here ${describeParams(leader.params, second ? [against, second] : [against])} does best.`,
    held,
    slice.some(({ folds }) => folds) && ' Bands span the folds.',
    trained.length > 0 &&
      (apart
        ? ' The second plot adds training, dashed: where it gains and validation does not, the model overfits.'
        : ' Where training gains and validation does not, the model overfits.'),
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
      {...{ title, x, controls, onSelect }}
      series={apart ? validation : [...validation, ...trained]}
      beside={apart ? { y: { ...y, label: `${y.label}, with training` }, series: [...shadows, ...trained] } : undefined}
      description={description.filter(Boolean).join('')}
      height={height}
      y={apart ? { ...y, label: `Validation ${y.label}` } : y}
      references={referencesOf(view)}
      selected={focus && keyOf(focus)}
    />
  );
}

function spreadOf({ folds }: Trial, measure: MeasureName): Pick<LinePoint, 'low' | 'high'> {
  const scores = folds?.flatMap((fold) => fold[measure] ?? []) ?? [];
  return scores.length > 1 ? { low: Math.min(...scores), high: Math.max(...scores) } : {};
}
