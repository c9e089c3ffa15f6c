import { Download, FolderOpen, Share2, Zap } from 'lucide-react';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import { type Experiment, writeExperimentFile } from '../../core/experiment/experiment.ts';
import { notifyError } from '../../state/app/notices.ts';
import { useDataset } from '../../state/data/dataset.ts';
import { type ExperimentPage, openExperimentFile } from '../../state/experiment/experiment.ts';
import { Button, FileButton } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { download } from '../../ui/download.ts';
import { Menu } from '../../ui/Menu.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';

import { CopyLink } from './CopyLink.tsx';

const SparkExport = lazy(() => import('./SparkExport.tsx'));

/** The experiment as a link, as the file that `latent-lab run` takes, and as PySpark code. */
export function ExperimentMenu({ page, experiment }: { page: ExperimentPage; experiment: Experiment }): ReactNode {
  const [exporting, setExporting] = useState(false);
  // Until the experiment's own ratings are here, the export would take whichever are loaded.
  const waiting = useDataset((state) => state.pendingDataSpec !== null);
  const close = (): void => setExporting(false);
  return (
    <>
      <Menu label="Share" icon={Share2}>
        <CopyLink page={page} />
        <Button icon={Download} onClick={() => download('experiment.json', writeExperimentFile(experiment))}>
          Save experiment
        </Button>
        <FileButton icon={FolderOpen} accept=".json" onFiles={([file]) => openExperimentFile(file).catch(notifyError)}>
          Open experiment
        </FileButton>
        <Button
          disabled={waiting}
          title={waiting ? 'This experiment is waiting for its ratings' : undefined}
          icon={Zap}
          onClick={() => setExporting(true)}
        >
          Run on Spark
        </Button>
      </Menu>
      {exporting && !waiting && (
        <Dialog title="Run on Spark" wide onClose={close}>
          <Suspense fallback={<ProgressBar progress={{ label: 'Writing the program' }} />}>
            <SparkExport asked={experiment} onDone={close} />
          </Suspense>
        </Dialog>
      )}
    </>
  );
}
