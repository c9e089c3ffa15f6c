import { createCache } from '../../core/cache.ts';
import type { Dataset } from '../../core/data/dataset.ts';
import { type DatasetRef, readDataset, writeDataset } from '../../core/data/dataset-file.ts';
import type { InputFile } from '../../core/data/read/bytes/source.ts';
import type { DataSpec } from '../../core/experiment/data-spec.ts';
import { type Protocol, parseExperiment } from '../../core/experiment/experiment.ts';
import { checkpoint, type Job } from '../../core/job.ts';
import type { Baselines } from '../../core/metrics/baselines.ts';
import type { ErrorDetails } from '../../core/metrics/details.ts';
import type { Assessment } from '../../core/metrics/evaluator.ts';
import type { MeasureName } from '../../core/metrics/registry.ts';
import type { Scores } from '../../core/metrics/scores.ts';
import type { ModelRef } from '../../core/models/model.ts';
import { modelRef, readModel, writeModel } from '../../core/models/model-file.ts';
import type { ReductionReport } from '../../core/models/reduction/reduce.ts';
import type { ModelName } from '../../core/models/registry.ts';
import type { ModelSettings } from '../../core/models/settings.ts';
import type { ComparedFile } from '../../core/run/compare/compared-file.ts';
import type { TestOutcome, TestRequest } from '../../core/run/compare/engine.ts';
import { openFinalTest } from '../../core/run/compare/final-test.ts';
import type { TestFacts } from '../../core/run/compare/result.ts';
import type { CurvePoint } from '../../core/run/curve.ts';
import { type LiveRun, startLiveRun } from '../../core/run/live-run.ts';
import { localEngine } from '../../core/run/local-engine.ts';
import { fitOnAll, type RunResult } from '../../core/run/run.ts';
import { Session } from '../../core/run/session.ts';
import { isCollapsed, isMostlyCold } from '../../core/run/warnings.ts';
import type { SweepContext, TrialOptions, WarmStartGroup } from '../../core/search/engine.ts';
import type { PresetFacts } from '../../core/search/presets.ts';
import type { Trial } from '../../core/search/trial.ts';
import { splitFiles } from '../../core/splits/split-files.ts';
import type { Dates } from '../../core/splits/splitter.ts';
import type { WorkerJob } from '../transport/endpoint.ts';
import { setThreads } from '../transport/helpers.ts';

export interface SessionRequest {
  data: DatasetRef;
  protocol: Protocol;
  /** For one fit. */
  threads: number;
}

export interface RunRequest extends SessionRequest {
  model: ModelSettings;
  measure: MeasureName;
}

/** What is known of a split before any model of the user's is fitted on it. */
export interface SplitFacts {
  counts: { train: number; validation: number; cold: number };
  dates?: Dates;
  baselines: Baselines;
  warnings: string[];
}

/** The slower findings on a model, made when training stops. */
export interface Inspection {
  iteration: number;
  scores: Scores;
  details: ErrorDetails | null;
  /** The same, for the `bias` baseline. */
  baselineDetails: ErrorDetails | null;
  collapsed: boolean;
}

/** `seconds` are those of the fit alone. */
export type Assessed = Assessment & { seconds: number };

interface ModelFile {
  ref: ModelRef;
  settings: ModelSettings;
}

/** A larger dataset is read again for each split, rather than kept beside its parts. */
const MAX_KEPT_BYTES = 50e6;

const datasets = createCache<Dataset>(1);
const runs = createCache<LiveRun>(1, (run) => run.destroy());
const biasDetails = createCache<ErrorDetails | null>(1);
const sessions = createCache<Session>(1, (session) => {
  runs.clear();
  biasDetails.clear();
  session.dispose();
});

async function sessionFor({ data, protocol, threads }: SessionRequest): Promise<Session> {
  await setThreads(threads);
  return sessions([data.id, protocol], async () => {
    const read = (): Promise<Dataset> => readDataset(data.blob);
    return Session.open(await (data.blob.size > MAX_KEPT_BYTES ? read() : datasets(data.id, read)), protocol);
  });
}

async function runFor({ model, measure, ...request }: RunRequest): Promise<[Session, LiveRun]> {
  const session = await sessionFor(request);
  return [session, await runs([model, measure], async () => startLiveRun(session, model, measure))];
}

/** All that splits, fits and scores for the pages, and for the command's pool. */
export const sessionApi = {
  /** The points from iteration `from` on: at least one, and more while `milliseconds` last. */
  async advance(
    { from, milliseconds, ...request }: RunRequest & { from: number; milliseconds: number },
    job: Job,
  ): Promise<{ points: CurvePoint[]; steps: number }> {
    const end = performance.now() + milliseconds;
    const [, run] = await runFor(request);
    for (const points: CurvePoint[] = []; ; ) {
      const { point, steps } = await run.pointAt(from + points.length, job);
      if (from + points.push(point) > steps || performance.now() >= end) return { points, steps };
    }
  },

  async describeSplit(request: RunRequest, job: Job): Promise<SplitFacts> {
    const session = await sessionFor(request);
    const { rows, cold } = session.evaluator('validation');
    return {
      counts: { train: session.evaluator('train').rows, validation: rows, cold },
      dates: session.parts.dates,
      baselines: await session.baselines('validation', job),
      warnings: session.warnings({ measure: request.measure }),
    };
  },

  async inspect({ iteration, ...request }: RunRequest & { iteration: number }, job: Job): Promise<Inspection> {
    const [session, run] = await runFor(request);
    const validation = session.evaluator('validation');
    const model = await run.modelAt(iteration, job);
    await checkpoint(job);
    const details = validation.details(model);
    const baselineDetails =
      details && (await biasDetails(null, async () => validation.details(await session.baseline('bias'))));
    await checkpoint(job);
    return {
      iteration,
      details,
      baselineDetails,
      collapsed: isCollapsed(session.set, model),
      scores: validation.score(model),
    };
  },

  async saveModel({ iteration, ...request }: RunRequest & { iteration: number }, job: Job): Promise<Blob> {
    const [session, run] = await runFor(request);
    return (await writeModel(session.trained(await run.modelAt(iteration, job)))).blob;
  },

  async assess(request: SessionRequest & { model: ModelSettings }, job: Job): Promise<Assessed> {
    const session = await sessionFor(request);
    const start = performance.now();
    const { model } = await session.fit(request.model, job);
    const seconds = (performance.now() - start) / 1000;
    await checkpoint(job, { label: 'Scoring', fraction: 1 });
    return { ...session.score(model, 'validation'), seconds };
  },

  async reduce(
    request: SessionRequest & { reduce: string },
    job: Job,
  ): Promise<{ report: ReductionReport; csv: Blob }> {
    const { reduceMatrix, reducedCsv } = await import('../../core/models/reduction/reduce.ts');
    const reduction = await reduceMatrix((await sessionFor(request)).set, request.reduce, request.protocol.seed, job);
    return { report: reduction.report, csv: reducedCsv(reduction) };
  },

  async context(request: SessionRequest & { models: ModelName[] }, job: Job): Promise<SweepContext> {
    return localEngine(await sessionFor(request)).context(request.models, job);
  },

  async trials(
    request: SessionRequest & { group: WarmStartGroup; options: TrialOptions },
    job: WorkerJob<Trial>,
  ): Promise<void> {
    await localEngine(await sessionFor(request)).run([request.group], request.options, job.emit, job);
  },

  async test(
    request: SessionRequest & { params: ModelSettings; measure: MeasureName; testData?: DatasetRef },
    job: Job,
  ): Promise<RunResult> {
    const testData = request.testData && (await readDataset(request.testData.blob, { times: false }));
    return localEngine(await sessionFor(request)).test(request.params, request.measure, job, testData);
  },

  async mix(request: SessionRequest & { parts: ModelSettings[]; measure: MeasureName }, job: Job): Promise<Trial> {
    return localEngine(await sessionFor(request)).mix(request.parts, request.measure, job);
  },

  async describeTest(request: SessionRequest & TestRequest, job: Job): Promise<TestFacts> {
    return localEngine(await sessionFor(request)).describeTest(request, job);
  },

  async testModel(
    request: SessionRequest & TestRequest & { params: ModelSettings },
    job: WorkerJob<TestOutcome>,
  ): Promise<void> {
    await localEngine(await sessionFor(request)).testEach([request.params], request, job.emit, job);
  },

  async testFile(request: SessionRequest & TestRequest & { file: InputFile }, job: Job): Promise<ComparedFile> {
    const { readSubmission } = await import('../../core/data/read/submission.ts');
    const submission = await readSubmission(request.file, undefined, job);
    return (await openFinalTest(await sessionFor(request), request)).testFile(request.file.name, submission);
  },

  /** A zip of the parts as files. */
  async parts({ data, protocol: { split, seed } }: Omit<SessionRequest, 'threads'>): Promise<Blob> {
    const { zipFiles } = await import('../../core/files/zip-files.ts');
    return zipFiles(splitFiles(await readDataset(data.blob), split, seed).filter(({ rows }) => rows > 0));
  },

  async readTestFile(
    { spec, file }: { spec: DataSpec; file: { name: string; blob: Blob } },
    job: Job,
  ): Promise<DatasetRef> {
    const { loadData } = await import('../../core/data/load.ts');
    return writeDataset((await loadData(spec, [file], job)).dataset);
  },

  async presetFacts(data: DatasetRef): Promise<PresetFacts> {
    const dataset = await readDataset(data.blob);
    if (!dataset.times || dataset.times.some(Number.isNaN)) return { hasTimes: false, warmByTime: false };
    const session = Session.open(dataset, parseExperiment({ split: { kind: 'time', parts: [60, 40, 0] } }));
    return { hasTimes: true, warmByTime: !isMostlyCold(session.evaluator('validation')) };
  },

  /** Fits on every rating, and gives the model as a file. */
  async fit(
    {
      dataset,
      settings,
      seed,
      threads,
    }: { dataset: DatasetRef; settings: ModelSettings; seed: number; threads: number },
    job: Job,
  ): Promise<ModelFile> {
    const [data] = await Promise.all([readDataset(dataset.blob), setThreads(threads)]);
    const trained = await fitOnAll(data, settings, seed, job);
    await checkpoint(job);
    return { ref: await writeModel(trained, dataset.blob), settings: trained.model.settings };
  },

  /** Reads a model file in full, so that a damaged one is refused before it is kept. */
  async check(file: Blob): Promise<ModelFile> {
    const { model } = await readModel(file);
    return { ref: await modelRef(file), settings: model.settings };
  },
};

export type SessionApi = typeof sessionApi;
