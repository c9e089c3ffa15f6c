import { type Experiment, listLengths } from '../../core/experiment/experiment.ts';
import type { WorkGroup } from '../../core/files/stored-record.ts';
import type { Baselines } from '../../core/metrics/baselines.ts';
import { measureFor } from '../../core/metrics/measure.ts';
import { needsLists } from '../../core/metrics/registry.ts';
import type { Scores } from '../../core/metrics/scores.ts';
import type { ModelSettings } from '../../core/models/settings.ts';
import type { RunResult } from '../../core/run/run.ts';
import type { SweepContext } from '../../core/search/engine.ts';
import { modelsOf } from '../../core/search/space.ts';
import { type SweepRecordName, sweepRecord } from '../../core/search/stored.ts';
import { type Trial, trialKey } from '../../core/search/trial.ts';
import { formatSplit, SPLITS } from '../../core/splits/registry.ts';
import type { LoadedDataset } from '../data/dataset.ts';
import { listUsersOn } from '../data/protocol.ts';
import { catalogueSuffix } from '../data/results-key.ts';
import { type RecordStore, recordStore } from '../storage/record-store.ts';

/** One look at the test part. */
export interface TestResult extends Pick<RunResult, 'dates' | 'refitted'> {
  params: ModelSettings;
  test: Scores;
  baselines: Baselines;
  counts: RunResult['counts'];
  warnings: string[];
  /** Its lists were scored by the first release, which counted the user's validation items as misses. */
  outdated?: true;
}

/** The sweep that was last started on a dataset. `running` outlives a reload, which is how a sweep knows to resume. */
interface LastSweep {
  link: string;
  running: boolean;
}

export const storeOf = <T>(name: SweepRecordName): RecordStore<T> =>
  recordStore<T>({
    kind: 'trial',
    ...sweepRecord<T>(name),
    damaged: 'Part of a saved sweep is damaged and was left out. Run the sweep to replace it.',
  });

const trials = storeOf<Trial>('trial');
const contexts = storeOf<SweepContext>('context');
const tests = storeOf<TestResult>('test');
const looks = storeOf<number>('looks');
const lastSweeps = storeOf<LastSweep>('last');

/** Test lists now hide validation items. Validation is scored as it always was, so trials keep their keys. */
const [TEST, EARLIER_TEST] = ['test-2 ', 'test '];

export const onRecordsChanged = trials.subscribe;

export interface SweepRecords {
  group: WorkGroup;
  /** Equal for equal test rows that are scored by equal rules. */
  testKey: string;
  trials(): Promise<Trial[]>;
  putTrial(trial: Trial): Promise<void>;
  removeTrials(gone: readonly Trial[]): Promise<void>;
  context(): Promise<SweepContext | undefined>;
  putContext(context: SweepContext): Promise<void>;
  tests(): Promise<TestResult[]>;
  /** Also counts the look. */
  putTest(result: TestResult): Promise<void>;
  looks(): Promise<number>;
  countLook(): Promise<void>;
  last(): Promise<LastSweep | undefined>;
  putLast(last: LastSweep): Promise<void>;
}

/** What is stored for these ratings under this experiment's protocol. Any search with that protocol shares the trials. */
export function recordsOf(
  { ref, name, summary }: LoadedDataset,
  experiment: Experiment,
  testFileId?: string,
): SweepRecords {
  const { split, seed, evaluation, search } = experiment;
  const measure = measureFor(evaluation, summary, modelsOf(experiment));
  const { cold, clip, seen } = evaluation;
  const users = listUsersOn(summary, evaluation);
  const ranking = `ranking@${listLengths(evaluation)}${seen ? ` seen=${seen}` : ''}${users ? ` users=${users}` : ''}`;
  const scoring = `cold=${cold} clip=${clip} ${needsLists(measure) ? ranking : 'error'}`;
  const splitPart = `${ref.ratingsId}|${formatSplit(split)}${SPLITS[split.kind].seeded ? ` seed=${seed}` : ''}`;
  // The first release knew a test file by its name alone, so its looks show only until a file is chosen.
  const testPart =
    split.kind === 'file' ? `${splitPart}${testFileId ? `=${testFileId}` : `:${split.test}`}|` : `${splitPart}|`;
  const rules = `seed=${seed} folds=${search?.folds ?? 1} ${scoring}|`;
  const protocol = `${splitPart}|${rules}`;
  const group = { id: `sweeps/${ref.ratingsId}`, name: `Sweeps on ${name}` };
  const modelKey = ({ params }: { params: ModelSettings }): string => trialKey(params) + catalogueSuffix(params, ref);
  const keyOf = (trial: Trial): string => `${protocol}trial ${modelKey(trial)}`;
  /** Leaves out the results of models that learnt from another catalogue. */
  const listed = async <T extends { params: ModelSettings }>(store: RecordStore<T>, prefix: string): Promise<T[]> =>
    (await store.list(prefix))
      .filter(({ key, value }) => key.endsWith(catalogueSuffix(value.params, ref)))
      .map(({ value }) => value);
  const countLook = (): Promise<void> => looks.update(`${testPart}looks`, (count = 0) => count + 1, group);
  return {
    group,
    testKey: testPart + rules,
    countLook,
    // A trial from before its measure existed has to be run again.
    trials: async () =>
      (await listed(trials, `${protocol}trial `)).filter(
        ({ validation }) => validation[measure] !== null || !needsLists(measure) || validation.ndcg === null,
      ),
    putTrial: (trial) => trials.put(keyOf(trial), trial, group),
    removeTrials: (gone) => trials.remove(...gone.map(keyOf)),
    context: () => contexts.get(`${protocol}context ${measure}`),
    putContext: (context) => contexts.put(`${protocol}context ${measure}`, context, group),
    async tests() {
      const [current, earlier] = await Promise.all(
        [TEST, EARLIER_TEST].map((name) => listed(tests, testPart + rules + name)),
      );
      const scored = new Set(current.map(modelKey));
      const kept = earlier.filter((result) => !scored.has(modelKey(result)));
      return [
        ...current,
        ...kept.map((result) => (needsLists(measure) ? { ...result, outdated: true as const } : result)),
      ];
    },
    async putTest(result) {
      await countLook();
      await tests.put(`${testPart}${rules}${TEST}${modelKey(result)}`, result, group);
    },
    looks: async () => (await looks.get(`${testPart}looks`)) ?? 0,
    last: () => lastSweeps.get(`${ref.ratingsId}|last`),
    putLast: (last) => lastSweeps.put(`${ref.ratingsId}|last`, last, group),
  };
}
