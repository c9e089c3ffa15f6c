import { type ReactNode, useCallback, useEffect, useMemo } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { DatasetSummary } from '../../core/data/summary.ts';
import type { Trial } from '../../core/search/trial.ts';
import { useRoute } from '../../state/app/route.ts';
import { useDataset } from '../../state/data/dataset.ts';
import { useExperiment } from '../../state/experiment/experiment.ts';
import { openInTrain } from '../../state/tune/actions.ts';
import { useImportedSweep } from '../../state/tune/imported.ts';
import { chooseTrial, restoreSweep, type Sweep, sweepOf, useTune } from '../../state/tune/sweep.ts';
import { Page } from '../../ui/Layout.tsx';
import { DataGate } from '../shared/DataGate.tsx';
import { ExperimentMenu } from '../shared/ExperimentMenu.tsx';
import { ChosenTrial } from './ChosenTrial.tsx';
import { Findings } from './Findings.tsx';
import { ImportedLinks, ImportedResults } from './ImportedResults.tsx';
import { Landscape } from './Landscape.tsx';
import { PresetSequel, Presets } from './Presets.tsx';
import { focusOf } from './plot-data.ts';
import { RunPanel } from './RunPanel.tsx';
import { SearchControls } from './SearchControls.tsx';
import './tune.css';

export default function TunePage(): ReactNode {
  const settings = useExperiment('tune');
  const summary = useDataset((state) => state.current?.summary);
  const path = useRoute((route) => route.path);
  const imported = useImportedSweep();
  const experiment = useMemo(() => summary && sweepOf(settings, summary), [settings, summary]);
  return (
    <Page
      title="Tune"
      description="Which settings are best, and how sure can you be?"
      actions={!imported && <ExperimentMenu page="tune" experiment={experiment ?? settings} />}
    >
      {imported ? (
        <ImportedResults key={path} sweep={imported} />
      ) : (
        <DataGate>
          {(dataset) =>
            experiment && <Workbench key={dataset.ref.id} experiment={experiment} summary={dataset.summary} />
          }
        </DataGate>
      )}
      {!imported && <ImportedLinks />}
    </Page>
  );
}

function Workbench({ experiment, summary }: { experiment: Sweep; summary: DatasetSummary }): ReactNode {
  useEffect(() => void restoreSweep(), []);
  return (
    <div className="tune-lab">
      <RunPanel experiment={experiment} summary={summary} />
      <div className="stack">
        <Results experiment={experiment} />
      </div>
      <SearchControls experiment={experiment} summary={summary} />
      <Presets experiment={experiment} />
    </div>
  );
}

function Results({ experiment }: { experiment: Sweep }): ReactNode {
  const { context, trials, chosen, status } = useTune(
    useShallow(({ context, trials, chosen, status }) => ({ context, trials, chosen, status })),
  );
  const complete = status === 'complete';
  const open = useCallback((trial: Trial) => openInTrain(experiment, trial.params), [experiment]);
  if (!context || trials.length === 0) return null;
  const { measure, baselines } = context;
  const scattered = experiment.search.strategy !== 'grid';
  const view = {
    trials,
    measure,
    baselines,
    scattered,
    k: experiment.evaluation.k,
    selected: chosen,
    onSelect: chooseTrial,
  };
  const { best, focus } = focusOf(view);
  return (
    <>
      {focus && <ChosenTrial experiment={experiment} context={context} trial={focus} best={best} />}
      <Findings experiment={experiment} context={context} trials={trials} complete={complete} />
      {complete && best && <PresetSequel experiment={experiment} best={best} />}
      <Landscape {...view} onOpen={open} streaming={status === 'running'} />
    </>
  );
}
