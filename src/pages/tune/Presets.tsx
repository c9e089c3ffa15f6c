import type { ReactNode } from 'react';
import { PRESETS, presetOf } from '../../core/search/presets.ts';
import type { Trial } from '../../core/search/trial.ts';
import { runPreset, sweepWith, usePresetTask } from '../../state/tune/actions.ts';
import type { Sweep } from '../../state/tune/sweep.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { FoldedCard } from '../../ui/Layout.tsx';
import { TaskStatus } from '../shared/TaskStatus.tsx';

export function Presets({ experiment }: { experiment: Sweep }): ReactNode {
  const task = usePresetTask();
  const present = presetOf(experiment);
  return (
    <FoldedCard
      title="Classic exercises"
      description="One click runs each on the loaded data, with Spark’s conventions."
    >
      <div className="grid tune-presets">
        {PRESETS.map((preset) => (
          <button
            key={preset.title}
            type="button"
            className="tune-preset"
            aria-current={preset === present || undefined}
            onClick={() => {
              scrollTo({ top: 0 });
              void runPreset(preset);
            }}
          >
            <strong>{preset.title}</strong>
            <span className="muted small">{preset.summary}</span>
          </button>
        ))}
      </div>
      <TaskStatus task={task} />
    </FoldedCard>
  );
}

/** How a classic exercise goes on once its sweep has a winner. */
export function PresetSequel({ experiment, best }: { experiment: Sweep; best: Trial }): ReactNode {
  const preset = presetOf(experiment);
  if (!preset) return null;
  const { sequel, title, afterwards } = preset;
  const actions = sequel && (
    <Button compact onClick={() => sweepWith(sequel.change(best.params, experiment.search))}>
      {sequel.label}
    </Button>
  );
  return (
    <Callout tone="neutral" title={`Next in “${title}”`} actions={actions}>
      {afterwards}
    </Callout>
  );
}
