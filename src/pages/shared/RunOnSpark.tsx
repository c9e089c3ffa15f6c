import { Zap } from 'lucide-react';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import type { Experiment } from '../../core/experiment/experiment.ts';
import { useDataset } from '../../state/data/dataset.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';

const SparkExport = lazy(() => import('./SparkExport.tsx'));

/** A button that opens the experiment as PySpark code. Train passes one without `search`. */
export function RunOnSpark({ experiment }: { experiment: Experiment }): ReactNode {
  const [open, setOpen] = useState(false);
  // Until the experiment's own ratings are here, the export would take whichever are loaded.
  const waiting = useDataset((state) => state.pendingDataSpec !== null);
  const close = (): void => setOpen(false);
  return (
    <>
      <Button
        compact
        disabled={waiting}
        title={waiting ? 'This experiment is waiting for its ratings' : undefined}
        icon={Zap}
        onClick={() => setOpen(true)}
      >
        Run on Spark
      </Button>
      {open && !waiting && (
        <Dialog title="Run on Spark" wide onClose={close}>
          <Suspense fallback={<ProgressBar progress={{ label: 'Writing the program' }} />}>
            <SparkExport asked={experiment} onDone={close} />
          </Suspense>
        </Dialog>
      )}
    </>
  );
}
