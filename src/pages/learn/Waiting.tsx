import type { ReactNode } from 'react';
import { stopLessonWork, useLessonWork } from '../../state/learn/measure.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';
import type { Computed } from './use-computed.ts';

/** One bar, at the foot of the window, for all that the page is computing. */
export function WorkBar(): ReactNode {
  const { waiting, progress } = useLessonWork();
  if (waiting === 0) return null;
  return (
    <div className="learn-work card no-print">
      <ProgressBar progress={progress} onCancel={stopLessonWork} />
    </div>
  );
}

export function Problem({ of: { problem, retry } }: { of: Computed<unknown> }): ReactNode {
  if (!problem) return null;
  return (
    <Callout
      tone="warning"
      actions={
        <Button compact onClick={retry}>
          Try again
        </Button>
      }
    >
      {problem}
    </Callout>
  );
}

/** A result. While a new one is on its way the old one stays, so that the page does not jump. */
export function Result<T>({ of, children }: { of: Computed<T>; children(value: T): ReactNode }): ReactNode {
  return (
    <div className="learn-result stack" aria-busy={of.busy}>
      <Problem of={of} />
      {of.value === undefined
        ? of.busy && <p className="learn-placeholder muted small">Computing…</p>
        : children(of.value)}
    </div>
  );
}
