import { type DatasetRef, readDataset, writeDataset } from '../../core/data/dataset-file.ts';
import type { DataSpec } from '../../core/experiment/data-spec.ts';
import { type MeasureName, needsTimes } from '../../core/experiment/experiment.ts';
import type { ModelName, ModelSettings } from '../../core/experiment/models.ts';
import type { RunResult } from '../../core/experiment/run.ts';
import { createEvaluator } from '../../core/metrics/evaluator.ts';
import { isMostlyCold } from '../../core/metrics/warnings.ts';
import { createTrainingSet } from '../../core/models/training-set.ts';
import type { Protocol, SweepContext, TrialOptions, WarmStartGroup } from '../../core/search/engine.ts';
import { createLocalEngine, type LocalEngine } from '../../core/search/local-engine.ts';
import type { PresetFacts } from '../../core/search/presets.ts';
import type { Trial } from '../../core/search/trial.ts';
import { splitDataset } from '../../core/splits/split.ts';
import type { WorkerJob } from '../transport/endpoint.ts';
import { setThreads } from '../transport/helpers.ts';

export interface SweepRequest {
  data: DatasetRef;
  protocol: Protocol;
  /** For one fit. */
  threads: number;
}

let cached: { key: string; engine: LocalEngine } | null = null;

/** The engine is kept between calls, so a split's matrices are built once in each worker. */
async function engineFor({ data, protocol, threads }: SweepRequest): Promise<LocalEngine> {
  await setThreads(threads);
  const key = `${data.id} ${JSON.stringify(protocol)}`;
  if (cached?.key !== key) {
    cached?.engine.destroy();
    cached = null;
    const times = needsTimes(protocol.split);
    cached = { key, engine: createLocalEngine(await readDataset(data.blob, { times }), protocol) };
  }
  return cached.engine;
}

export const tuneApi = {
  async context(request: SweepRequest & { models: ModelName[] }, job: WorkerJob): Promise<SweepContext> {
    return (await engineFor(request)).context(request.models, job);
  },

  async group(
    request: SweepRequest & { group: WarmStartGroup; options: TrialOptions },
    job: WorkerJob<Trial>,
  ): Promise<void> {
    await (await engineFor(request)).run([request.group], request.options, job.emit, job);
  },

  async test(
    request: SweepRequest & { params: ModelSettings; measure: MeasureName; testData?: DatasetRef },
    job: WorkerJob,
  ): Promise<RunResult> {
    const testData = request.testData && (await readDataset(request.testData.blob, { times: false }));
    return (await engineFor(request)).test(request.params, request.measure, job, testData);
  },

  async readTestFile(
    { spec, file }: { spec: DataSpec; file: { name: string; blob: Blob } },
    job: WorkerJob,
  ): Promise<DatasetRef> {
    const { loadData } = await import('../../core/data/load.ts');
    return writeDataset((await loadData(spec, [file], job)).dataset);
  },

  async presetFacts(data: DatasetRef): Promise<PresetFacts> {
    const dataset = await readDataset(data.blob);
    if (!dataset.times || dataset.times.some(Number.isNaN)) return { hasTimes: false, warmByTime: false };
    const { train, validation } = splitDataset(dataset, { kind: 'time', parts: [60, 40, 0] }, 0);
    const later = createEvaluator(createTrainingSet(train), validation, { cold: 'drop', clip: false, k: 10 });
    return { hasTimes: true, warmByTime: !isMostlyCold(later) };
  },
};

export type TuneApi = typeof tuneApi;
