import { keepWhere, type Pairs, type Ratings } from '../data/dataset.ts';
import { unionOfPairs } from '../data/pairs.ts';
import type { EvaluationSpec } from '../experiment/experiment.ts';
import { lazy } from '../lazy.ts';
import type { Model } from '../models/model.ts';
import type { TrainingSet } from '../models/training-set.ts';
import { type ErrorDetails, errorDetails } from './details.ts';
import { errorEstimates, isWarm, spreadRows, type Trained } from './errors.ts';
import type { Estimates } from './estimate.ts';
import { predictsValues } from './measure.ts';
import { type Candidates, countsWithGiven, forNewItems, forNewUsers, type Scorable } from './newcomers.ts';
import { createRanker, type Ranker } from './ranking.ts';
import { needsLists } from './registry.ts';
import { type Scores, scoresOf } from './scores.ts';
import type { ListScores } from './tally.ts';

export interface ScoreOptions {
  /** False skips the lists, which cost far more than the errors. */
  ranking?: boolean;
  /** False skips RMSE and MAE, even where one of them was asked for. */
  errors?: boolean;
  /** Ranks for at most this many users: for a live curve on large data, never for a final figure. */
  maxUsers?: number;
  /** Likewise: of over twice as many rows, takes the errors of about so many, evenly spread. */
  maxRows?: number;
}

export interface Assessment {
  scores: Scores;
  /** For `comparePaired`. */
  estimates: Estimates;
}

/** Scores any model of one training set on one part. What does not depend on the model is worked out once. */
export interface Evaluator {
  readonly rows: number;
  readonly cold: number;
  score(model: Model, options?: ScoreOptions): Scores;
  assess(model: Model, options?: ScoreOptions): Assessment;
  /** Null where the model has no error to show. */
  details(model: Model): ErrorDetails | null;
  /** The model's lists under the part's rules: for `users`, or else for all who are scored and are not cold. */
  lists(model: Model, n: number, users?: Int32Array): ReturnType<Ranker['lists']>;
  /** Anyone's lists, taken as they are, for cold users too. */
  assessLists(listOf: (user: number) => ArrayLike<number>): Assessment;
  /** Anyone's predictions, which are asked for a user at a time. */
  assessPredictions(predict: Model['predict']): Assessment;
  /** False for an item that is hidden from that user, or is no candidate. */
  mayList(user: number, item: number): boolean;
  /** Whether lists are drawn from new items, of which the model can score none. */
  isBlind(model: Model): boolean;
}

/** What a split says about a part besides its rows. */
export interface PartRules {
  /** What the part's users are folded in from. */
  given?: Ratings;
  /** What users had before this part, besides what the model was told: for the test, the validation part. */
  earlier?: Pairs;
  candidates?: Candidates;
  /** Draws the sample of users whose lists are scored. */
  seed?: number;
}

/** Given the set's own rows as `part`, it gives the training scores: lists then keep the items already seen. */
export function createEvaluator(
  set: TrainingSet,
  part: Ratings,
  asked: EvaluationSpec,
  { given, earlier, candidates, seed = 0 }: PartRules = {},
): Evaluator {
  const rows = part.values.length;
  const isTraining = part === set.data.ratings;
  const userCounts = given ? countsWithGiven(set, given) : set.userCounts;
  const trained: Trained = {
    userCounts,
    itemCounts: set.itemCounts,
    get scale() {
      return set.scale;
    },
    get biases() {
      return set.biases;
    },
  };
  // Where every item is new on purpose, only a user can be cold.
  const isCold = (row: number): boolean =>
    candidates ? !userCounts[part.users[row]] : !isWarm(trained, part.users[row], part.items[row]);
  let cold = 0;
  for (let row = 0; !isTraining && row < rows; row++) if (isCold(row)) cold++;
  const pick = candidates && asked.cold === 'drop' ? keepWhere(rows, (row) => !isCold(row)) : null;
  const heldOut = pick
    ? { ...part, users: pick(part.users), items: pick(part.items), values: pick(part.values) }
    : part;
  const spec: EvaluationSpec = candidates ? { ...asked, cold: 'baseline' } : asked;

  const ranker = lazy(() => {
    const others = [given, earlier].filter((pairs) => pairs !== undefined);
    const history = isTraining ? null : others.reduce<Pairs>(unionOfPairs, set.data.ratings);
    return createRanker(set, heldOut, spec, { userCounts, history, candidates, seed });
  });
  const scorable = (model: Model): Scorable =>
    given
      ? forNewUsers(model, set, given)
      : candidates
        ? { predict: (users, items) => model.predict(users, items), topN: forNewItems(model, candidates) }
        : model;
  const errorAskedFor = spec.measure !== undefined && !needsLists(spec.measure);
  const hasErrors = ({ settings }: Model): boolean =>
    rows > 0 && (errorAskedFor || predictsValues(settings.model, set.data.feedback));

  function joined(errors: Estimates, lists: ListScores | null): Assessment {
    const estimates = { ...errors, ...lists?.estimates };
    const scores = { ...scoresOf(estimates), cold };
    const ofLists = Object.entries(lists?.scores ?? {}).filter(([name]) => name !== 'cold' && name !== 'intervals');
    for (const other of Object.values(lists?.scores.at ?? {})) other.cold = cold;
    return { estimates, scores: { ...scores, ...Object.fromEntries(ofLists.filter(([, value]) => value !== null)) } };
  }

  let sample: { maxRows?: number; rows: Ratings } = { rows: heldOut };
  function sampleOf(maxRows?: number): Ratings {
    if (maxRows !== sample.maxRows) sample = { maxRows, rows: spreadRows(heldOut, maxRows) };
    return sample.rows;
  }

  function assess(model: Model, { ranking = true, errors = true, maxUsers, maxRows }: ScoreOptions = {}): Assessment {
    const lists = ranking && !spec.skipLists && rows > 0 ? ranker().rank(scorable(model), maxUsers) : null;
    if (!errors || !hasErrors(model)) return joined({}, lists);
    return joined(errorEstimates(trained, scorable(model), sampleOf(maxRows), spec), lists);
  }

  return {
    rows,
    cold,
    assess,
    score: (model, options) => assess(model, options).scores,
    details: (model) => (hasErrors(model) ? errorDetails(trained, scorable(model), heldOut, spec) : null),
    lists: (model, n, users) => ranker().lists(scorable(model), n, users),
    assessLists: (listOf) => joined({}, ranker().judge(listOf)),
    assessPredictions: (predict) => joined(errorEstimates(trained, { predict }, heldOut, spec), null),
    mayList: (user, item) => ranker().mayList(user, item),
    isBlind(model) {
      if (!candidates?.items.length) return false;
      const scores = model.scorerOf(set.data.ratings.users[0]).scores();
      return !candidates.items.some((item) => Number.isFinite(scores[item]));
    },
  };
}
