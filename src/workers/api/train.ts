import type { Dataset } from '../../core/data/dataset.ts';
import { type DatasetRef, readDataset } from '../../core/data/dataset-file.ts';
import { type MeasureName, needsTimes } from '../../core/experiment/experiment.ts';
import type { ModelSettings } from '../../core/experiment/models.ts';
import { checkpoint, type Job } from '../../core/job.ts';
import type { Baselines } from '../../core/metrics/baselines.ts';
import type { ErrorDetails } from '../../core/metrics/details.ts';
import type { Scores } from '../../core/metrics/scores.ts';
import { coldWarning, fewRowsWarning, isCollapsed, measureWarning } from '../../core/metrics/warnings.ts';
import { writeModel } from '../../core/models/model-file.ts';
import type { ReductionReport } from '../../core/models/reduction/reduce.ts';
import { fit } from '../../core/models/train.ts';
import type { CurvePoint } from '../../core/training/curve.ts';
import { type LiveRun, startLiveRun } from '../../core/training/live-run.ts';
import {
  type Assessed,
  assessModel,
  createWorkbench,
  type Protocol,
  type Workbench,
} from '../../core/training/workbench.ts';
import { setThreads } from '../transport/helpers.ts';

export interface BenchRequest extends Protocol {
  data: DatasetRef;
  threads: number;
}

export interface RunRequest extends BenchRequest {
  model: ModelSettings;
  measure: MeasureName;
}

/** What is known of a split before any model of the user's is fitted on it. */
export interface SplitFacts {
  counts: { train: number; validation: number; cold: number };
  baselines: Baselines;
  warnings: string[];
}

/** The slower findings on a model, made once it rests. */
export interface Inspection {
  iteration: number;
  scores: Scores;
  details: ErrorDetails | null;
  /** The same, for the `bias` baseline. */
  baselineDetails: ErrorDetails | null;
  collapsed: boolean;
}

/** Holds the latest of something costly, and frees it before the next is made. */
function keepLatest<T>(free: (value: T) => void = () => {}): (key: unknown[], make: () => Promise<T>) => Promise<T> {
  let held: { key: string; value: T } | null = null;
  return async (parts, make) => {
    const key = JSON.stringify(parts);
    if (held?.key === key) return held.value;
    if (held) free(held.value);
    held = null;
    held = { key, value: await make() };
    return held.value;
  };
}

/** A larger dataset is read again for each split, rather than kept beside its parts. */
const MAX_KEPT_BYTES = 50e6;

const datasets = keepLatest<Dataset>();
const benches = keepLatest<Workbench>((bench) => bench.set.destroy());
const runs = keepLatest<LiveRun>((run) => run.destroy());
const biasDetails = keepLatest<ErrorDetails | null>();
let benchCount = 0;

async function benchFor({ data, split, evaluation, seed, threads }: BenchRequest): Promise<Workbench> {
  await setThreads(threads);
  return benches([data.id, split, evaluation, seed], async () => {
    benchCount++;
    const times = needsTimes(split);
    const read = (): Promise<Dataset> => readDataset(data.blob, { times });
    const dataset = await (data.blob.size > MAX_KEPT_BYTES ? read() : datasets([data.id, times], read));
    return createWorkbench(dataset, { split, evaluation, seed });
  });
}

async function runFor(request: RunRequest, job: Job): Promise<LiveRun> {
  const bench = await benchFor(request);
  return runs([benchCount, request.model, request.measure], () =>
    startLiveRun(bench, request.model, request.measure, job),
  );
}

export const trainApi = {
  /** The points from iteration `from` on: at least one, and more while `milliseconds` last. */
  async advance(
    { from, milliseconds, ...request }: RunRequest & { from: number; milliseconds: number },
    job: Job,
  ): Promise<{ points: CurvePoint[]; steps: number }> {
    const end = performance.now() + milliseconds;
    const run = await runFor(request, job);
    const points: CurvePoint[] = [];
    do points.push(await run.pointAt(from + points.length, job));
    while (from + points.length <= run.steps && performance.now() < end);
    return { points, steps: run.steps };
  },

  async describeSplit(request: RunRequest, job: Job): Promise<SplitFacts> {
    const { set, onTrain, onValidation, baselines } = await benchFor(request);
    const warnings = [
      measureWarning(request.measure, { feedback: set.data.feedback, scale: set.scale }),
      coldWarning(request.split, 'validation', onValidation),
      fewRowsWarning(onValidation.rows),
    ];
    return {
      counts: { train: onTrain.rows, validation: onValidation.rows, cold: onValidation.cold },
      baselines: await baselines(job),
      warnings: warnings.filter((warning) => warning !== null),
    };
  },

  async inspect({ iteration, ...request }: RunRequest & { iteration: number }, job: Job): Promise<Inspection> {
    const { set, onValidation } = await benchFor(request);
    const model = await (await runFor(request, job)).modelAt(iteration, job);
    await checkpoint(job);
    const details = onValidation.details(model);
    const baselineDetails =
      details &&
      (await biasDetails([benchCount], async () => onValidation.details(await fit(set, { model: 'bias' }, 0))));
    await checkpoint(job);
    return {
      iteration,
      details,
      baselineDetails,
      collapsed: isCollapsed(set, model),
      scores: onValidation.score(model),
    };
  },

  async saveModel({ iteration, ...request }: RunRequest & { iteration: number }, job: Job): Promise<Blob> {
    const { set } = await benchFor(request);
    const model = await (await runFor(request, job)).modelAt(iteration, job);
    return (await writeModel({ model, data: set.data, itemCounts: set.itemCounts })).blob;
  },

  async assess(request: BenchRequest & { model: ModelSettings }, job: Job): Promise<Assessed> {
    return assessModel(await benchFor(request), request.model, job);
  },

  async reduce(request: BenchRequest & { reduce: string }, job: Job): Promise<{ report: ReductionReport; csv: Blob }> {
    const { reduceMatrix, reducedCsv } = await import('../../core/models/reduction/reduce.ts');
    const reduction = await reduceMatrix((await benchFor(request)).set, request.reduce, request.seed, job);
    return { report: reduction.report, csv: reducedCsv(reduction) };
  },
};
