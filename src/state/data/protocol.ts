import type { Period } from '../../core/data/period.ts';
import { type Experiment, type Protocol, protocolOf } from '../../core/experiment/experiment.ts';
import { describe, useStatistics } from './statistics.ts';
import { asRead, type LoadedDataset } from './stored-datasets.ts';

/** The first release merged repeats as it read them, and stored no events. */
export function hasLostRepeats(dataset: LoadedDataset): boolean {
  const { summary } = asRead(dataset);
  return dataset.report.duplicates > 0 && summary.hasTimes && summary.events === undefined;
}

export const protocolOn = (dataset: LoadedDataset, experiment: Experiment): Protocol => ({
  ...protocolOf(experiment),
  ...(hasLostRepeats(dataset) && { lostRepeats: true }),
});

/** A summary that the first release stored has no period, so the data is looked at again. */
export async function periodOfData({ ref, summary }: LoadedDataset): Promise<Period | undefined> {
  if (summary.period) return summary.period;
  await describe(ref);
  return useStatistics.getState()?.statistics.timeline?.period;
}
