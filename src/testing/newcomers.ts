import { compact } from '../core/data/compact.ts';
import { type Dataset, meanOf, selectRows } from '../core/data/dataset.ts';
import { indexOfIds } from '../core/data/ids.ts';
import { judgeList, ndcg } from '../core/metrics/accuracy.ts';
import { relevanceOf } from '../core/metrics/ranking.ts';
import type { TrainedModel } from '../core/models/model.ts';
import type { ModelSettings } from '../core/models/settings.ts';
import { fit } from '../core/models/train.ts';
import { createTrainingSet } from '../core/models/training-set.ts';
import { createRandom } from '../core/random.ts';
import { foldIn, listFor } from '../core/recommend/list.ts';
import { adaptiveInterviewer, classicInterviewer, type Interviewer } from '../core/recommend/questions.ts';
import { sparseVectorOf } from '../core/recommend/sparse-vector.ts';

export async function trainOn(data: Dataset, settings: ModelSettings, seed = 0): Promise<TrainedModel> {
  const set = createTrainingSet(data);
  const model = await fit(set, settings, seed).finally(() => set.destroy());
  return { model, data, itemCounts: set.itemCounts };
}

export interface HeldRating {
  id: string;
  value: number;
  relevant: boolean;
}

/** A fifth of the users with at least `least` ratings, each with their ratings in a random order, and the others. */
export interface Fifth {
  train: Dataset;
  newcomers: HeldRating[][];
}

export function fifthsOf(data: Dataset, { seed = 0, least = 20 } = {}): Fifth[] {
  const set = createTrainingSet(data);
  const isRelevant = relevanceOf(set);
  const random = createRandom(seed);
  const users = random.shuffle([...set.userCounts.keys()].filter((user) => set.userCounts[user] >= least));
  return [0, 1, 2, 3, 4].map((fifth) => {
    const held = new Set(users.filter((_, at) => at % 5 === fifth));
    const newcomers = Array.from(held, (user) => {
      const { indices, values } = set.ratingsOf(user);
      const describe = (value: number, at: number): HeldRating => ({
        id: data.itemIds[indices[at]],
        value,
        relevant: isRelevant(value),
      });
      return random.shuffle(Array.from(values, describe));
    });
    return { train: compact(selectRows(data, (row) => !held.has(data.ratings.users[row]))), newcomers };
  });
}

/** nDCG@10 of a list of ids against the ratings that were kept back; null if none of them is relevant. */
export function judge(list: string[], kept: HeldRating[]): number | null {
  const wanted = new Set(kept.filter(({ relevant }) => relevant).map(({ id }) => id));
  return wanted.size === 0
    ? null
    : ndcg.compute(judgeList([...list.keys()], (at) => wanted.has(list[at]), wanted.size, 10));
}

export const meanScore = (scores: (number | null)[]): number => meanOf(scores.filter((score) => score !== null));

function knownTo({ data }: TrainedModel): (ratings: HeldRating[]) => Map<number, number> {
  const items = indexOfIds(data.itemIds);
  return (ratings) =>
    new Map(ratings.flatMap(({ id, value }) => (items.has(id) ? [[items.get(id) ?? 0, value] as const] : [])));
}

/** Each newcomer gives `given` ratings. `rare` is the share of listed items that have under five ratings. */
export function scoreNewcomers(
  runs: { trained: TrainedModel; newcomers: HeldRating[][] }[],
  given = 10,
): { ndcg: number; popular: number; rare: number } {
  const lists = runs.flatMap(({ trained, newcomers }) => {
    const known = knownTo(trained);
    return newcomers.map((all) => {
      const ratings = sparseVectorOf(known(all.slice(0, given)));
      const [own, popular] = [foldIn(trained, ratings), null].map(
        (scorer) => listFor(trained, scorer, { top: 10, exclude: ratings.indices }).items,
      );
      const score = (items: { id: string }[]): number | null =>
        judge(
          items.map(({ id }) => id),
          all.slice(given),
        );
      return { ndcg: score(own), popular: score(popular), rare: meanOf(own.map(({ count }) => Number(count < 5))) };
    });
  });
  const pooled = (name: 'ndcg' | 'popular' | 'rare'): number => meanScore(lists.map((list) => list[name]));
  return { ndcg: pooled('ndcg'), popular: pooled('popular'), rare: pooled('rare') };
}

/**
 * Each newcomer answers `cards` questions from three quarters of their ratings, and has "not seen" anything else.
 * Their list leaves out those three quarters and is judged on the last, so both ways of asking face the same test.
 */
export function scoreQuestions(
  runs: { trained: TrainedModel; newcomers: HeldRating[][] }[],
  way: 'adaptive' | 'classic',
  cards = 20,
): { ndcg: number; rated: number } {
  const interviews = runs.flatMap(({ trained, newcomers }) => {
    const known = knownTo(trained);
    const adaptive = adaptiveInterviewer(trained);
    return newcomers.map((all, at) => {
      const cut = Math.floor(0.75 * all.length);
      const memory = known(all.slice(0, cut));
      const ratings = interview(way === 'adaptive' ? adaptive : classicInterviewer(trained, at), memory, cards);
      const { items } = listFor(trained, foldIn(trained, sparseVectorOf(ratings)), { top: 10, exclude: memory.keys() });
      return {
        ndcg: judge(
          items.map(({ id }) => id),
          all.slice(cut),
        ),
        rated: ratings.size,
      };
    });
  });
  return { ndcg: meanScore(interviews.map(({ ndcg }) => ndcg)), rated: meanOf(interviews.map(({ rated }) => rated)) };
}

function interview(ask: Interviewer, memory: Map<number, number>, cards: number): Map<number, number> {
  const ratings = new Map<number, number>();
  const unseen: number[] = [];
  for (let card = 0; card < cards; card++) {
    const item = ask({ ratings: sparseVectorOf(ratings), unseen });
    if (item === null) break;
    const value = memory.get(item);
    if (value === undefined) unseen.push(item);
    else ratings.set(item, value);
  }
  return ratings;
}
