import type { Dense, SeenItems, TopLists } from '../../kernel/types.ts';
import type { Dataset } from '../data/dataset.ts';
import type { NumberArray } from '../files/container.ts';
import type { Job } from '../job.ts';
import type { Evaluator } from '../metrics/evaluator.ts';
import type { Scores } from '../metrics/scores.ts';
import type { ModelSettings } from './settings.ts';
import type { TrainingSet } from './training-set.ts';

export type { Dense, SeenItems, TopLists };

/** One person's ratings of the model's items, or one item's ratings by the model's users. */
export interface SparseVector {
  indices: Int32Array;
  values: Float32Array;
}

/** `base` and the terms add up to the score. A term is what one of the person's rated items contributes. */
export interface Explanation {
  base: number;
  terms: { item: number; amount: number }[];
}

/** What a model thinks of one person, trained or folded in. */
export interface UserScorer {
  /** One score for each item; it orders the list. −Infinity for an item that the model knows nothing of. */
  scores(): Float32Array;
  /** One raw predicted value for each item; null where the model predicts none. */
  predictions(): Float32Array | null;
  explain(item: number): Explanation;
  /** The standard deviation of a prediction, where the model knows it. */
  uncertainty?(item: number): number;
  /** The person's place in the space of `Model.factors`. */
  factors?: Float32Array;
}

/** Everything that a saved model needs besides its training data. */
export interface ModelState {
  meta: unknown;
  arrays: Record<string, NumberArray>;
}

/** A fitted model. It is immutable, holds no kernel memory, and speaks in its training data's indices. */
export interface Model {
  /** With every default filled in. */
  readonly settings: ModelSettings;
  /** Raw, unclipped predictions. NaN where it has nothing to go on: a user or item that it never trained on. */
  predict(users: Int32Array, items: Int32Array): Float32Array;
  /** Lists hold only items that it can score. A personal model has no list for a user it never trained on. */
  topN(users: Int32Array, n: number, seen: SeenItems): TopLists;
  scorerOf(user: number): UserScorer;
  foldInUser(ratings: SparseVector): UserScorer;
  /** A new item's raw prediction for every user, from the ratings that some of them gave it. */
  foldInItem?(ratings: SparseVector): Float32Array;
  /** The taste dimensions alone, without biases. */
  readonly factors?: { users: Dense; items: Dense };
  /** How alike every item is to this one, for a model that knows it other than by the cosine of `factors`. */
  similarity?(item: number): Float32Array;
  /** What its user should know of this fit, in sentences. */
  readonly notes?: readonly string[];
  state(): ModelState;
}

/** A fit in progress. A model that needs no iterations takes one step. */
export interface Training {
  readonly steps: number;
  /** Steps taken so far. Stopping after n gives the same model as asking for n iterations. */
  readonly done: number;
  step(): void;
  /** The model as it stands. */
  model(): Model;
  /** The two parts of what is minimised, where there is such a sum. */
  objective?(): { fit: number; penalty: number };
  destroy(): void;
}

/** One kind of model. Both methods are given resolved settings. */
export interface ModelFamily {
  start(set: TrainingSet, settings: ModelSettings, seed: number, job: Job): Training | Promise<Training>;
  /** The inverse of `Model.state`. It must not touch the set's kernel matrices. */
  restore(settings: ModelSettings, state: ModelState, set: TrainingSet): Model | Promise<Model>;
}

/** A model with the data that gives its indices their meaning: what a model file holds. */
export interface TrainedModel {
  model: Model;
  /** The training rows. A model imported from Spark has the ids but no rows. */
  data: Dataset;
  /** Each item's number of training ratings. */
  itemCounts: Int32Array;
}

/** How a model file travels between threads and into storage. */
export interface ModelRef {
  id: string;
  blob: Blob;
}

/** The other models, for one that is made of them. Importing the registry would make a circle. */
export interface ModelLibrary {
  fit(set: TrainingSet, settings: ModelSettings, seed: number, job?: Job): Promise<Model>;
  familyOf(settings: ModelSettings): Promise<ModelFamily>;
  /** Checks settings, and fills in their defaults. */
  resolve(settings: ModelSettings): ModelSettings;
  /** Sets a share of the rows aside, to judge lists or predicted ratings on. Null where there are too few. */
  holdOut(set: TrainingSet, seed: number, judged: { lists: boolean; repeats: boolean }): Promise<Validation | null>;
}

/** Held-out rows, and what is to be made small on them. */
export interface Validation {
  /** The rows that train. */
  set: TrainingSet;
  evaluator: Evaluator;
  /** The length of the lists that are judged; absent where predicted ratings are. */
  k?: number;
  lossOf(scores: Scores): number;
}
