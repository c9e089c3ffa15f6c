import { LockOpen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { formatCount, formatPercent, formatScore } from '../../../core/format.ts';
import { measureLabel } from '../../../core/metrics/measure.ts';
import { MEASURES, needsLists } from '../../../core/metrics/registry.ts';
import type { Found } from '../../../core/metrics/scores.ts';
import { MODELS } from '../../../core/models/settings.ts';
import { seededRun } from '../../../lessons/engine/session.ts';
import { Button } from '../../../ui/Button.tsx';
import { Callout } from '../../../ui/Callout.tsx';
import { type Bar, BarChart } from '../../../ui/charts/BarChart.tsx';
import { Stats } from '../../../ui/Layout.tsx';
import { useLesson } from '../lesson/context.ts';
import { Result } from '../Waiting.tsx';
import { BASELINE_COLOUR, baselinesOf, scoresOn, useMeasured, type ViewProps } from './view.ts';

function ScoreChart({
  title,
  label,
  help,
  bars,
}: {
  title: string;
  label: string;
  help: string;
  bars: Bar[];
}): ReactNode {
  return (
    <BarChart
      horizontal
      dots
      title={title}
      description={help}
      category="Model"
      value={{ label, format: formatScore }}
      bars={bars}
    />
  );
}

const foundStat = (label: string, { found, relevant }: Found) => ({
  label,
  value: formatCount(found),
  note: `Of ${formatCount(relevant)} in the validation part`,
});

export function ScoresView({ lab, run }: ViewProps): ReactNode {
  // A curve or a comparison in the same lab already shows what to measure the model by.
  const charted = lab.compare.length === 0 && !lab.show.includes('curve');
  const measured = useMeasured(run, async (measure, job) => {
    const error = await measure('error', run, job);
    const validation = await scoresOn('validation', error.measure, run, measure, job);
    return { ...error, validation, run, baselines: charted ? await baselinesOf(error.measure, run, measure, job) : [] };
  });
  return (
    <Result of={measured}>
      {({ measure, train, validation, warnings, baselines, figures, run: { experiment } }) => {
        const { k } = experiment.evaluation;
        const label = measureLabel(measure, k);
        const own = {
          label: `Validation ${label}`,
          value: formatScore(validation[measure]),
          note: 'On ratings that it never saw',
        };
        const items = validation.hits
          ? [
              own,
              foundStat('Repeats found', validation.hits.repeat),
              foundStat('First times found', validation.hits.firstTime),
            ]
          : needsLists(measure)
            ? [
                own,
                ...(measure === 'precision'
                  ? []
                  : [
                      {
                        label: measureLabel('precision', k),
                        value: formatScore(validation.precision),
                        note: 'The share of a list that is a hit',
                      },
                    ]),
                {
                  label: 'Coverage',
                  value: validation.coverage === null ? '–' : formatPercent(validation.coverage),
                  note: 'Of the items appear in a list',
                },
              ]
            : [
                {
                  label: `Training ${label}`,
                  value: formatScore(train[measure]),
                  note: 'On the ratings that it learnt from',
                },
                own,
                {
                  label: 'Cold rows',
                  value: formatCount(validation.cold),
                  note: `Of ${formatCount(figures.get('counts.validation') ?? 0)} for validation`,
                },
              ];
        const bars = [
          { label: 'This model', value: validation[measure] },
          ...baselines.map(({ model, value }) => ({ label: MODELS[model].label, value, colour: BASELINE_COLOUR })),
        ];
        return (
          <>
            <Stats items={items} />
            {warnings.map((warning) => (
              <Callout key={warning} tone="warning">
                {warning}
              </Callout>
            ))}
            {baselines.length > 0 && (
              <ScoreChart
                title="Against the baselines"
                label={`Validation ${label}`}
                help={MEASURES[measure].help}
                bars={bars}
              />
            )}
          </>
        );
      }}
    </Result>
  );
}

/** Other runs of the lesson side by side, by the measure of this lab; and its own model, if that can be changed. */
export function CompareView({ lab, run }: ViewProps): ReactNode {
  const { lesson, seed } = useLesson().session;
  const others = lab.compare.flatMap(({ run: name, label }) => {
    const other = lesson.runs.get(name);
    return other ? [{ label, run: seededRun(other, seed), colour: lab.controls.length > 0 ? BASELINE_COLOUR : 0 }] : [];
  });
  const rows = lab.controls.length > 0 ? [{ label: 'This model', run, colour: 0 }, ...others] : others;
  const measured = useMeasured(rows, async (measure, job) => {
    const { measure: name } = await measure('error', rows[0].run, job);
    const bars: Bar[] = [];
    for (const { label, colour, run: one } of rows) {
      bars.push({ label, colour, value: (await scoresOn('validation', name, one, measure, job))[name] });
    }
    return { name, bars };
  });
  return (
    <Result of={measured}>
      {({ name, bars }) => (
        <ScoreChart
          title="Side by side"
          label={`Validation ${measureLabel(name, run.experiment.evaluation.k)}`}
          help={MEASURES[name].help}
          bars={bars}
        />
      )}
    </Result>
  );
}

/** The test set stays sealed until asked for, and is sealed again by any change. */
export function TestView({ run }: ViewProps): ReactNode {
  const [openedFor, setOpenedFor] = useState('');
  const settings = JSON.stringify(run);
  if (openedFor === settings) return <TestScore run={run} />;
  return (
    <div className="row">
      <Button icon={LockOpen} onClick={() => setOpenedFor(settings)}>
        Open the test set
      </Button>
      <span className="muted small">Do this once, when you have chosen.</span>
    </div>
  );
}

function TestScore({ run }: Pick<ViewProps, 'run'>): ReactNode {
  const measured = useMeasured(run, async (measure, job) => {
    if (run.experiment.search) {
      const { measure: name, figures } = await measure('sweep', run, job);
      return { name, score: figures.get('best.test') };
    }
    const { measure: name } = await measure('error', run, job);
    return { name, score: (await scoresOn('test', name, run, measure, job))[name] };
  });
  return (
    <Result of={measured}>
      {({ name, score }) => (
        <Stats
          items={[
            {
              label: `Test ${measureLabel(name, run.experiment.evaluation.k)}`,
              value: formatScore(score),
              note: 'On ratings that played no part in any choice',
            },
          ]}
        />
      )}
    </Result>
  );
}
