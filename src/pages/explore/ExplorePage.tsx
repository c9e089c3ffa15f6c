import { MapPinOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { hrefOf } from '../../state/app/route.ts';
import { chooseModel } from '../../state/models/library.ts';
import { Button, LinkButton } from '../../ui/Button.tsx';
import { Card, EmptyState, Page } from '../../ui/Layout.tsx';
import { ModelGate } from '../for-you/ModelGate.tsx';
import { Explorer } from './Explorer.tsx';
import './explore.css';

export default function ExplorePage(): ReactNode {
  return (
    <Page title="Explore" description="What the model’s factors mean, what is alike, and where your own taste lies.">
      <ModelGate>
        {(inUse) => (inUse.facts.hasFactors ? <Explorer {...inUse} /> : <NoFactors label={inUse.model.label} />)}
      </ModelGate>
    </Page>
  );
}

function NoFactors({ label }: { label: string }): ReactNode {
  const actions = (
    <>
      <Button variant="primary" onClick={() => chooseModel(null)}>
        Use the blend
      </Button>
      <LinkButton href={hrefOf('train')}>Go to Train</LinkButton>
    </>
  );
  return (
    <Card>
      <EmptyState icon={MapPinOff} title="This model has no factors to map" actions={actions}>
        “{label}” learns none. The blend, every kind of ALS, the Bayesian model and SVD do.
      </EmptyState>
    </Card>
  );
}
