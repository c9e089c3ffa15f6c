import { memo, type ReactNode, useEffect } from 'react';
import { type Against, againstBaselines } from '../../core/metrics/baselines.ts';
import { diagnoseRun, type Finding } from '../../core/run/diagnosis.ts';
import { changeExperiment } from '../../state/experiment/experiment.ts';
import type { Result, TrainingRun } from '../../state/train/train.ts';
import { announce } from '../../ui/announce.ts';
import { Button } from '../../ui/Button.tsx';
import { Badge, Callout, type Tone } from '../../ui/Callout.tsx';
import { RunWarning } from '../shared/RunWarning.tsx';

const TONES: Record<Finding['kind'], Tone> = {
  collapsed: 'warning',
  overfitting: 'warning',
  underfitting: 'warning',
  beaten: 'neutral',
  unconverged: 'info',
  sound: 'good',
};

export const baselinesOf = ({ request, facts }: TrainingRun, score: number | null = null): Against[] =>
  facts ? againstBaselines(request.measure, score, facts.baselines) : [];

const findingsOf = (result: Result): Finding[] =>
  diagnoseRun({
    settings: result.request.model,
    measure: result.request.measure,
    points: result.points.slice(0, result.inspection.iteration),
    settled: result.inspection.iteration < result.points.length,
    baselines: baselinesOf(result),
    collapsed: result.inspection.collapsed,
  });

/** The gravest finding, in a word or two. */
export function Verdict({ result }: { result: Result }): ReactNode {
  const finding = findingsOf(result).at(0);
  const title = finding?.title;
  useEffect(() => {
    if (title) announce(`Reading: ${title}`);
  }, [title]);
  return finding && <Badge tone={TONES[finding.kind]}>{finding.title}</Badge>;
}

export const Reading = memo(function Reading({ result }: { result: Result }): ReactNode {
  const { facts } = result;
  const holdOut = (): void => changeExperiment('train', { split: { kind: 'random', parts: [60, 20, 20] } });
  return (
    <div className="stack tight">
      {facts?.counts.validation === 0 && (
        <Callout
          tone="warning"
          title="There is no validation part"
          actions={
            <Button compact onClick={holdOut}>
              Split 60/20/20
            </Button>
          }
        >
          A training score alone cannot tell a good model from one that memorises. Hold some ratings out, or
          cross-validate on Tune, where the test part can be opened.
        </Callout>
      )}
      {facts?.warnings.map((warning) => (
        <RunWarning key={warning} page="train" text={warning} />
      ))}
      {findingsOf(result).map(({ kind, title, text, suggestions }) => (
        <Callout
          key={kind}
          tone={TONES[kind]}
          title={title}
          actions={
            suggestions.length > 0 &&
            suggestions.map(({ label, settings }, at) => (
              <Button key={at} compact onClick={() => changeExperiment('train', { model: settings })}>
                {label}
              </Button>
            ))
          }
        >
          {text}
        </Callout>
      ))}
    </div>
  );
});
