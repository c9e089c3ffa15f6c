import { Download, FolderOpen, Link, Share2, Zap } from 'lucide-react';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import { type Experiment, writeExperimentFile } from '../../core/experiment/experiment.ts';
import { listOf } from '../../core/format.ts';
import { notify, notifyError } from '../../state/app/notices.ts';
import { useDataset } from '../../state/data/dataset.ts';
import { type ExperimentPage, linkTo, openExperimentFile } from '../../state/experiment/experiment.ts';
import { Button, FileButton } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { download } from '../../ui/download.ts';
import { Menu } from '../../ui/Menu.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';

const SparkExport = lazy(() => import('./SparkExport.tsx'));

/** The experiment as a link, as the file that `latent-lab run` takes, and as PySpark code. */
export function ExperimentMenu({ page, experiment }: { page: ExperimentPage; experiment: Experiment }): ReactNode {
  const [exporting, setExporting] = useState(false);
  // Until the experiment's own ratings are here, the export would take whichever are loaded.
  const waiting = useDataset((state) => state.pendingDataSpec !== null);
  const close = (): void => setExporting(false);
  const copy = async (): Promise<void> => {
    const { source } = experiment.data;
    const needs = source.kind === 'files' ? ` It holds no data: whoever opens it needs ${listOf(source.ratings)}.` : '';
    try {
      await navigator.clipboard.writeText(linkTo(page));
      notify({ tone: 'good', text: `The link is copied.${needs}` });
    } catch {
      notify({ tone: 'warning', text: `The browser would not copy. Copy the link from the address bar.${needs}` });
    }
  };
  return (
    <>
      <Menu label="Share" icon={Share2}>
        <Button icon={Link} onClick={copy}>
          Copy link
        </Button>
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
