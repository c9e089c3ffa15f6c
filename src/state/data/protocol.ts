import type { Period } from '../../core/data/period.ts';
import { type EvaluationSpec, type Experiment, type Protocol, protocolOf } from '../../core/experiment/experiment.ts';
import type { DataSize } from '../../core/models/spec.ts';
import { describe, useStatistics } from './statistics.ts';
import { asRead, type LoadedDataset } from './stored-datasets.ts';

/** The first release merged repeats as it read them, and stored no events. */
export function hasLostRepeats(dataset: LoadedDataset): boolean {
  const { summary } = asRead(dataset);
  return dataset.report.duplicates > 0 && summary.hasTimes && summary.events === undefined;
}

/** Lists cost users times items. Beyond so many pairs, the pages score those of a sample of the users. */
const LARGE = { pairs: 200e6, sampledUsers: 10_000 };

/** For how many users the pages score lists; undefined where that is all of them. */
export function listUsersOn({ users, items }: DataSize, { listUsers }: EvaluationSpec): number | undefined {
  const most = listUsers ?? (users * items > LARGE.pairs ? LARGE.sampledUsers : users);
  return most < users ? most : undefined;
}

function evaluationOn({ summary }: LoadedDataset, evaluation: EvaluationSpec): EvaluationSpec {
  // The pages always show the lists' measures, whatever an experiment file says.
  const { listUsers: _, skipLists: __, ...rest } = evaluation;
  const listUsers = listUsersOn(summary, evaluation);
  return listUsers ? { ...rest, listUsers } : rest;
}

export const protocolOn = (dataset: LoadedDataset, experiment: Experiment): Protocol => ({
  ...protocolOf(experiment),
  evaluation: evaluationOn(dataset, experiment.evaluation),
  ...(hasLostRepeats(dataset) && { lostRepeats: true }),
});

/** A summary that the first release stored has no period, so the data is looked at again. */
export async function periodOfData({ ref, summary }: LoadedDataset): Promise<Period | undefined> {
  if (summary.period) return summary.period;
  await describe(ref);
  return useStatistics.getState()?.statistics.timeline?.period;
}
