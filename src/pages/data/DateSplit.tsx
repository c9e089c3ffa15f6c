import { Activity, Scale, SlidersHorizontal } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { LOST_REPEATS_WARNING } from '../../core/run/warnings.ts';
import { suggestedDates } from '../../core/splits/date.ts';
import { navigate } from '../../state/app/route.ts';
import { hasLostRepeats } from '../../state/data/protocol.ts';
import { useStatistics } from '../../state/data/statistics.ts';
import type { LoadedDataset } from '../../state/data/stored-datasets.ts';
import { changeExperiment, type ExperimentPage, useExperiments } from '../../state/experiment/experiment.ts';
import { EXPERIMENT_PAGES } from '../../state/experiment/query.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { Card } from '../../ui/Layout.tsx';
import { DateCut } from '../shared/DateCut.tsx';

/** A log's activity over time, with the split that suits it. */
export default function DateSplit({ dataset }: { dataset: LoadedDataset }): ReactNode {
  const split = useExperiments((state) => state.train.split);
  const counted = useStatistics((known) =>
    known?.id === dataset.ref.id ? known.statistics.timeline?.period : undefined,
  );
  const [moved, setMoved] = useState<string[]>();
  const period = dataset.summary.period ?? counted;
  const dates = moved ?? (split.kind === 'date' ? split.dates : period && suggestedDates(period));
  if (!dates) return null;
  const open = (page: ExperimentPage): void => {
    for (const each of EXPERIMENT_PAGES) changeExperiment(each, { split: { kind: 'date', dates } });
    navigate(page);
  };
  return (
    <Card
      title="Train on the past, test on the future"
      description="This is a log with times, which a random split flatters. Drag the lines to say where the future starts."
    >
      {hasLostRepeats(dataset) && <Callout tone="warning">{LOST_REPEATS_WARNING}</Callout>}
      <DateCut dataset={dataset} dates={dates} onChange={setMoved} />
      <div className="row">
        <Button variant="primary" icon={Scale} onClick={() => open('compare')}>
          Compare on this split
        </Button>
        <Button icon={Activity} onClick={() => open('train')}>
          Train with it
        </Button>
        <Button icon={SlidersHorizontal} onClick={() => open('tune')}>
          Tune with it
        </Button>
      </div>
    </Card>
  );
}
