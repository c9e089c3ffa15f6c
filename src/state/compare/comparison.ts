import { create } from 'zustand';
import type { Job } from '../../core/job.ts';
import type { Estimate } from '../../core/metrics/estimate.ts';
import { compare } from '../../core/run/compare/compare.ts';
import { compareWorkers } from '../../core/run/compare/effort.ts';
import type { CompareOptions, CompareResult } from '../../core/run/compare/result.ts';
import { trialKey } from '../../core/search/trial.ts';
import { coreCount } from '../../workers/browser/spawn.ts';
import { withPool } from '../../workers/browser/workers.ts';
import { createPoolEngine } from '../../workers/transport/pool-engine.ts';
import { once } from '../app/once.ts';
import { useDataset } from '../data/dataset.ts';
import { changeExperiment, startExperiments, useExperiments } from '../experiment/experiment.ts';
import { usualSettings } from '../experiment/query.ts';
import { isChosen, settingsIn } from '../experiment/settings.ts';
import { readTestData, useTestFile } from '../experiment/test-file.ts';
import { holdLock, isLocked } from '../tasks/locks.ts';
import { makeRoom } from '../tasks/memory.ts';
import { type TaskStatus, taskRunner } from '../tasks/task.ts';
import { onRecordsChanged } from '../tune/records.ts';
import { comparisonsOn, type StandingRow, type StoredComparison, type StoredFile } from './records.ts';
import { type CompareSetup, currentSetup } from './setup.ts';

/** What is stored for Compare's present data and settings, and what is being done about the rest. */
interface CompareState extends TaskStatus {
  setup: CompareSetup | null;
  problem: string | null;
  /** `reading` until the stored work is known. */
  status: 'reading' | 'idle' | 'running' | 'pausing' | 'complete';
  standings: StandingRow[];
  result: CompareResult | null;
  madeAt: number;
  files: StoredFile[];
  baselineEstimate?: Estimate;
  looks: number;
  /** Finished comparisons of this data under other settings. */
  others: (StoredComparison & { key: string })[];
}

const EMPTY: CompareState = {
  setup: null,
  problem: null,
  status: 'reading',
  progress: null,
  error: null,
  standings: [],
  result: null,
  madeAt: 0,
  files: [],
  looks: 0,
  others: [],
};

export const useCompare = create<CompareState>(() => EMPTY);

/** Of the comparison under way. Aborting it lets the fits that have begun finish. */
let pausing: AbortController | null = null;
const task = taskRunner(useCompare.setState);

const isShown = ({ records }: CompareSetup): boolean => records.key === useCompare.getState().setup?.records.key;

/** Follows the data and the settings. A running comparison stops when they change, and keeps what it has finished. */
function follow(): void {
  const { setup, problem } = currentSetup();
  if (setup && isShown(setup)) {
    useCompare.setState({ setup });
    return;
  }
  cancelComparison();
  useCompare.setState({ ...EMPTY, setup, problem });
  if (setup) void showStored(setup);
}

export async function showStored(setup: CompareSetup): Promise<void> {
  const { records, dataset } = setup;
  const [all, files, looks, tests] = await Promise.all([
    comparisonsOn(dataset),
    records.files(),
    records.looks(),
    records.tests(),
  ]);
  if (!isShown(setup)) return;
  const others = all.filter(({ key, result }) => result && key !== records.key);
  useCompare.setState({ files, looks, others });
  if (pausing) return;
  const { standings = [], result = null, madeAt = 0 } = all.find(({ key }) => key === records.key) ?? {};
  const baseline = result?.models.find(({ model }) => model === result.bestBaseline);
  const baselineEstimate =
    baseline && tests.find(({ params }) => trialKey(params) === trialKey(baseline.params))?.estimate;
  useCompare.setState({ status: result ? 'complete' : 'idle', standings, result, madeAt, baselineEstimate });
}

const store = ({ records, query }: CompareSetup, change: Partial<StoredComparison>): Promise<void> =>
  records.update((present) => ({
    running: false,
    looked: false,
    standings: [],
    ...present,
    query,
    madeAt: Date.now(),
    ...change,
  }));

const trialsIn = (rows: StandingRow[]): number => rows.reduce((sum, { trials }) => sum + trials, 0);

const lockName = ({ records }: CompareSetup): string => `compare ${records.key}`;

/** Starts the comparison, or goes on with it. What is stored is not run again. */
export async function startComparison(): Promise<void> {
  const { setup, status } = useCompare.getState();
  if (!setup || pausing || status === 'complete') return;
  const own = new AbortController();
  pausing = own;
  useCompare.setState({ status: 'running' });
  const work = task.run('Splitting the data', async (job) => {
    await store(setup, { running: true });
    await store(setup, { running: false, result: await run(setup, job, own.signal) });
  });
  holdLock(lockName(setup), work);
  await work;
  if (pausing === own) await stop();
}

async function run(setup: CompareSetup, job: Required<Job>, pause: AbortSignal): Promise<CompareResult> {
  const { dataset, plan, records, testFile } = setup;
  const writes: Promise<void>[] = [];
  const [trials, tests, stored] = await Promise.all([records.trials(), records.tests(), records.get()]);
  const shownTrials = Math.min(trials.length, trialsIn(useCompare.getState().standings));
  let looked = stored?.looked;
  const options: CompareOptions = {
    known: { trials, tests },
    onTrial: (trial, fresh) => void (fresh && writes.push(records.putTrial(trial))),
    onTest(test, fresh) {
      if (!fresh) return;
      if (!looked) writes.push(records.countLook(), store(setup, { looked: true }));
      looked = true;
      writes.push(records.putTest(test));
    },
    onStandings(rows) {
      const standings = rows.map(({ best, tested: _, ...row }) => ({
        ...row,
        score: best?.validation[plan.measure] ?? null,
        ...(best && { params: best.params }),
      }));
      // A resumed comparison counts its stored trials again, and until then the earlier board stays.
      if (!job.signal.aborted && trialsIn(standings) >= shownTrials) useCompare.setState({ standings });
    },
  };
  makeRoom(dataset.summary);
  try {
    return await withPool('session', compareWorkers(dataset.summary, plan, coreCount()), async (pool) => {
      const testData = await readTestData(pool.workers[0], dataset, plan.split, testFile, job);
      const engine = createPoolEngine(pool, dataset.ref, plan.protocol, coreCount(), pause);
      return compare(engine, dataset.summary, plan, { ...options, testData }, job);
    });
  } finally {
    await Promise.all(writes);
  }
}

async function stop(): Promise<void> {
  const { setup, standings } = useCompare.getState();
  pausing = null;
  if (!setup) return;
  await store(setup, { running: false, standings });
  await showStored(setup);
}

/** Lets the fits under way finish. */
export function pauseComparison(): void {
  const { setup } = useCompare.getState();
  if (!pausing || !setup) return;
  pausing.abort();
  void store(setup, { running: false, standings: useCompare.getState().standings });
  useCompare.setState({ status: 'pausing' });
}

/** Stops at once. What is finished is kept. */
export function cancelComparison(): void {
  if (!pausing) return;
  task.cancel();
  void stop();
}

export function showComparison({ query }: StoredComparison): void {
  const unset = { ...usualSettings('compare'), purpose: undefined, models: undefined };
  changeExperiment('compare', { ...unset, ...settingsIn('compare', query) });
}

/** When Compare opens: brings back the data's last comparison if no other was asked for, and resumes one that was cut off. */
export async function restoreComparison(): Promise<void> {
  const { current } = useDataset.getState();
  const [last] = current ? await comparisonsOn(current) : [];
  if (!last || pausing || current !== useDataset.getState().current) return;
  if (!isChosen('compare')) showComparison(last);
  const { setup } = useCompare.getState();
  if (setup && (await setup.records.get())?.running && !(await isLocked(lockName(setup))) && isShown(setup)) {
    await startComparison();
  }
}

export const startCompare = once((): void => {
  startExperiments();
  useDataset.subscribe(follow);
  useExperiments.subscribe(follow);
  useTestFile.subscribe(follow);
  onRecordsChanged(() => {
    const { setup } = useCompare.getState();
    if (setup) void showStored(setup);
  });
  follow();
});
