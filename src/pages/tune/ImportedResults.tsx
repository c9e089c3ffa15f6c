import { type ReactNode, useState } from 'react';
import { countOf } from '../../core/format.ts';
import { edgeNote, edgesOf, trialWarnings } from '../../core/search/findings.ts';
import { hrefOf, navigate } from '../../state/app/route.ts';
import { openExperiment } from '../../state/experiment/experiment.ts';
import { type ImportedSweep, importedSweeps } from '../../state/tune/imported.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { Card } from '../../ui/Layout.tsx';
import { NoiseNote } from './Findings.tsx';
import { Landscape } from './Landscape.tsx';
import { describeTrial, focusOf } from './plot-data.ts';
import { ScoreStats } from './ScoreStats.tsx';

/** A sweep that ran elsewhere. Its ratings need not be here. */
export function ImportedResults({ sweep }: { sweep: ImportedSweep }): ReactNode {
  const [selected, onSelect] = useState<string | null>(null);
  const { name, experiment, trials, measure, test, baselines } = sweep;
  const { k } = experiment.evaluation;
  const scattered = experiment.search?.strategy !== 'grid';
  const view = { trials, measure, k, scattered, baselines: baselines?.validation, selected, onSelect };
  const { best, focus } = focusOf(view);
  const edges = best ? edgesOf(experiment, best) : [];
  const actions = (
    <>
      <Button compact onClick={() => openExperiment(experiment)}>
        Run these settings here
      </Button>
      <Button compact onClick={() => navigate('tune')}>
        Back to my sweep
      </Button>
    </>
  );
  return (
    <>
      <Callout title={`${countOf(trials.length, 'trial')} from ${name}`} actions={actions}>
        This sweep ran elsewhere, and is shown as it was saved.
      </Callout>
      {focus && (
        <Card title={`${focus === best ? 'Winner' : 'Chosen'}: ${describeTrial(focus.params)}`}>
          <ScoreStats
            part="Validation"
            scores={focus.validation}
            measure={measure}
            k={k}
            baselines={baselines?.validation}
          />
          {focus === best && test && test[measure] !== null && (
            <ScoreStats part="Test" scores={test} measure={measure} k={k} baselines={baselines?.test} />
          )}
        </Card>
      )}
      {[...trialWarnings(trials, best), ...(edges.length > 0 ? [edgeNote(edges)] : [])].map((text) => (
        <Callout key={text} tone="warning">
          {text}
        </Callout>
      ))}
      <NoiseNote trials={trials} measure={measure} onSelect={onSelect} />
      <Landscape {...view} />
    </>
  );
}

export function ImportedLinks(): ReactNode {
  const sweeps = [...(importedSweeps.use(({ values }) => values) ?? [])];
  if (sweeps.length === 0) return null;
  return (
    <p className="row small muted">
      Sweeps that ran elsewhere:
      {sweeps.map(([path, { name, trials }]) => (
        <a key={path} href={hrefOf('tune', { path })}>
          {countOf(trials.length, 'trial')} from {name}
        </a>
      ))}
    </p>
  );
}
