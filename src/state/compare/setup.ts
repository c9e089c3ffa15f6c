import { messageOf } from '../../core/errors.ts';
import { type ComparePlan, planComparison, purposesFor } from '../../core/run/compare/plan.ts';
import { type LoadedDataset, useDataset } from '../data/dataset.ts';
import { protocolOn } from '../data/protocol.ts';
import { experimentOf, useExperiments } from '../experiment/experiment.ts';
import { writeQuery } from '../experiment/query.ts';
import { type TestFile, testFileFor, useTestFile } from '../experiment/test-file.ts';
import { type CompareRecords, compareRecordsOf } from './records.ts';

/** The data and settings in view, and the comparison that they ask for. */
export interface CompareSetup {
  query: string;
  dataset: LoadedDataset;
  testFile: TestFile | null;
  plan: ComparePlan;
  records: CompareRecords;
}

/** No setup while there is no data, or not the data that the settings ask for. `problem` is why the settings cannot run. */
export function currentSetup(): { setup: CompareSetup | null; problem: string | null } {
  const { current: dataset, pendingDataSpec } = useDataset.getState();
  if (!dataset || pendingDataSpec) return { setup: null, problem: null };
  const settings = useExperiments.getState().compare;
  const { summary } = dataset;
  try {
    const planned = planComparison(summary, {
      ...settings,
      purpose: purposesFor(summary).find((purpose) => purpose === settings.purpose),
      split: settings.usualSplit ? undefined : settings.split,
    });
    const { split, evaluation } = planned.protocol;
    const experiment = { ...experimentOf('compare'), split, evaluation };
    const { evaluation: scoring, lostRepeats } = protocolOn(dataset, experiment);
    const protocol = { ...planned.protocol, evaluation: scoring, ...(lostRepeats && { lostRepeats }) };
    const plan = { ...planned, protocol };
    const testFile = testFileFor(plan.split, useTestFile.getState());
    const records = compareRecordsOf(dataset, experiment, plan, testFile?.id);
    return { setup: { query: writeQuery('compare', settings), dataset, testFile, plan, records }, problem: null };
  } catch (error) {
    return { setup: null, problem: messageOf(error) };
  }
}
