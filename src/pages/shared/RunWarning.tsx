import type { ReactNode } from 'react';
import { FLATTERY_WARNING } from '../../core/run/warnings.ts';
import { suggestedDates } from '../../core/splits/date.ts';
import { useDataset } from '../../state/data/dataset.ts';
import { changeExperiment, type ExperimentPage } from '../../state/experiment/experiment.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';

/** A warning about a run, with its remedy where one click gives it. */
export function RunWarning({ page, text }: { page: ExperimentPage; text: string }): ReactNode {
  const period = useDataset(({ current }) => current?.summary.period);
  const dates = text === FLATTERY_WARNING && period && suggestedDates(period);
  const remedy = dates && (
    <Button compact onClick={() => changeExperiment(page, { split: { kind: 'date', dates } })}>
      Split by date
    </Button>
  );
  return (
    <Callout tone="warning" actions={remedy}>
      {text}
    </Callout>
  );
}
