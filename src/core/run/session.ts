import type { Dataset, Ratings } from '../data/dataset.ts';
import { summarise } from '../data/summary.ts';
import type { Protocol } from '../experiment/experiment.ts';
import type { Job } from '../job.ts';
import { lazy } from '../lazy.ts';
import { type Baselines, baselinesFor } from '../metrics/baselines.ts';
import { type Assessment, createEvaluator, type Evaluator, type ScoreOptions } from '../metrics/evaluator.ts';
import { measureFor } from '../metrics/measure.ts';
import { type MeasureName, needsLists } from '../metrics/registry.ts';
import type { Model, TrainedModel } from '../models/model.ts';
import type { ModelName } from '../models/registry.ts';
import { MODELS, type ModelSettings } from '../models/settings.ts';
import { fit, type Step, trainingSteps } from '../models/train.ts';
import { createTrainingSet, type TrainingSet } from '../models/training-set.ts';
import { heldOutBy, partitionOf, SPLITS } from '../splits/registry.ts';
import type { HeldOutName, Parts } from '../splits/splitter.ts';
import { renumber } from '../splits/test-file.ts';
import type { CurvePoint } from './curve.ts';
import { type RunFacts, warningsOf } from './warnings.ts';

export type PartName = 'train' | HeldOutName;

const SAMPLED_USERS = 1000;
/** Enough to give a training error to about a thousandth. */
const SAMPLED_ROWS = 1_000_000;
/** All the folds are kept while they hold no more rows than this together; beyond it, one at a time. */
const KEPT_ROWS = 8_000_000;

/** One split of one dataset, ready for fit after fit. Each part of it is built when first needed, and once. */
export class Session {
  readonly protocol: Protocol;
  /** What is fitted for the test score: this, or where the protocol refits, training and validation together. */
  readonly final: Session;
  readonly #parts: () => Parts;
  readonly #folds: () => (() => Parts)[] | undefined;
  readonly #set = lazy(() => createTrainingSet(this.parts.train));
  readonly #evaluators: Partial<Record<PartName, Evaluator>> = {};
  readonly #baselines = new Map<string, Baselines>();
  readonly #baselineModels = new Map<ModelName, Model>();
  readonly #keptFolds = new Map<number, Session>();
  #isBuilt = false;

  /** With folds, the session itself trains on all of them. Without, it lets the dataset go once it has its parts. */
  static open(data: Dataset, protocol: Protocol): Session {
    const { split, seed, folds, refit = SPLITS[split.kind].refits } = protocol;
    const partition = partitionOf(data, split, seed);
    if (folds) return new Session(protocol, partition.whole, { folds: partition.folds.bind(null, folds) });
    return new Session(protocol, partition.holdout, {
      final: refit && heldOutBy(split).validation ? new Session(protocol, partition.whole) : undefined,
    });
  }

  constructor(
    protocol: Protocol,
    parts: () => Parts,
    { final, folds }: { final?: Session; folds?: () => (() => Parts)[] } = {},
  ) {
    this.protocol = protocol;
    this.final = final ?? this;
    this.#parts = lazy(parts);
    this.#folds = lazy(folds ?? (() => undefined));
  }

  get parts(): Parts {
    return this.#parts();
  }

  get set(): TrainingSet {
    this.#isBuilt = true;
    return this.#set();
  }

  /** What a trial is fitted and validated on, in turn: the folds, or else this session alone. */
  *rounds(): Generator<Session> {
    const folds = this.#folds();
    if (!folds) return yield this;
    for (const [index, parts] of folds.entries()) {
      const fold = this.#keptFolds.get(index) ?? new Session(this.protocol, parts);
      if (fold.parts.train.ratings.values.length * folds.length <= KEPT_ROWS) this.#keptFolds.set(index, fold);
      try {
        yield fold;
      } finally {
        if (!this.#keptFolds.has(index)) fold.dispose();
      }
    }
  }

  /** The same training rows, tested on a separate file. Its unknown users and items are cold. */
  withTestFile(testData: Dataset): Session {
    const { train, validation } = this.parts;
    const final = this.final === this ? undefined : this.final.withTestFile(testData);
    return new Session(this.protocol, () => ({ train, validation, ...renumber(testData, train) }), { final });
  }

  steps(settings: ModelSettings, job: Job = {}): AsyncGenerator<Step> {
    return trainingSteps(this.set, settings, this.protocol.seed, job);
  }

  async fit(settings: ModelSettings, job: Job = {}): Promise<TrainedModel> {
    return this.trained(await fit(this.set, settings, this.protocol.seed, job));
  }

  /** A model of this session, with what a model file holds beside it. */
  trained(model: Model): TrainedModel {
    return { model, data: this.set.data, itemCounts: this.set.itemCounts };
  }

  evaluator(part: PartName): Evaluator {
    this.#evaluators[part] ??=
      part === 'train'
        ? createEvaluator(this.set, this.parts.train.ratings, this.protocol.evaluation, { seed: this.protocol.seed })
        : this.evaluatorOf(part, this.parts[part]);
    return this.#evaluators[part];
  }

  /** Scores some of a held-out part's rows, under that part's rules. */
  evaluatorOf(part: HeldOutName, rows: Ratings): Evaluator {
    const { validation, given, candidates } = this.parts;
    const { evaluation, seed, listsValidation } = this.protocol;
    return createEvaluator(this.set, rows, evaluation, {
      given,
      seed,
      earlier: part === 'test' && !listsValidation ? validation : undefined,
      candidates: candidates && { items: candidates[part], seed },
    });
  }

  score(model: Model, part: PartName, options?: ScoreOptions): Assessment {
    return this.evaluator(part).assess(model, options);
  }

  /**
   * Scores for the eye, never for a final figure: lists are made only if the measure needs them, and for a sample.
   * So are the errors on a large training part.
   */
  glance(model: Model, part: PartName, measure: MeasureName): Assessment['scores'] {
    return this.score(model, part, {
      ranking: needsLists(measure),
      maxUsers: this.protocol.sampledUsers ?? SAMPLED_USERS,
      maxRows: part === 'train' ? SAMPLED_ROWS : undefined,
    }).scores;
  }

  curvePoint(
    { iteration, seconds, model: modelOf, objective }: Step,
    measure: MeasureName,
    model = modelOf(),
  ): CurvePoint {
    const [train, validation] = (['train', 'validation'] as const).map(
      (part) => this.glance(model, part, measure)[measure],
    );
    return { iteration, train, validation, objective: objective?.(), seconds };
  }

  /** Each is fitted once. */
  async baseline(name: ModelName, { signal }: Job = {}): Promise<Model> {
    const model = this.#baselineModels.get(name) ?? (await this.fit({ model: name }, { signal })).model;
    this.#baselineModels.set(name, model);
    return model;
  }

  /** `ranking: false` leaves out the lists, which cost far more than the errors. */
  async baselines(part: PartName, job: Job = {}, { ranking = true } = {}): Promise<Baselines> {
    const key = `${part} ${ranking}`;
    const baselines = this.#baselines.get(key) ?? {};
    for (const model of baselinesFor(summarise(this.set.data)).filter((name) => !baselines[name])) {
      const errors = MODELS[model].predictsValues;
      baselines[model] = this.score(await this.baseline(model, job), part, {
        errors,
        ranking: ranking && !errors,
      }).scores;
    }
    this.#baselines.set(key, baselines);
    return baselines;
  }

  get data(): RunFacts['data'] {
    return { feedback: this.set.data.feedback, scale: this.set.scale };
  }

  measureFor(models: readonly ModelName[]): MeasureName {
    return measureFor(this.protocol.evaluation, this.data, models);
  }

  /** Nothing of the test part enters them unless it is among the facts. */
  warnings(facts: Pick<RunFacts, 'measure'> & Partial<RunFacts>): string[] {
    return warningsOf({
      ...this.protocol,
      hasTimes: this.set.data.times !== null,
      users: this.parts.validation.userCount,
      data: this.data,
      validation: this.evaluator('validation'),
      ...facts,
    });
  }

  /** Frees the kernel's memory. The session and its models stay usable. */
  dispose(): void {
    if (this.#isBuilt) this.set.destroy();
    if (this.final !== this) this.final.dispose();
    for (const fold of this.#keptFolds.values()) fold.dispose();
    this.#keptFolds.clear();
  }
}
