import { lazy, type ReactNode, Suspense, useEffect, useRef, useState } from 'react';
import { mayBeMisread } from '../../core/data/read/report.ts';
import { useDataset, useLoading } from '../../state/data/dataset.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';

const RetryDialog = lazy(() => import('./RetryDialog.tsx'));

/** Progress floats, so that it is seen from any control and moves nothing. A failure is scrolled to. */
export function LoadStatus(): ReactNode {
  const { progress, error, cancel } = useLoading();
  const { current, refused } = useDataset();
  const [retrying, setRetrying] = useState(false);
  const place = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (error) place.current?.scrollIntoView({ block: 'nearest' });
  }, [error]);

  if (progress && current) {
    return (
      <div className="data-progress card">
        <ProgressBar progress={progress} onCancel={cancel} />
      </div>
    );
  }
  if (!error) return null;
  const actions = (
    <>
      {refused && mayBeMisread(error) && (
        <Button compact onClick={() => setRetrying(true)}>
          Say how to read it
        </Button>
      )}
      <Button compact variant="ghost" onClick={cancel}>
        Dismiss
      </Button>
    </>
  );
  return (
    <div ref={place}>
      <Callout
        tone="danger"
        title={current ? 'That could not be loaded. Your data is as it was.' : 'That could not be loaded'}
        actions={actions}
      >
        {error}
      </Callout>
      <Suspense>{retrying && refused && <RetryDialog {...refused} onClose={() => setRetrying(false)} />}</Suspense>
    </div>
  );
}
