import type { Experiment } from '../../core/experiment/experiment.ts';
import type { ModelSettings } from '../../core/models/settings.ts';
import type { ComparedFile } from '../../core/run/compare/compared-file.ts';
import type { ComparePlan } from '../../core/run/compare/plan.ts';
import type { CompareResult, ModelTest, Standing } from '../../core/run/compare/result.ts';
import { trialKey } from '../../core/search/trial.ts';
import type { LoadedDataset } from '../data/dataset.ts';
import { recordsOf, type SweepRecords, storeOf } from '../tune/records.ts';

/** A row of the leaderboard, with its best validation score so far and the settings that gave it. */
export interface StandingRow extends Omit<Standing, 'best' | 'tested'> {
  score: number | null;
  params?: ModelSettings;
}

export interface StoredComparison {
  /** Compare's settings, as the query of its address. */
  query: string;
  /** It outlives a reload, which is how a comparison knows to resume. */
  running: boolean;
  /** Whether its look at the test part has been counted. */
  looked: boolean;
  standings: StandingRow[];
  result?: CompareResult;
  /** When it last ran, in milliseconds since 1970. */
  madeAt: number;
}

/** Lists or predictions that were made elsewhere. They are scored once the comparison has finished. */
export interface StoredFile {
  id: string;
  name: string;
  blob: Blob;
  scored?: ComparedFile;
}

const comparisons = storeOf<StoredComparison>('comparison');
const tests = storeOf<ModelTest>('model-test');
const files = storeOf<StoredFile>('compared-file');

export interface CompareRecords extends Pick<SweepRecords, 'trials' | 'putTrial' | 'looks' | 'countLook'> {
  key: string;
  get(): Promise<StoredComparison | undefined>;
  update(change: (present?: StoredComparison) => StoredComparison): Promise<void>;
  tests(): Promise<ModelTest[]>;
  putTest(test: ModelTest): Promise<void>;
  files(): Promise<StoredFile[]>;
  putFile(file: StoredFile): Promise<void>;
  removeFile(file: StoredFile, undoable: boolean): Promise<void>;
}

const prefixOf = ({ ref }: LoadedDataset): string => `${ref.ratingsId}|comparison `;
/** Results hold titles, and some models learn from the catalogue. */
const suffixOf = ({ ref }: LoadedDataset): string => ` catalogue=${ref.catalogueId ?? 'none'}`;

/** A comparison shares its trials, and its count of looks, with any sweep under the same protocol. */
export function compareRecordsOf(
  dataset: LoadedDataset,
  experiment: Experiment,
  plan: ComparePlan,
  testFileId?: string,
): CompareRecords {
  const { evaluation, split } = plan.protocol;
  const tuning = recordsOf(dataset, { ...experiment, evaluation, split });
  const { group, testKey, looks, countLook } = recordsOf(
    dataset,
    { ...experiment, evaluation, split: plan.split },
    testFileId,
  );
  const testing = `${testKey}${plan.measure}${suffixOf(dataset)} `;
  const key = `${prefixOf(dataset)}${testKey}${plan.measure} ${plan.purpose} ${plan.baselines} ${plan.models}${suffixOf(dataset)}`;
  const fileKey = ({ id }: StoredFile): string => `${testing}file ${id}`;
  return {
    key,
    looks,
    countLook,
    // A trial that failed for want of memory may succeed another time.
    trials: async () => (await tuning.trials()).filter(({ error }) => !error),
    putTrial: tuning.putTrial,
    get: () => comparisons.get(key),
    update: (change) => comparisons.update(key, change, group),
    tests: async () => (await tests.list(`${testing}model `)).map(({ value }) => value),
    putTest: (test) => tests.put(`${testing}model ${trialKey(test.params)}`, test, group),
    files: async () =>
      (await files.list(`${testing}file `)).sort((a, b) => a.savedAt - b.savedAt).map(({ value }) => value),
    putFile: (file) => files.put(fileKey(file), file, group),
    removeFile: (file, undoable) =>
      files.edit([{ key: fileKey(file) }], undoable ? { label: `Removed ${file.name} from Compare` } : undefined),
  };
}

/** The latest first. */
export async function comparisonsOn(dataset: LoadedDataset): Promise<(StoredComparison & { key: string })[]> {
  return (await comparisons.list(prefixOf(dataset)))
    .filter(({ key }) => key.endsWith(suffixOf(dataset)))
    .map(({ key, value }) => ({ ...value, key }))
    .sort((a, b) => b.madeAt - a.madeAt);
}
