import { Database, Sparkles } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import { hrefOf } from '../../state/app/route.ts';
import { useDataset, useLoading } from '../../state/data/dataset.ts';
import { type LibraryModel, loadLibrary } from '../../state/models/library.ts';
import { ensureBlend, useBlendTask, useStandIn } from '../../state/recommend/blend.ts';
import { enterModel, useForYou } from '../../state/recommend/for-you.ts';
import { useModelInUse } from '../../state/recommend/model-in-use.ts';
import { type Asked, recommender, useRecommender } from '../../state/recommend/recommender.ts';
import { Button, LinkButton } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { Card, EmptyState } from '../../ui/Layout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';
import { useSingleTaps } from './use-single-taps.ts';
import './items.css';

export interface InUse {
  model: LibraryModel;
  facts: ModelFacts;
}

interface GateProps {
  /** Whether the children can start on a stand-in while the blend trains. They stay mounted when it arrives. */
  early?: boolean;
  children(inUse: InUse): ReactNode;
}

/** Shows its children once a model is ready: the one handed over, or else the blend, which it has trained. */
export function ModelGate({ early, children }: GateProps): ReactNode {
  const { model: ready, blend } = useModelInUse();
  const standIn = useStandIn();
  const model = ready ?? (early ? standIn : undefined);
  if (!model) {
    return (
      <Card>
        <NoModelYet />
      </Card>
    );
  }
  const id = model === blend || model === standIn ? `blend ${model.datasetId}` : model.ref.id;
  return (
    <Opened key={id} id={id} model={model}>
      {children}
    </Opened>
  );
}

function Opened({ id, model, children }: GateProps & { id: string; model: LibraryModel }): ReactNode {
  const asked = useRecommender('facts', { model: model.ref });
  const entered = useForYou(({ modelId }) => modelId === id);
  const catalogueId = asked.reply?.catalogueId;
  useEffect(() => {
    if (catalogueId !== undefined) void enterModel(id, catalogueId);
  }, [id, catalogueId]);
  useSingleTaps();
  if (asked.reply && entered) return children({ model, facts: asked.reply });
  return (
    <Card>
      <Waiting asked={asked} label="Opening the model" />
    </Card>
  );
}

/** Stands in for a reply that has not come, or has failed. */
export function Waiting({ asked, label }: { asked: Asked<unknown>; label: string }): ReactNode {
  if (!asked.error) return <ProgressBar progress={{ label }} onCancel={() => recommender.stop()} />;
  return (
    <Callout tone="danger" actions={<Button onClick={asked.retry}>Try again</Button>}>
      {asked.error}
    </Callout>
  );
}

function NoModelYet(): ReactNode {
  const datasetId = useDataset(({ current }) => current?.ref.id);
  const loading = useLoading();
  const training = useBlendTask();
  // The worker takes a while to start, and can do so while the data loads.
  useEffect(() => recommender.start(), []);
  useEffect(() => {
    let wanted = datasetId !== undefined;
    // The stored library may yet turn out to hold the model in use.
    void loadLibrary().then(() => setTimeout(() => wanted && ensureBlend()));
    return () => {
      wanted = false;
    };
  }, [datasetId]);

  const busy = loading.progress ? loading : training;
  if (busy.progress) return <ProgressBar progress={busy.progress} onCancel={busy.cancel} />;
  const toData = <LinkButton href={hrefOf('data')}>Go to Data</LinkButton>;
  if (datasetId === undefined) {
    return (
      <EmptyState icon={Database} title="No ratings are loaded" actions={toData}>
        Drop a ratings file or a saved model anywhere, or choose a built-in dataset.
      </EmptyState>
    );
  }
  const train = (
    <Button variant="primary" onClick={ensureBlend}>
      Train it now
    </Button>
  );
  return (
    <EmptyState icon={Sparkles} title="The model is not trained yet" actions={train}>
      {training.error ?? 'It trains here on this device, and picks its own settings.'}
    </EmptyState>
  );
}
