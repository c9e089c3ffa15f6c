import type { ReactNode } from 'react';
import type { Task } from '../../state/tasks/task.ts';
import { Callout } from '../../ui/Callout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';

export function TaskStatus({ task: { progress, error, cancel } }: { task: Task }): ReactNode {
  if (progress) return <ProgressBar progress={progress} onCancel={cancel} />;
  return error && <Callout tone="danger">{error}</Callout>;
}
