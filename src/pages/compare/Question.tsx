import { Pause, Play, RotateCcw } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { DatasetSummary } from '../../core/data/summary.ts';
import { countOf, listOf } from '../../core/format.ts';
import type { ModelName } from '../../core/models/registry.ts';
import { MODELS } from '../../core/models/settings.ts';
import { type ComparePlan, modelsFor, PURPOSES, purposesFor } from '../../core/run/compare/plan.ts';
import { SPLITS } from '../../core/splits/registry.ts';
import { choosePurpose } from '../../state/compare/actions.ts';
import { cancelComparison, pauseComparison, startComparison, useCompare } from '../../state/compare/comparison.ts';
import { changeExperiment, useExperiments } from '../../state/experiment/experiment.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { Checkbox, Segmented } from '../../ui/Field.tsx';
import { Card, Disclosure } from '../../ui/Layout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';
import { labelOf } from '../../wording/compare/columns.ts';
import { MeasureField, ProtocolControls } from '../shared/ProtocolControls.tsx';

/** What the list is for, the button that starts it all, and behind them what that choice has set. */
export function Question({ summary }: { summary: DatasetSummary }): ReactNode {
  const { plan, problem, progress, error, status } = useCompare(
    useShallow(({ setup, problem, progress, error, status }) => ({
      plan: setup?.plan,
      problem,
      progress,
      error,
      status,
    })),
  );
  const asked = useExperiments((state) => state.compare.purpose);
  const purposes = purposesFor(summary);
  const purpose = plan?.purpose ?? asked ?? purposes[0];
  const reset = (
    <Button compact icon={RotateCcw} onClick={() => choosePurpose(purpose)}>
      Use the usual settings
    </Button>
  );
  return (
    <Card>
      <div className="compare-question">
        {purposes.length > 1 ? (
          <Segmented
            label="What is it for?"
            help={PURPOSES[purpose].help}
            value={purpose}
            options={purposes.map((value) => ({ value, label: PURPOSES[value].label }))}
            onChange={choosePurpose}
          />
        ) : (
          <p>{PURPOSES[purpose].help}</p>
        )}
        {plan && <StartButton />}
      </div>
      {plan && status !== 'complete' && <p className="muted small">{describePlan(plan)}</p>}
      {progress && (
        <ProgressBar
          progress={status === 'pausing' ? { ...progress, label: 'Finishing the fits under way' } : progress}
          onCancel={cancelComparison}
        />
      )}
      {error && <Callout tone="danger">{error}</Callout>}
      {problem && (
        <Callout tone="danger" title="This comparison cannot run" actions={reset}>
          {problem}
        </Callout>
      )}
      <Disclosure summary={`Split and scoring${plan ? ` (${splitText(plan)}, ${labelOf({ ...plan, plan })})` : ''}`}>
        <Choices summary={summary} plan={plan} />
        <div className="row">{reset}</div>
      </Disclosure>
    </Card>
  );
}

const splitText = ({ split }: ComparePlan): string => (split.kind === 'file' ? split.test : SPLITS[split.kind].label);

function describePlan({ models, baselines }: ComparePlan): string {
  const simple = listOf(baselines.map((name) => MODELS[name].label));
  return `It tunes ${countOf(models.length, 'model')}, picks the winner on validation data, and then tests each once against ${simple}.`;
}

function StartButton(): ReactNode {
  const status = useCompare((state) => state.status);
  const begun = useCompare(({ standings }) => standings.some(({ trials }) => trials > 0));
  if (status === 'complete') return null;
  const isRunning = status === 'running' || status === 'pausing';
  return (
    <Button
      variant="primary"
      icon={isRunning ? Pause : Play}
      disabled={status === 'pausing' || status === 'reading'}
      // The second tap of a double tap would land on Pause.
      onClick={({ detail }) => detail < 2 && (isRunning ? pauseComparison() : startComparison())}
    >
      {isRunning ? 'Pause' : begun ? 'Resume' : 'Compare the methods'}
    </Button>
  );
}

function Choices({ summary, plan }: { summary: DatasetSummary; plan?: ComparePlan }): ReactNode {
  const settings = useExperiments((state) => state.compare);
  const evaluation = { ...settings.evaluation, seen: (plan?.protocol ?? settings).evaluation.seen };
  return (
    <div className="compare-choices">
      <ProtocolControls
        experiment={{ seed: settings.seed, split: plan?.split ?? settings.split, evaluation }}
        hasTimes={summary.hasTimes}
        onChange={(change) =>
          changeExperiment('compare', {
            ...change,
            // Repeats are what tells the next order from new things, so that choice decides the purpose.
            ...(change.evaluation &&
              change.evaluation.seen !== evaluation.seen &&
              plan?.purpose !== 'ratings' && {
                purpose: undefined,
                evaluation: { ...change.evaluation, measure: plan?.measure },
              }),
          })
        }
      />
      <MeasureField
        evaluation={{ ...settings.evaluation, measure: plan?.measure ?? settings.evaluation.measure }}
        onChange={(chosen) =>
          changeExperiment('compare', { evaluation: chosen, purpose: undefined, models: undefined })
        }
      />
      {plan && <ModelChoices summary={summary} plan={plan} />}
    </div>
  );
}

function ModelChoices({ summary, plan }: { summary: DatasetSummary; plan: ComparePlan }): ReactNode {
  const offered = modelsFor(summary, plan.measure).filter((name) => !MODELS[name].baseline);
  const choose = (name: ModelName, checked: boolean): void =>
    changeExperiment('compare', {
      models: offered.filter((other) => (other === name ? checked : plan.models.includes(other))),
    });
  return (
    <fieldset className="compare-models">
      <legend className="field-label">Models</legend>
      {offered.map((name) => (
        <Checkbox
          key={name}
          label={MODELS[name].label}
          checked={plan.models.includes(name)}
          onChange={(checked) => choose(name, checked)}
        />
      ))}
    </fieldset>
  );
}
