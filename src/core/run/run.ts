import type { Dataset } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import { type Experiment, type Protocol, parseExperiment, protocolOf } from '../experiment/experiment.ts';
import { checkpoint, type Job } from '../job.ts';
import type { Baselines } from '../metrics/baselines.ts';
import type { MeasureName } from '../metrics/registry.ts';
import type { Scores } from '../metrics/scores.ts';
import type { TrainedModel } from '../models/model.ts';
import type { ModelSettings } from '../models/settings.ts';
import type { Dates } from '../splits/splitter.ts';
import { countShared } from '../splits/test-file.ts';
import { Session } from './session.ts';
import { isCollapsed, type RunFacts } from './warnings.ts';

export interface RunResult {
  params: ModelSettings;
  /** The measure that suits this model and data best, unless another was asked for. */
  measure: MeasureName;
  counts: { train: number; validation: number; test: number };
  /** Where the parts follow one another in time. */
  dates?: Dates;
  /** The model that was tested was fitted again, on training and validation together. */
  refitted?: true;
  /** A part with no rows has nulls. */
  validation: Scores;
  test: Scores;
  baselines: { validation: Baselines; test: Baselines };
  warnings: string[];
  seconds: { fit: number; score: number };
}

/** `trained` is the model that was tested. */
export interface ScoredModel {
  result: RunResult;
  trained: TrainedModel;
}

/** Opens a session for one piece of work, and frees it afterwards. */
export function withSession<T>(data: Dataset, protocol: Protocol, use: (session: Session) => Promise<T>): Promise<T> {
  const session = Session.open(data, protocol);
  return use(session).finally(() => session.dispose());
}

export const fitOnAll = (data: Dataset, settings: ModelSettings, seed: number, job: Job = {}): Promise<TrainedModel> =>
  withSession(data, parseExperiment({ split: { kind: 'none' }, seed }), (session) => session.fit(settings, job));

export const runExperiment = async (
  data: Dataset,
  experiment: Experiment,
  job: Job = {},
  testData?: Dataset,
): Promise<ScoredModel> =>
  withSession(data, protocolOf(experiment), (session) => fitAndTest(session, experiment.model, job, testData));

export function testSizeOf(final: Session, isFile: boolean): NonNullable<RunFacts['test']> {
  const { rows, cold } = final.evaluator('test');
  const { events, ratings } = final.set.data;
  // In a log with repeats, a pair in both files is a repeat and no slip.
  return { rows, cold, trained: isFile && !events ? countShared(ratings, final.parts.test) : 0 };
}

/** Fits one model, and scores it beside the baselines on both held-out parts. `testData` is a `file` split's file. */
export async function fitAndTest(
  opened: Session,
  settings: ModelSettings,
  job: Job = {},
  testData?: Dataset,
  asked = opened.protocol.evaluation.measure,
): Promise<ScoredModel> {
  const { split } = opened.protocol;
  if (split.kind === 'file' && !testData) {
    throw new InputError(`This experiment tests on the file ${split.test}. Supply that file, or choose another split.`);
  }
  const session = testData ? opened.withTestFile(testData) : opened;
  const { final } = session;
  const start = performance.now();
  const fitOn = (on: Session): Promise<TrainedModel> => on.fit(settings, job).finally(() => on.dispose());
  const validated = await fitOn(session);
  const trained = final === session ? validated : await fitOn(final);
  const fitted = performance.now();

  await checkpoint(job, { label: 'Scoring', fraction: 0 });
  const validation = session.score(validated.model, 'validation').scores;
  await checkpoint(job, { label: 'Scoring', fraction: 0.4 });
  const test = final.score(trained.model, 'test').scores;
  await checkpoint(job, { label: 'Scoring', fraction: 0.8 });
  const baselines = {
    validation: await session.baselines('validation', job),
    test: await final.baselines('test', job),
  };

  const measure = asked ?? session.measureFor([settings.model]);
  const testSize = testSizeOf(final, testData !== undefined);
  const warnings = session.warnings({
    measure: (validation.rmse ?? test.rmse) === null ? measure : (asked ?? 'rmse'),
    models: [settings.model],
    test: testSize,
    blindToNewItems: (final.evaluator('test').rows > 0
      ? final.evaluator('test')
      : session.evaluator('validation')
    ).isBlind(trained.model),
    collapsed: isCollapsed(final.set, trained.model),
  });
  const counts = {
    train: session.evaluator('train').rows,
    validation: session.evaluator('validation').rows,
    test: testSize.rows,
  };
  const { dates } = session.parts;
  const seconds = { fit: (fitted - start) / 1000, score: (performance.now() - fitted) / 1000 };
  return {
    trained,
    result: {
      params: trained.model.settings,
      measure,
      counts,
      ...(dates && { dates }),
      ...(final !== session && { refitted: true }),
      validation,
      test,
      baselines,
      warnings: [...warnings, ...(trained.model.notes ?? [])],
      seconds,
    },
  };
}
