import type { ReactNode } from 'react';
import type { LoadedDataset } from '../../state/data/dataset.ts';
import { useExperiment } from '../../state/experiment/experiment.ts';
import { sessionKey } from '../../state/train/request.ts';
import { isCurrent, useTrain } from '../../state/train/train.ts';
import { Page } from '../../ui/Layout.tsx';
import { DataGate } from '../shared/DataGate.tsx';
import { ExperimentMenu } from '../shared/ExperimentMenu.tsx';
import { Controls } from './Controls.tsx';
import { Diagnostics, ObjectiveCard } from './Diagnostics.tsx';
import { ReductionCard } from './ReductionCard.tsx';
import { ResultCard, settingsOf } from './ResultCard.tsx';
import { RunCard } from './RunCard.tsx';
import './train.css';

export default function TrainPage(): ReactNode {
  const experiment = useExperiment('train');
  // An experiment has no early stopping, so it is given the iteration count that early stopping found.
  const stopped = useTrain((state) => (state.run?.stopEarly && isCurrent(state) ? state.result : null));
  const saved = stopped ? { ...experiment, model: settingsOf(stopped) } : experiment;
  return (
    <Page
      title="Train"
      description="Watch a model learn, and see what each setting does."
      actions={<ExperimentMenu page="train" experiment={saved} />}
    >
      <DataGate>{(dataset) => <Lab dataset={dataset} />}</DataGate>
    </Page>
  );
}

function Lab({ dataset }: { dataset: LoadedDataset }): ReactNode {
  const run = useTrain((state) => state.run);
  const current = useTrain(isCurrent);
  const result = useTrain((state) => (state.error ? null : state.result));
  const objective = run?.points.length ? run : result;
  if (!run) return null;
  const { evaluation } = run.request.protocol;
  const splitKey = sessionKey(run.request);
  return (
    <>
      <div className="train-lab">
        <RunCard run={run} />
        {result && (
          <div className="train-result" aria-busy={!current}>
            <ResultCard result={result} current={current} />
          </div>
        )}
        <Controls summary={dataset.summary} />
        <div className="grid train-diagnostics" aria-busy={!current}>
          {objective && <ObjectiveCard points={objective.points} steps={objective.steps} streaming={!current} />}
          {result && <Diagnostics result={result} itemKind={dataset.summary.itemKind} />}
        </div>
      </div>
      <ReductionCard key={dataset.ref.id} dataset={dataset} splitKey={splitKey} evaluation={evaluation} />
    </>
  );
}
