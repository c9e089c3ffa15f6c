import { Database, FileUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { type DataSource, withoutBinary } from '../../core/experiment/data-spec.ts';
import { listOf } from '../../core/format.ts';
import { openFiles } from '../../state/app/open-files.ts';
import { hrefOf } from '../../state/app/route.ts';
import { type LoadedDataset, useDataset, useLoading } from '../../state/data/dataset.ts';
import { loadDataset } from '../../state/data/load.ts';
import { loadPendingData, runOnLoadedData } from '../../state/data/pending.ts';
import { Button, FileButton, LinkButton } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { named } from '../../ui/dropped-files.ts';
import { Card, EmptyState } from '../../ui/Layout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';

const BUILT_IN = {
  sample: 'the MovieLens sample',
  tiny: 'the tiny matrix',
  shop: 'the simulated shop',
  generated: 'generated ratings',
};

/** Shows its children once the experiment's data is loaded; until then, says what is missing. */
export function DataGate({ children }: { children(dataset: LoadedDataset): ReactNode }): ReactNode {
  const current = useDataset((state) => state.current);
  const pendingDataSpec = useDataset((state) => state.pendingDataSpec);
  const { progress, error, cancel } = useLoading();
  if (current && !pendingDataSpec && !progress)
    return (
      <>
        <AllOnes dataset={current} />
        {children(current)}
      </>
    );
  return (
    <Card>
      {error && <Callout tone="danger">{error}</Callout>}
      {progress ? (
        <ProgressBar progress={progress} onCancel={cancel} />
      ) : pendingDataSpec ? (
        <MissingData source={pendingDataSpec.source} current={current} />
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

/** The filter may have been set by an exercise or a link, and it changes what every score means. */
function AllOnes({ dataset: { spec } }: { dataset: LoadedDataset }): ReactNode {
  if (!spec.prepare?.binary) return null;
  const { min } = spec.prepare.binary;
  const restore = (
    <Button compact onClick={() => loadDataset(withoutBinary(spec))}>
      Restore the values
    </Button>
  );
  return (
    <Callout tone="neutral" actions={restore}>
      A filter sets every value{min !== undefined && ` of ${min} or more`} to 1, on every page.
    </Callout>
  );
}

function MissingData({ source, current }: { source: DataSource; current: LoadedDataset | null }): ReactNode {
  const loaded = current?.name;
  const keep = loaded && <Button onClick={runOnLoadedData}>Run it on {loaded}</Button>;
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
    <>
      {current?.spec.source.kind === 'files' && (
        <Callout
          tone="warning"
          title={
            source.fingerprint
              ? `${loaded} holds other ratings than this experiment was made on`
              : `The lab cannot tell whether ${loaded} holds this experiment’s ratings`
          }
        >
          You can run it on them, with the same settings and filters, but the figures{' '}
          {source.fingerprint ? 'will' : 'may'} differ.
        </Callout>
      )}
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
        {source.fingerprint && ' The same ratings are recognised under any file name.'}
      </EmptyState>
    </>
  );
}
