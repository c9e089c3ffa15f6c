import { checkpoint, type Job } from '../../job.ts';
import type { Evaluator } from '../../metrics/evaluator.ts';
import type { Model, Validation } from '../model.ts';
import { bestCandidates, candidatesOf } from './lists.ts';
import { givesRatings, mixModel, unitOf } from './model.ts';

/** How far each move goes towards one part, or away from it. */
const STEPS = [0.4, 0.2, 0.1];
/** The share of the loss that a move must gain: a part that gains less is not worth its fit. */
const LEAST_GAIN = { ratings: 0.0002, lists: 0.001 };
/** The lists that are mixed while weights are tried are so much longer than those that are judged. */
const EXTRA_DEPTH = 70;

type Loss = (weights: readonly number[]) => number;

/** Each part lists once. An item that it did not list has its last listed score, which is near enough to choose by. */
async function listLoss(
  models: readonly Model[],
  predictsValues: readonly boolean[],
  { set, evaluator, lossOf }: Validation,
  k: number,
  job: Job,
): Promise<Loss> {
  const [lists, units] = [[] as ReturnType<Evaluator['lists']>[], [] as number[]];
  for (const model of models) {
    await checkpoint(job);
    lists.push(evaluator.lists(model, k + EXTRA_DEPTH));
    units.push(unitOf(model, set));
  }
  const candidates = candidatesOf(lists, set.itemCounts.length);
  const { users } = lists[0];
  lists.forEach(({ n, scores, lengths }, part) => {
    const own = candidates.scores[part];
    lengths.forEach((length, query) => {
      for (let at = candidates.offsets[query]; at < candidates.offsets[query + 1]; at++) {
        if (Number.isNaN(own[at])) own[at] = length && scores[query * n + length - 1];
      }
    });
  });
  const queryOf = new Map(Array.from(users, (user, query) => [user, query]));
  return (weights) => {
    const isRating = givesRatings(
      predictsValues.filter((_, part) => weights[part] > 0),
      set,
    );
    const { items, lengths } = bestCandidates(
      candidates,
      weights.map((weight, part) => weight / (isRating ? 1 : units[part])),
      k,
    );
    const listOf = (user: number): ArrayLike<number> => {
      const query = queryOf.get(user);
      return query === undefined ? [] : items.subarray(query * k, query * k + lengths[query]);
    };
    return lossOf(evaluator.assessLists(listOf).scores);
  };
}

/** The evaluator asks for the same blocks of the same rows every time. */
function predictingOnce(model: Model): Model {
  const blocks = new Map<number, Float32Array>();
  return {
    ...model,
    predict(users, items) {
      const predictions = blocks.get(users.byteOffset) ?? model.predict(users, items);
      blocks.set(users.byteOffset, predictions);
      return predictions;
    },
  };
}

function errorLoss(given: readonly Model[], { set, evaluator, lossOf }: Validation): Loss {
  const models = given.map(predictingOnce);
  return (weights) => {
    const used = models.filter((_, part) => weights[part] > 0);
    const mix = mixModel({ model: 'mix' }, used, { factors: weights.filter(Boolean), isRating: true }, set);
    return lossOf(evaluator.score(mix, { ranking: false }));
  };
}

/** In hundredths that add up to 1. */
function moved(weights: readonly number[], towards: readonly number[], step: number): number[] {
  const raw = weights.map((weight, part) =>
    Math.max(0, (1 - step) * weight + (towards.includes(part) ? step / towards.length : 0)),
  );
  const total = raw.reduce((sum, weight) => sum + weight, 0);
  const rounded = raw.map((weight) => Math.round((100 * weight) / total));
  rounded[rounded.indexOf(Math.max(...rounded))] += 100 - rounded.reduce((sum, weight) => sum + weight, 0);
  return rounded.map((weight) => weight / 100);
}

/** From the best part alone, takes the best move towards or away from one part while that pays, then smaller ones. */
export async function chooseWeights(
  models: readonly Model[],
  predictsValues: readonly boolean[],
  validation: Validation,
  job: Job,
): Promise<number[]> {
  const { k } = validation;
  const lossOf = k ? await listLoss(models, predictsValues, validation, k, job) : errorLoss(models, validation);
  const tried = new Map<string, number>();
  let best = { weights: models.map(() => 1 / models.length), loss: Infinity };
  async function improves(choices: number[][]): Promise<boolean> {
    const from = best;
    const enough =
      from.loss - (Number.isFinite(from.loss) ? LEAST_GAIN[k ? 'lists' : 'ratings'] * Math.abs(from.loss) : 0);
    for (const weights of choices) {
      await checkpoint(job, { label: 'Choosing the weights' });
      const loss = tried.get(`${weights}`) ?? lossOf(weights);
      tried.set(`${weights}`, loss);
      if (loss < Math.min(enough, best.loss)) best = { weights, loss };
    }
    return best !== from;
  }
  await improves(models.map((_, alone) => models.map((_, part) => Number(part === alone))));
  const pairs = models.flatMap((_, second) => models.slice(0, second).map((_, first) => [first, second]));
  for (const step of STEPS) {
    const moves = (): number[][] =>
      models.flatMap((_, part) => [step, -step].map((by) => moved(best.weights, [part], by)));
    // Any one part can spoil the order that another gives to its ties, where two together improve on it.
    const joint = (): number[][] =>
      best.weights.includes(1)
        ? pairs
            .filter((pair) => pair.every((part) => best.weights[part] === 0))
            .map((pair) => moved(best.weights, pair, step))
        : [];
    for (let round = 0; round < models.length && ((await improves(moves())) || (await improves(joint()))); ) round++;
  }
  return best.weights;
}
