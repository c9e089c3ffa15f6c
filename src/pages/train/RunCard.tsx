import { Pause, Pin, Play, RotateCcw, StepForward, X } from 'lucide-react';
import { type ComponentProps, memo, type ReactNode } from 'react';
import { describeSettings } from '../../core/models/describe.ts';
import { sessionKey } from '../../state/train/request.ts';
import {
  cancel,
  isCurrent,
  isFinished,
  isPlaying,
  keptIteration,
  pause,
  pin,
  play,
  reset,
  step,
  stoppedEarly,
  type TrainingRun,
  unpin,
  useTrain,
} from '../../state/train/train.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { Card } from '../../ui/Layout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';
import { LearningCurve, type OtherCurve } from './LearningCurve.tsx';
import { baselinesOf, Verdict } from './Reading.tsx';

/** Training and validation take the first two colours. */
const FIRST_PIN_COLOUR = 2;

/** A new run's first point is moments away, so the old curve stays until then: an empty chart would only delay it. */
const SteadyCurve = memo(
  ({ waiting: _, ...props }: ComponentProps<typeof LearningCurve> & { waiting: boolean }) => (
    <LearningCurve {...props} />
  ),
  (_, next) => next.waiting,
);

function statusOf(run: TrainingRun, playing: boolean): string {
  const done = run.points.length;
  if (stoppedEarly(run)) return `Stopped early, keeping iteration ${keptIteration(run)}`;
  if (done === 0 && !playing) return 'Press Play or Step';
  return `${isFinished(run) ? 'Finished' : playing ? 'Training' : 'Paused'}: ${done} of ${run.steps}`;
}

export function RunCard({ run }: { run: TrainingRun }): ReactNode {
  const state = useTrain();
  const { result, progress, error } = state;
  const { request, points } = run;
  const playing = isPlaying(state);
  const pinned = state.pinned.filter((other) => other.request.measure === request.measure);
  const nameOf = (other: TrainingRun): string =>
    `${state.pinned.indexOf(other) + 1}: ${describeSettings(other.request.model)}${sessionKey(other.request) === sessionKey(request) ? '' : ', scored differently'}`;
  const others: OtherCurve[] = pinned.map((other, at) => ({
    name: nameOf(other),
    points: other.points,
    colour: FIRST_PIN_COLOUR + at,
  }));
  if (playing && result && result.request !== request && result.request.measure === request.measure) {
    others.push({ name: 'The run before', points: result.points.slice(0, run.steps) });
  }
  return (
    <Card className="train-run">
      <div className="row spread no-print">
        <div className="row">
          <Button
            variant="primary"
            className="train-play"
            icon={playing ? Pause : Play}
            onClick={playing ? pause : play}
          >
            {playing ? 'Pause' : 'Play'}
          </Button>
          <Button icon={StepForward} className="train-key" onClick={step}>
            <span>Step</span>
          </Button>
          <Button icon={RotateCcw} className="train-key" onClick={reset}>
            <span>Reset</span>
          </Button>
          <Button
            icon={Pin}
            className="train-key"
            title="Keep this curve to compare with"
            disabled={points.length === 0 || pinned.some((other) => other.points === points)}
            onClick={pin}
          >
            <span>Pin</span>
          </Button>
        </div>
        <div className="row train-status">
          <span className="small muted numeric" data-testid="run-status">
            {statusOf(run, playing)}
          </span>
          {result && isCurrent(state) && <Verdict result={result} />}
        </div>
      </div>
      {error && (
        <Callout tone="danger" title="This model could not be trained">
          {error}
        </Callout>
      )}
      <SteadyCurve
        waiting={playing && points.length === 0 && !progress}
        points={points}
        steps={run.steps}
        measure={request.measure}
        k={request.protocol.evaluation.k}
        baselines={baselinesOf(run)}
        others={others}
        height={320}
      />
      {progress && <ProgressBar progress={progress} onCancel={cancel} />}
      {pinned.length > 0 && (
        <div className="row no-print">
          {pinned.map((other) => (
            <Button key={nameOf(other)} compact icon={X} title={nameOf(other)} onClick={() => unpin(other)}>
              Unpin {state.pinned.indexOf(other) + 1}
            </Button>
          ))}
        </div>
      )}
    </Card>
  );
}
