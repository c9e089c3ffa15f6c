import { create } from 'zustand';
import { messageOf } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { measureFor } from '../../core/metrics/measure.ts';
import { resolveSettings } from '../../core/models/settings.ts';
import { bestPoint, type CurvePoint, shouldStop } from '../../core/run/curve.ts';
import type { Inspection, RunRequest, SplitFacts } from '../../workers/api/session.ts';
import { createWorker } from '../../workers/browser/workers.ts';
import { once } from '../app/once.ts';
import { useRoute } from '../app/route.ts';
import { useDataset } from '../data/dataset.ts';
import { setPausedAt, startExperiments, useExperiments } from '../experiment/experiment.ts';
import { admitFit, registerEvictable } from '../tasks/memory.ts';
import { type TaskStatus, taskRunner } from '../tasks/task.ts';
import { sessionKey, sessionRequest } from './request.ts';

export interface TrainingRun {
  request: RunRequest;
  stopEarly: boolean;
  points: CurvePoint[];
  steps: number;
  facts: SplitFacts | null;
}

/** A run that has come to rest, with what was then found. */
export type Result = TrainingRun & { inspection: Inspection };

interface TrainState extends TaskStatus {
  run: TrainingRun | null;
  /** The iteration to train to. Null: nothing is to be done, not even an inspection. */
  target: number | null;
  /** Stays while the next run trains, so that the page does not jump. */
  result: Result | null;
  pinned: TrainingRun[];
}

/** Up to this many ratings, a run starts without being asked. */
const SMALL_DATA = 2_000_000;
/** Play takes at least this long over a whole run, so that it can be watched. A slider never waits. */
const PLAY_MS = 2000;
/** The longest that the worker trains before it answers, and so the longest that a slider's next run waits. */
const BATCH_MS = 30;
const NOTICEABLE_MS = 400;
/** Cancelling a busy worker ends it and loses its caches, so outdated work first has this long to finish. */
const OUTDATED_MS = 800;
const MAX_PINNED = 4;

const worker = registerEvictable(createWorker('session'));
export const useTrain = create<TrainState>(() => ({
  run: null,
  target: null,
  result: null,
  pinned: [],
  progress: null,
  error: null,
}));
const { getState: get, setState: set } = useTrain;

const task = taskRunner(set, NOTICEABLE_MS);
/** The run that the task is working on. */
let working: RunRequest | null = null;
let paced = false;
/** The `pausedAt` of the settings that the run stands for. */
let shownPause: number | undefined;

export const stoppedEarly = ({ stopEarly, points, request }: TrainingRun): boolean =>
  stopEarly && shouldStop(points, request.measure);
export const isFinished = (run: TrainingRun): boolean => run.points.length >= run.steps || stoppedEarly(run);
export const isPlaying = ({ run, target }: TrainState): boolean =>
  run !== null && !isFinished(run) && run.points.length < (target ?? 0);

/** The iteration whose model stands for the run: the last, or with early stopping the best. */
export const keptIteration = (run: TrainingRun): number =>
  (run.stopEarly && isFinished(run) && bestPoint(run.points, run.request.measure)?.iteration) || run.points.length;

export const isCurrent = ({ run, result }: TrainState): boolean =>
  run?.request === result?.request && run?.points === result?.points;

function notePause(iteration: number | undefined): void {
  shownPause = iteration;
  setPausedAt(iteration);
}

function update(request: RunRequest, change: (run: TrainingRun) => Partial<TrainState>): void {
  const { run } = get();
  if (run?.request === request) set(change(run));
}

async function advance({ request, points, steps }: TrainingRun, target: number, job: Job): Promise<void> {
  const from = points.length + 1;
  const pause = paced && from > 1 ? new Promise((resolve) => setTimeout(resolve, PLAY_MS / Math.max(steps, 10))) : null;
  const milliseconds = paced || from === 1 || from === target ? 0 : BATCH_MS;
  const [next] = await Promise.all([worker.call('advance', { ...request, from, milliseconds }, job), pause]);
  update(request, (run) => {
    const advanced = { ...run, steps: next.steps, points: [...points] };
    for (const point of next.points)
      if (!isFinished(advanced) && point.iteration <= (get().target ?? 0)) advanced.points.push(point);
    return advanced.points.length > points.length ? { run: advanced } : {};
  });
}

/** The first point comes first, then the baselines, the rest of the curve, and last the slow findings. */
function nextWork(state: TrainState): { label: string; work(job: Job): Promise<void> } | null {
  const { run, target } = state;
  if (!run || target === null) return null;
  const { request, points } = run;
  if (points.length > 0 && !run.facts) {
    const work = async (job: Job): Promise<void> => {
      const facts = await worker.call('describeSplit', request, job);
      update(request, (latest) => ({ run: { ...latest, facts } }));
    };
    return { label: 'Scoring the baselines', work };
  }
  if (isPlaying(state)) return { label: 'Training', work: (job) => advance(run, target, job) };
  if (points.length === 0 || isCurrent(state)) return null;
  const work = async (job: Job): Promise<void> => {
    const inspection = await worker.call('inspect', { ...request, iteration: keptIteration(run) }, job);
    update(request, () => ({ result: { ...run, inspection } }));
    if (isCurrent(get())) notePause(isFinished(run) ? undefined : points.length);
  };
  return { label: 'Scoring the model', work };
}

/** Does what the state asks for, one call at a time, so that a dragged slider never builds a queue. */
async function pump(): Promise<void> {
  if (working) return;
  for (let { run } = get(); run && nextWork(get()); { run } = get()) {
    const { request } = run;
    working = request;
    await task.run('Training', (job) => workOn(request, job));
    if (get().error) set({ target: null });
  }
  working = null;
}

/** Many quick calls for one run are one task, and so one long wait. */
async function workOn(request: RunRequest, job: Required<Job>): Promise<void> {
  for (let next = nextWork(get()); next && get().run?.request === request; next = nextWork(get())) {
    const { label, work } = next;
    const { run } = get();
    job.onProgress({
      label,
      fraction: run?.points.length && label === 'Training' ? run.points.length / run.steps : undefined,
    });
    await work(job).catch((error) => {
      if (get().run?.request === request) throw error;
    });
  }
}

function trainTo(target: number): void {
  const { run } = get();
  const summary = useDataset.getState().current?.summary;
  if (!run || !summary) return;
  try {
    admitFit(summary, run.request.model, worker);
    set({ target, error: null });
    void pump();
  } catch (error) {
    set({ target: null, error: messageOf(error) });
  }
}

function rewindIfFinished(): void {
  const { run } = get();
  if (run && isFinished(run)) reset();
}

export function play(): void {
  rewindIfFinished();
  paced = true;
  trainTo(Number.POSITIVE_INFINITY);
}

export function pause(): void {
  trainTo(get().run?.points.length ?? 0);
}

export function step(): void {
  rewindIfFinished();
  const { run, target } = get();
  paced = false;
  // Quick presses add up, even if the last has not been answered yet.
  const reached = target !== null && Number.isFinite(target) ? target : (run?.points.length ?? 0);
  trainTo(reached + 1);
}

export function cancel(): void {
  set({ target: null });
  task.cancel();
}

export function reset(): void {
  const { run } = get();
  cancel();
  if (run) set({ run: { ...run, request: { ...run.request }, points: [] }, result: null });
  notePause(undefined);
}

export function pin(): void {
  set(({ run, pinned }) => ({ pinned: run ? [...pinned, run].slice(-MAX_PINNED) : pinned }));
}

export function unpin(run: TrainingRun): void {
  set(({ pinned }) => ({ pinned: pinned.filter((other) => other !== run) }));
}

export const saveModel = ({ request, inspection }: Result, job: Job): Promise<Blob> =>
  worker.call('saveModel', { ...request, iteration: inspection.iteration }, job);

const scoresKey = (request: RunRequest): string => `${sessionKey(request)} ${request.measure}`;
const runKey = ({ request, stopEarly }: TrainingRun): string =>
  JSON.stringify([scoresKey(request), request.model, stopEarly]);

/** Starts a new run whenever the settings or the data change. It listens to the stores, so it need not wait for React. */
function followSettings(): void {
  const { current, pendingDataSpec } = useDataset.getState();
  const { train } = useExperiments.getState();
  if (get().run && get().run?.request.data.id !== current?.ref.id) {
    set({ run: null, target: null, result: null, pinned: [], error: null });
    worker.stop();
  }
  const { run: before, target, result } = get();
  if (!current || pendingDataSpec || useRoute.getState().page !== 'train') return;

  const model = resolveSettings(train.model);
  const request = {
    ...sessionRequest(current),
    model,
    measure: measureFor(train.evaluation, current.summary, [model.model]),
  };
  const facts = before && scoresKey(before.request) === scoresKey(request) ? before.facts : null;
  const run = { request, stopEarly: train.stopEarly ?? false, points: [], steps: model.iterations ?? 1, facts };
  // Back, or a link, may ask for the same run at another iteration.
  if (before && runKey(before) === runKey(run) && train.pausedAt === shownPause) return;
  shownPause = train.pausedAt;

  const outdated = working;
  setTimeout(() => outdated && outdated === working && task.cancel(), OUTDATED_MS);
  const starts = current.summary.ratings <= SMALL_DATA || target !== null;
  set({ run, target: null, result: starts ? result : null, error: null });
  paced = false;
  if (starts) trainTo(train.pausedAt ?? Number.POSITIVE_INFINITY);
}

export const startTrain = once((): void => {
  startExperiments();
  useExperiments.subscribe(followSettings);
  useDataset.subscribe(followSettings);
  useRoute.subscribe(followSettings);
  followSettings();
});
