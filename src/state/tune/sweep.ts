import { create } from 'zustand';
import type { DatasetSummary } from '../../core/data/summary.ts';
import { isAbort, messageOf } from '../../core/errors.ts';
import { type Experiment, parseExperiment, protocolOf, type SearchSpec } from '../../core/experiment/experiment.ts';
import { readLink, writeLink } from '../../core/experiment/link.ts';
import type { Progress } from '../../core/job.ts';
import { workersFor } from '../../core/search/cost.ts';
import type { SweepContext } from '../../core/search/engine.ts';
import { replay, search } from '../../core/search/search.ts';
import { modelsOf, plannedTrials, starterSpace } from '../../core/search/space.ts';
import { type Trial, trialKey } from '../../core/search/trial.ts';
import { coreCount } from '../../workers/browser/spawn.ts';
import { withPool } from '../../workers/browser/workers.ts';
import { createPoolEngine } from '../../workers/transport/pool-engine.ts';
import { type LoadedDataset, useDataset } from '../data/dataset.ts';
import { changeExperiment, experimentOf, useExperiments } from '../experiment/experiment.ts';
import { makeRoom } from '../tasks/memory.ts';
import { onRecordsChanged, recordsOf, type SweepRecords, type TestResult } from './records.ts';

/** What is stored for Tune's present data and settings, and what is being done about the rest. */
interface TuneState {
  status: 'idle' | 'running' | 'pausing' | 'paused' | 'complete';
  progress: Progress | null;
  error: string | null;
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
/** How long a page that is being reloaded may still hold its lock. */
const LOCK_WAIT_MS = 1500;

export const useTune = create<TuneState>(() => EMPTY);

let setup: SweepSetup | null = null;
/** Whose trials are on show: just after a change of settings, still the setup before. */
let trialsOf: SweepSetup | null = null;
let run: { cancel: AbortController; pause: AbortController } | null = null;

/** Until the user has set a search, Tune offers a grid that suits the model. */
export const sweepOf = (experiment: Experiment, { scale }: DatasetSummary): Sweep => ({
  ...experiment,
  search: experiment.search ?? { strategy: 'grid', space: starterSpace(experiment.model, scale) },
});

const linkOf = (experiment: Experiment): string => writeLink({ ...experiment, data: undefined });

/** Null while there is no data, or not the data that the settings ask for. */
export function currentSetup(): SweepSetup | null {
  const dataset = useDataset.getState().current;
  if (!dataset || useExperiments.getState().pendingDataSpec) return null;
  const experiment = sweepOf(experimentOf('tune'), dataset.summary);
  const link = linkOf(experiment);
  const id = `${dataset.ref.id} ${link}`;
  return setup?.id === id ? setup : { id, link, dataset, experiment, records: recordsOf(dataset, experiment) };
}

/** Follows the data and the settings. A running sweep stops when they change, and keeps what it has finished. */
function follow(): void {
  const next = currentSetup();
  if (next === setup) return;
  cancelSweep();
  setup = next;
  // Until the stored trials are read, the old ones stay, so that the page does not flash empty at each key.
  useTune.setState(next ? { status: 'idle', error: null, chosen: null } : EMPTY);
  if (next) void showStored(next);
}

async function showStored(shown: SweepSetup): Promise<void> {
  const { records, experiment } = shown;
  const [known, context = null] = await Promise.all([records.trials(), records.context(), showTests(shown)]);
  // Settings that cannot be run have no trials, and the form says what is wrong with them.
  const found = context && (await replay(experiment, context, known).catch(() => null));
  if (shown !== setup || run) return;
  trialsOf = shown;
  const wasPaused = useTune.getState().status === 'paused';
  const status = found?.complete ? 'complete' : wasPaused ? 'paused' : 'idle';
  useTune.setState({ context, status, trials: found ? orderOf(experiment)(found.trials) : [] });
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

const lockName = ({ id }: SweepSetup): string => `latent-lab-sweep ${id}`;

/** Starts the sweep, or goes on with it. Trials that are stored are not run again. */
export async function startSweep(): Promise<void> {
  if (!setup || run) return;
  changeExperiment('tune', { search: setup.experiment.search });
  const started = setup;
  const own = { cancel: new AbortController(), pause: new AbortController() };
  run = own;
  useTune.setState({ status: 'running', error: null, progress: { label: 'Splitting the data' } });
  const work = runTrials(started, own.cancel.signal, own.pause.signal).then(
    (trials): Partial<TuneState> => ({ status: 'complete', trials }),
    (error): Partial<TuneState> =>
      isAbort(error) ? { status: 'paused' } : { status: 'idle', error: messageOf(error) },
  );
  navigator.locks?.request(lockName(started), { mode: 'shared' }, () => work).catch(() => {});
  const outcome = await work;
  if (run === own) stop(outcome);
}

async function runTrials(started: SweepSetup, signal: AbortSignal, pause: AbortSignal): Promise<Trial[]> {
  const { dataset, experiment, records, link } = started;
  const inOrder = orderOf(experiment);
  const trials: Trial[] = [];
  const writes = [records.putLast({ link, running: true })];
  let progress: Progress | null = useTune.getState().progress;
  const redraw = (): void => {
    const changed = trialsOf !== started || trials.length > useTune.getState().trials.length;
    if (started === setup && (!run || run.cancel.signal === signal)) {
      trialsOf = started;
      useTune.setState({ ...(changed && { trials: inOrder(trials) }), ...(!signal.aborted && { progress }) });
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
      const engine = createPoolEngine(pool, dataset.ref, protocolOf(experiment), coreCount(), pause);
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
  run = null;
  void setup?.records.putLast({ link: setup.link, running: false });
  useTune.setState({ progress: null, ...outcome });
}

/** Lets the trials under way finish. */
export function pauseSweep(): void {
  if (!run) return;
  run.pause.abort();
  void setup?.records.putLast({ link: setup.link, running: false });
  useTune.setState({ status: 'pausing' });
}

/** Stops at once. Finished trials are kept. */
export function cancelSweep(): void {
  if (!run) return;
  run.cancel.abort();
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
  if (!last || opened !== setup || run) return;
  const { tune } = useExperiments.getState();
  const untouched = linkOf(experimentOf('tune')) === linkOf(parseExperiment({ model: { model: tune.model.model } }));
  if (untouched) {
    const { data: _, ...settings } = readLink(last.link);
    changeExperiment('tune', settings);
  }
  const restored = setup;
  if (last.running && restored?.link === last.link && !(await runsElsewhere(restored)) && restored === setup) {
    await startSweep();
  }
}

async function runsElsewhere(sweep: SweepSetup): Promise<boolean> {
  const free = navigator.locks?.request(lockName(sweep), { signal: AbortSignal.timeout(LOCK_WAIT_MS) }, () => {});
  return Promise.resolve(free).then(
    () => false,
    (error) => error?.name !== 'SecurityError',
  );
}

useDataset.subscribe(follow);
useExperiments.subscribe(follow);
onRecordsChanged(() => setup && !run && void showStored(setup));
follow();
