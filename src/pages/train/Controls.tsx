import { X } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import type { DatasetSummary } from '../../core/data/summary.ts';
import {
  changeSettings,
  defaultModel,
  type ModelSettings,
  paramsOf,
  resolveSettings,
} from '../../core/models/settings.ts';
import { PATIENCE } from '../../core/run/curve.ts';
import { changeExperiment, type Settings, useExperiments } from '../../state/experiment/experiment.ts';
import { Button } from '../../ui/Button.tsx';
import { Checkbox } from '../../ui/Field.tsx';
import { Card, Disclosure } from '../../ui/Layout.tsx';
import { ModelChoice, ParameterControls } from '../shared/ModelControls.tsx';
import { MeasureField, ProtocolControls } from '../shared/ProtocolControls.tsx';
import { LiveScore } from './LiveScore.tsx';

const change = (settings: Partial<Settings>): void => changeExperiment('train', settings);

/** Starting points, named by what is set: what comes of them depends on the data, and the reading says. */
function examplesOf(usual: ModelSettings): { label: string; settings: ModelSettings }[] {
  const { lambda = 0 } = resolveSettings(usual);
  const times = (factor: number): number => Number((lambda * factor).toPrecision(2));
  return [
    { label: 'Too free', settings: { ...usual, rank: 30, lambda: times(0.1) } },
    { label: 'Too tight', settings: { ...usual, rank: 2, lambda: times(6) } },
    { label: 'Defaults', settings: usual },
  ];
}

export const Controls = memo(function Controls({ summary }: { summary: DatasetSummary }): ReactNode {
  const settings = useExperiments((state) => state.train);
  const { model, stopEarly = false } = settings;
  const used = paramsOf(model);
  const examples = examplesOf({
    model: used.includes('rank') && used.includes('lambda') ? model.model : defaultModel(summary.feedback),
  });
  return (
    <Card className="train-controls no-print">
      <h2 className="visually-hidden">Settings</h2>
      <LiveScore />
      <ModelChoice settings={model} feedback={summary.feedback} onChange={(chosen) => change({ model: chosen })} />
      <ParameterControls settings={model} onChange={(chosen) => change({ model: chosen })} />
      {model.reduce && (
        <Button compact icon={X} onClick={() => change({ model: changeSettings(model, { reduce: undefined }) })}>
          Stop reducing by {model.reduce}
        </Button>
      )}
      {used.includes('iterations') && (
        <Checkbox
          label="Stop early"
          help={`Keeps the best iteration, once ${PATIENCE} more have not beaten it.`}
          checked={stopEarly}
          onChange={(checked) => change({ stopEarly: checked })}
        />
      )}
      <fieldset className="field">
        <legend className="field-label">Examples</legend>
        <div className="train-examples">
          {examples.map(({ label, settings: example }) => (
            <Button key={label} compact onClick={() => change({ model: example })}>
              {label}
            </Button>
          ))}
        </div>
      </fieldset>
      <Disclosure summary="Split, seed and scoring">
        <MeasureField evaluation={settings.evaluation} onChange={(evaluation) => change({ evaluation })} />
        <ProtocolControls experiment={settings} hasTimes={summary.hasTimes} onChange={change} />
      </Disclosure>
    </Card>
  );
});
