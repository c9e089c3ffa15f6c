import { Download, FolderOpen, Link } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Experiment, writeExperimentFile } from '../../core/experiment/experiment.ts';
import { listOf } from '../../core/format.ts';
import { notify, notifyError } from '../../state/app/notices.ts';
import { type ExperimentPage, linkTo, openExperimentFile } from '../../state/experiment/experiment.ts';
import { Button, FileButton } from '../../ui/Button.tsx';
import { download } from '../../ui/download.ts';

/** Copy the link, save the experiment as the file that `latent-lab run` takes, and open one. */
export function ExperimentActions({ page, experiment }: { page: ExperimentPage; experiment: Experiment }): ReactNode {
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
      <Button compact icon={Link} onClick={copy}>
        Copy link
      </Button>
      <Button compact icon={Download} onClick={() => download('experiment.json', writeExperimentFile(experiment))}>
        Save experiment
      </Button>
      <FileButton
        compact
        icon={FolderOpen}
        accept=".json"
        onFiles={([file]) => openExperimentFile(file).catch(notifyError)}
      >
        Open experiment
      </FileButton>
    </>
  );
}
