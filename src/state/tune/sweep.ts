import { create } from 'zustand';
import type { DatasetSummary } from '../../core/data/summary.ts';
import { isAbort } from '../../core/errors.ts';
import type { Experiment, SearchSpec } from '../../core/experiment/experiment.ts';
import { readLink, writeLink } from '../../core/experiment/link.ts';
import type { Job, Progress } from '../../core/job.ts';
import { workersFor } from '../../core/search/cost.ts';
import type { SweepContext } from '../../core/search/engine.ts';
import { replay, search } from '../../core/search/search.ts';
import { modelsOf, plannedTrials, starterSpace } from '../../core/search/space.ts';
import { type Trial, trialKey } from '../../core/search/trial.ts';
import { coreCount } from '../../workers/browser/spawn.ts';
import { withPool } from '../../workers/browser/workers.ts';
import { createPoolEngine } from '../../workers/transport/pool-engine.ts';
import { once } from '../app/once.ts';
import { type LoadedDataset, useDataset } from '../data/dataset.ts';
import { listUsersOn, protocolOn } from '../data/protocol.ts';
import { changeExperiment, experimentOf, startExperiments, useExperiments } from '../experiment/experiment.ts';
import { isChosen } from '../experiment/settings.ts';
import { type TestFile, testFileFor, useTestFile } from '../experiment/test-file.ts';
import { holdLock, isLocked } from '../tasks/locks.ts';
import { makeRoom } from '../tasks/memory.ts';
import { type TaskStatus, taskRunner } from '../tasks/task.ts';
import { importedSweeps } from './imported.ts';
import { onRecordsChanged, recordsOf, type SweepRecords, type TestResult } from './records.ts';

/** What is stored for Tune's present data and settings, and what is being done about the rest. */
interface TuneState extends TaskStatus {
  status: 'idle' | 'running' | 'pausing' | 'paused' | 'complete';
  context: SweepContext | null;
  /** In the search's own order, so that the first best wins whichever finished first. */
  trials: Trial[];
  /** A trial's key. Null follows the winner. */
  chosen: string | null;
  tests: TestResult[];
  looks: number;
}

export type Sweep = Experiment & { search: SearchSpec };

export interface SweepSetup {
  /** Equal for equal data and settings. */
  id: string;
  link: string;
  dataset: LoadedDataset;
  testFile: TestFile | null;
  experiment: Sweep;
  records: SweepRecords;
}

const EMPTY: TuneState = {
  status: 'idle',
  progress: null,
  error: null,
  context: null,
  trials: [],
  chosen: null,
  tests: [],
  looks: 0,
};
/** Trials can finish far faster than the plots can be drawn. */
const REDRAW_MS = 400;

export const useTune = create<TuneState>(() => EMPTY);

let setup: SweepSetup | null = null;
/** Whose trials are on show: just after a change of settings, still the setup before. */
let trialsOf: SweepSetup | null = null;
/** Of the sweep under way. Aborting it lets the trials that have begun finish. */
let pausing: AbortController | null = null;
const task = taskRunner(useTune.setState);

/** Until the user has set a search, Tune offers a grid that suits the model. */
export const sweepOf = (experiment: Experiment, { scale }: DatasetSummary): Sweep => ({
  ...experiment,
  search: experiment.search ?? { strategy: 'grid', space: starterSpace(experiment.model, scale) },
});

const linkOf = (experiment: Experiment): string => writeLink({ ...experiment, data: undefined });

/** Null while there is no data, or not the data that the settings ask for. */
export function currentSetup(): SweepSetup | null {
  const { current: dataset, pendingDataSpec } = useDataset.getState();
  if (!dataset || pendingDataSpec) return null;
  const experiment = sweepOf(experimentOf('tune'), dataset.summary);
  const link = linkOf(experiment);
  const testFile = testFileFor(experiment.split, useTestFile.getState());
  const id = `${dataset.ref.id} ${link} ${testFile?.id}`;
  return setup?.id === id
    ? setup
    : { id, link, dataset, testFile, experiment, records: recordsOf(dataset, experiment, testFile?.id) };
}

/** Follows the data and the settings. A running sweep stops when they change, and keeps what it has finished. */
function follow(): void {
  const next = currentSetup();
  if (next === setup) return;
  cancelSweep();
  const sameData = next !== null && next.dataset.ref.id === setup?.dataset.ref.id;
  setup = next;
  // Until the stored trials are read, this data's old ones stay, so that the page does not flash empty at each key.
  useTune.setState(sameData ? { status: 'idle', error: null, chosen: null, tests: [] } : EMPTY);
  if (next) void showStored(next);
}

async function showStored(shown: SweepSetup): Promise<void> {
  const { records, experiment } = shown;
  const [known, context = null] = await Promise.all([records.trials(), records.context(), showTests(shown)]);
  if (known.length === 0 && (await followsExactTrials(shown))) return;
  // Settings that cannot be run have no trials, and the form says what is wrong with them.
  const found = context && (await replay(experiment, context, known).catch(() => null));
  if (shown !== setup || pausing) return;
  trialsOf = shown;
  const wasPaused = useTune.getState().status === 'paused';
  const status = found?.complete ? 'complete' : wasPaused ? 'paused' : 'idle';
  useTune.setState({ context, status, trials: found ? orderOf(experiment)(found.trials) : [] });
}

/** Trials that were stored with every user's list stay in view: the sweep goes on as it began, not on a sample. */
async function followsExactTrials(shown: SweepSetup): Promise<boolean> {
  const { dataset, experiment, testFile } = shown;
  if (experiment.evaluation.listUsers || !listUsersOn(dataset.summary, experiment.evaluation)) return false;
  const evaluation = { ...experiment.evaluation, listUsers: dataset.summary.users };
  const exact = await recordsOf(dataset, { ...experiment, evaluation }, testFile?.id).trials();
  if (exact.length === 0 || shown !== setup || pausing) return false;
  changeExperiment('tune', { evaluation });
  return true;
}

export async function showTests(shown: SweepSetup): Promise<void> {
  const [tests, looks] = await Promise.all([shown.records.tests(), shown.records.looks()]);
  if (shown === setup) useTune.setState({ tests, looks });
}

function orderOf(experiment: Experiment): (trials: Trial[]) => Trial[] {
  const places = new Map(plannedTrials(experiment)?.map((params, at) => [trialKey(params), at]));
  return (trials) =>
    trials
      .map((trial) => ({ trial, place: places.get(trialKey(trial.params)) ?? 0 }))
      .sort((a, b) => a.place - b.place)
      .map(({ trial }) => trial);
}

const lockName = ({ dataset, link }: SweepSetup): string => `sweep ${dataset.ref.ratingsId} ${link}`;

/** Starts the sweep, or goes on with it. Trials that are stored are not run again. */
export async function startSweep(): Promise<void> {
  if (!setup || pausing) return;
  changeExperiment('tune', { search: setup.experiment.search });
  const started = setup;
  const own = new AbortController();
  pausing = own;
  useTune.setState({ status: 'running' });
  const work = task.run('Splitting the data', (job) =>
    runTrials(started, job, own.signal).then(
      (trials): Partial<TuneState> => ({ status: 'complete', trials }),
      (error): Partial<TuneState> => {
        if (!isAbort(error)) throw error;
        return { status: 'paused' };
      },
    ),
  );
  holdLock(lockName(started), work);
  const outcome = await work;
  if (pausing === own) stop(outcome ?? { status: 'idle' });
}

async function runTrials(
  started: SweepSetup,
  { signal, onProgress: show }: Required<Job>,
  pause: AbortSignal,
): Promise<Trial[]> {
  const { dataset, experiment, records, link } = started;
  const inOrder = orderOf(experiment);
  const trials: Trial[] = [];
  const writes = [records.putLast({ link, running: true })];
  let progress: Progress | undefined;
  const redraw = (): void => {
    const changed = trialsOf !== started || trials.length > useTune.getState().trials.length;
    if (started === setup && (!pausing || pausing.signal === pause)) {
      trialsOf = started;
      if (changed) useTune.setState({ trials: inOrder(trials) });
      if (progress) show(progress);
    }
  };
  const onTrial = (trial: Trial, fresh: boolean): void => {
    // A trial is stored before it is shown, so that a reload loses nothing that was seen.
    if (fresh) writes.push(records.putTrial(trial).then(() => void trials.push(trial)));
    else trials.push(trial);
  };
  const onProgress = (latest: Progress): void => {
    progress = latest;
  };
  const job = { signal, onProgress };
  const timer = setInterval(redraw, REDRAW_MS);
  try {
    makeRoom(dataset.summary);
    return await withPool('session', workersFor(dataset.summary, experiment, coreCount()), async (pool) => {
      const engine = createPoolEngine(pool, dataset.ref, protocolOn(dataset, experiment), coreCount(), pause);
      const context = (await records.context()) ?? (await engine.context(modelsOf(experiment), job));
      signal.throwIfAborted();
      writes.push(records.putContext(context));
      useTune.setState({ context });
      return search(engine, experiment, context, { known: await records.trials(), onTrial, training: true }, job);
    });
  } finally {
    clearInterval(timer);
    await Promise.all(writes);
    redraw();
  }
}

function stop(outcome: Partial<TuneState>): void {
  pausing = null;
  void setup?.records.putLast({ link: setup.link, running: false });
  useTune.setState(outcome);
}

/** Lets the trials under way finish. */
export function pauseSweep(): void {
  if (!pausing) return;
  pausing.abort();
  void setup?.records.putLast({ link: setup.link, running: false });
  useTune.setState({ status: 'pausing' });
}

/** Stops at once. Finished trials are kept. */
export function cancelSweep(): void {
  if (!pausing) return;
  task.cancel();
  stop({ status: 'idle' });
}

export async function retryFailedTrials(): Promise<void> {
  const { trials } = useTune.getState();
  await setup?.records.removeTrials(trials.filter(({ error }) => error));
  useTune.setState({ trials: trials.filter(({ error }) => !error) });
  await startSweep();
}

export const chooseTrial = (key: string | null): void => useTune.setState({ chosen: key });

/** When Tune opens: brings back the data's last sweep if no other was asked for, and resumes one that was cut off. */
export async function restoreSweep(): Promise<void> {
  const opened = setup;
  const last = await opened?.records.last();
  if (!last || opened !== setup || pausing) return;
  if (!isChosen('tune')) {
    const { data: _, ...settings } = readLink(last.link);
    changeExperiment('tune', settings);
  }
  const restored = setup;
  if (last.running && restored?.link === last.link && !(await isLocked(lockName(restored))) && restored === setup) {
    await startSweep();
  }
}

export const startTune = once((): void => {
  startExperiments();
  useDataset.subscribe(follow);
  useExperiments.subscribe(follow);
  useTestFile.subscribe(follow);
  onRecordsChanged(() => setup && !pausing && void showStored(setup));
  void importedSweeps.load();
  follow();
});
