import { Database, FileUp } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DataSource } from '../../core/experiment/data-spec.ts';
import { listOf } from '../../core/format.ts';
import { openFiles } from '../../state/app/open-files.ts';
import { hrefOf } from '../../state/app/route.ts';
import { type LoadedDataset, useDataset, useLoading } from '../../state/data/dataset.ts';
import { dismissPendingData, loadPendingData, useExperiments } from '../../state/experiment/experiment.ts';
import { Button, FileButton, LinkButton } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { named } from '../../ui/dropped-files.ts';
import { Card, EmptyState } from '../../ui/Layout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';

const BUILT_IN = { sample: 'the built-in films', tiny: 'the tiny matrix', generated: 'generated ratings' };

/** Shows its children once the experiment's data is loaded; until then, says what is missing. */
export function DataGate({ children }: { children(dataset: LoadedDataset): ReactNode }): ReactNode {
  const current = useDataset((state) => state.current);
  const pendingDataSpec = useExperiments((state) => state.pendingDataSpec);
  const { progress, error, cancel } = useLoading();
  if (current && !pendingDataSpec && !progress) return children(current);
  return (
    <Card>
      {error && <Callout tone="danger">{error}</Callout>}
      {progress ? (
        <ProgressBar progress={progress} onCancel={cancel} />
      ) : pendingDataSpec ? (
        <Wanted source={pendingDataSpec.source} loaded={current?.name} />
      ) : (
        <EmptyState
          icon={Database}
          title="No ratings are loaded"
          actions={<LinkButton href={hrefOf('data')}>Go to Data</LinkButton>}
        >
          Drop a ratings file anywhere, or choose a built-in dataset.
        </EmptyState>
      )}
    </Card>
  );
}

function Wanted({ source, loaded }: { source: DataSource; loaded?: string }): ReactNode {
  const keep = loaded && <Button onClick={dismissPendingData}>Run it on {loaded}</Button>;
  if (source.kind !== 'files') {
    const load = (
      <Button variant="primary" onClick={loadPendingData}>
        Load {BUILT_IN[source.kind]}
      </Button>
    );
    return (
      <EmptyState
        icon={Database}
        title={`This experiment ran on ${BUILT_IN[source.kind]}`}
        actions={
          <>
            {load}
            {keep}
          </>
        }
      >
        {loaded && `Loading that data takes the place of ${loaded}.`}
      </EmptyState>
    );
  }
  const names = [...source.ratings, ...(source.items ? [source.items] : [])];
  const choose = (
    <FileButton variant="primary" multiple onFiles={(files) => openFiles(files.map(named))}>
      Choose {names.length > 1 ? 'the files' : 'the file'}
    </FileButton>
  );
  return (
    <EmptyState
      icon={FileUp}
      title={`Drop ${listOf(names)} here`}
      actions={
        <>
          {choose}
          {keep}
        </>
      }
    >
      The experiment holds its settings, but the data never left the machine that it was made on.
    </EmptyState>
  );
}
