import { Activity, Check, LockOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { countOf, formatScore } from '../../core/format.ts';
import type { MeasureName } from '../../core/metrics/registry.ts';
import { OUTDATED_WARNING } from '../../core/run/warnings.ts';
import type { SweepContext } from '../../core/search/engine.ts';
import { compareTrials } from '../../core/search/findings.ts';
import { type Trial, trialKey } from '../../core/search/trial.ts';
import { heldOutBy } from '../../core/splits/registry.ts';
import { activateTrial, openInTrain, scoreOnTest, useChosenTask } from '../../state/tune/actions.ts';
import { chooseTrial, type Sweep, useTune } from '../../state/tune/sweep.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { Card } from '../../ui/Layout.tsx';
import { describeDates, describeRounds } from '../../wording/evaluation.ts';
import { TaskStatus } from '../shared/TaskStatus.tsx';
import { describeTrial, keyOf } from './plot-data.ts';
import { ScoreStats } from './ScoreStats.tsx';

interface ChosenProps {
  experiment: Sweep;
  context: SweepContext;
  trial: Trial;
  best?: Trial;
}

/** The winner, or the trial that was chosen in its place, and what can be done with it. */
export function ChosenTrial({ experiment, context, trial, best }: ChosenProps): ReactNode {
  const complete = useTune(({ status }) => status === 'complete');
  const task = useChosenTask();
  const { measure, baselines } = context;
  const { params } = trial;
  const role = trial !== best ? 'Chosen' : complete ? 'Winner' : 'Best so far';
  const actions = (
    <>
      {best && trial !== best && (
        <Button compact variant="ghost" onClick={() => chooseTrial(null)}>
          Back to the winner
        </Button>
      )}
      <Button compact icon={Activity} onClick={() => openInTrain(experiment, params)}>
        Open in Train
      </Button>
      <Button
        compact
        variant="primary"
        icon={Check}
        disabled={Boolean(trial.error)}
        onClick={() => activateTrial(params, experiment.seed)}
      >
        Use this model
      </Button>
    </>
  );
  return (
    <Card
      title={`${role}: ${describeTrial(params)}`}
      description={best && trial !== best && verdictOn(trial, best, measure)}
      actions={actions}
    >
      {trial.error ? (
        <Callout tone="danger" title="This trial failed">
          {trial.error}
        </Callout>
      ) : (
        <>
          <ScoreStats
            part="Validation"
            scores={trial.validation}
            measure={measure}
            k={experiment.evaluation.k}
            baselines={baselines}
            notes={describeRounds(context.dates)}
          />
          <SealedTest experiment={experiment} context={context} trial={trial} />
        </>
      )}
      <TaskStatus task={task} />
    </Card>
  );
}

function verdictOn(trial: Trial, best: Trial, measure: MeasureName): string | null {
  const comparison = compareTrials(trial, best, measure);
  if (!comparison) return null;
  const verdict = comparison.differs ? 'more than chance would explain' : 'which is within noise';
  return `It is ${formatScore(Math.abs(comparison.difference))} behind the winner on the same rows, ${verdict}.`;
}

function SealedTest({ experiment, context, trial }: ChosenProps): ReactNode {
  const result = useTune(({ tests }) => tests.find(({ params }) => trialKey(params) === keyOf(trial)));
  const looks = useTune((state) => state.looks);
  const busy = useChosenTask(({ progress }) => progress !== null);
  const { split, evaluation } = experiment;
  if (!heldOutBy(split).test) {
    return (
      <p className="muted small tune-test">
        This split has no test part, and a winner’s validation score flatters it a little.
      </p>
    );
  }
  const counted = `${countOf(looks, 'look')} at this test set so far.`;
  const advice =
    looks > 0
      ? 'Choosing among models by their test scores makes the winner’s too good.'
      : 'Look once, when you have chosen.';
  return (
    <div className="stack tight tune-test">
      {result && (
        <ScoreStats
          part="Test"
          scores={result.test}
          measure={context.measure}
          k={evaluation.k}
          baselines={result.baselines}
          notes={result.outdated ? [OUTDATED_WARNING] : describeDates(result)}
        />
      )}
      {result?.warnings
        .filter((text) => !context.warnings.includes(text))
        .map((text) => (
          <Callout key={text} tone="warning">
            {text}
          </Callout>
        ))}
      <div className="row spread">
        <p className="muted small" role="status">
          {looks === 0 ? 'The test set is sealed: no trial has seen it.' : counted} {(!result || looks > 1) && advice}
        </p>
        {(!result || result.outdated) && (
          <Button compact icon={LockOpen} disabled={busy} onClick={() => scoreOnTest(trial.params, context.measure)}>
            Score on the test set
          </Button>
        )}
      </div>
    </div>
  );
}
