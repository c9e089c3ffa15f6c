import { ArrowDown, Pause, Play, RotateCcw, Wand2 } from 'lucide-react';
import { type ReactNode, useEffect, useMemo } from 'react';
import type { DatasetSummary } from '../../core/data/summary.ts';
import { messageOf } from '../../core/errors.ts';
import { countOf, formatCount, formatSeconds } from '../../core/format.ts';
import { measureFor, measureLabel } from '../../core/metrics/measure.ts';
import { needsLists } from '../../core/metrics/registry.ts';
import { estimateSeconds } from '../../core/search/cost.ts';
import { modelsOf, plannedTrials } from '../../core/search/space.ts';
import type { Trial } from '../../core/search/trial.ts';
import { sweepWith } from '../../state/tune/actions.ts';
import { cancelSweep, pauseSweep, retryFailedTrials, type Sweep, startSweep, useTune } from '../../state/tune/sweep.ts';
import { announce } from '../../ui/announce.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { Card } from '../../ui/Layout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';
import { coreCount } from '../../workers/browser/spawn.ts';

type Plan = { problem: string } | { problem?: undefined; total?: number; seconds: number };

function planOf(experiment: Sweep, summary: DatasetSummary, finished: Trial[], ranking: boolean): Plan {
  try {
    const seconds = estimateSeconds(summary, experiment, { finished, ranking, cores: coreCount() });
    return { total: plannedTrials(experiment)?.length, seconds };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

const roughly = (seconds: number): string =>
  seconds < 1.5
    ? 'a second or so'
    : `about ${formatSeconds(Number(seconds.toPrecision(seconds < 10 ? 1 : 2)))
        .replace(/\.0 | 0 s$/, ' ')
        .trim()}`;

/** On a narrow screen they stand under all the results. */
const showSettings = (): void => document.querySelector('.tune-settings')?.scrollIntoView();

/** How much there is to do, how far it has come, and the buttons that start and stop it. */
export function RunPanel({ experiment, summary }: { experiment: Sweep; summary: DatasetSummary }): ReactNode {
  const { status, progress, error, trials } = useTune();
  const { strategy, folds } = experiment.search;
  const measure = measureFor(experiment.evaluation, summary, modelsOf(experiment));
  const plan = useMemo(
    () => planOf(experiment, summary, trials, needsLists(measure)),
    [experiment, summary, trials, measure],
  );
  useEffect(
    () =>
      useTune.subscribe((now, before) => {
        if (now.status === 'complete' && before.status === 'running') announce('The sweep has finished.');
      }),
    [],
  );
  if (plan.problem !== undefined) {
    return (
      <Callout tone="danger" title="This sweep cannot run">
        {plan.problem}
      </Callout>
    );
  }

  const isRunning = status === 'running' || status === 'pausing';
  const done = trials.length;
  const count =
    plan.total === undefined ? countOf(done, 'trial') : `${formatCount(done)} of ${countOf(plan.total, 'trial')}`;
  const heading =
    done === 0 && !isRunning
      ? plan.total === undefined
        ? 'Auto-tune picks its own trials'
        : `${countOf(plan.total, 'trial')} to run`
      : `${count} done${status === 'paused' ? ', paused' : ''}`;
  const scoring = `Scored by ${measureLabel(measure, experiment.evaluation.k)} on ${folds ? `${folds} folds` : 'the validation part'}.`;
  const time =
    status === 'complete'
      ? 'The sweep has finished.'
      : `${done > 0 ? 'The rest will' : 'It will'} take ${roughly(plan.seconds)}.`;
  const failed = trials.some((trial) => trial.error);
  const actions = (
    <>
      {status !== 'complete' && (
        <Button
          variant="primary"
          icon={isRunning ? Pause : Play}
          disabled={status === 'pausing'}
          onClick={isRunning ? pauseSweep : startSweep}
        >
          {isRunning ? 'Pause' : done > 0 || status === 'paused' ? 'Resume' : 'Start sweep'}
        </Button>
      )}
      {!isRunning && failed && (
        <Button icon={RotateCcw} onClick={retryFailedTrials}>
          Retry failed trials
        </Button>
      )}
      {!isRunning && strategy !== 'auto' && (
        <Button
          icon={Wand2}
          onClick={() =>
            sweepWith({ search: { strategy: 'auto', space: { model: experiment.search.space.model }, folds } })
          }
        >
          Auto-tune
        </Button>
      )}
      {done > 0 && (
        <Button className="tune-to-settings" icon={ArrowDown} onClick={showSettings}>
          Settings
        </Button>
      )}
    </>
  );
  return (
    <Card title={heading} description={`${time} ${scoring}`} actions={actions}>
      {progress && (
        <ProgressBar
          progress={status === 'pausing' ? { ...progress, label: 'Finishing the trials under way' } : progress}
          onCancel={cancelSweep}
        />
      )}
      {error && <Callout tone="danger">{error}</Callout>}
    </Card>
  );
}
