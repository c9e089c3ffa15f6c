import { clip } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import { csvLine, shortFloat } from '../files/csv.ts';
import { checkpoint, type Job } from '../job.ts';
import type { TrainedModel, UserScorer } from '../models/model.ts';
import { bestIndices } from './best.ts';
import { cardOf, type ItemCard, type List, type ListOptions, listFor, type Recommendation, starScale } from './list.ts';
import { ratingsOfUser, seenItemsOf } from './sparse-vector.ts';
import { fullTitle } from './titles.ts';

export function findUser({ data }: TrainedModel, id: string): number {
  const user = data.userIds.indexOf(id);
  if (user >= 0) return user;
  const hint = data.userIds.length > 0 ? `Its ids are like "${data.userIds[0]}".` : 'It holds no users at all.';
  throw new InputError(`The model has no user "${id.slice(0, 80)}". ${hint}`);
}

/** Null for a user that the model knows nothing of. A model from Spark knows users without holding their ratings. */
export function scorerOfUser({ model, data }: TrainedModel, user: number): UserScorer | null {
  const isKnown =
    ratingsOfUser(data.ratings, user).indices.length > 0 ||
    Number.isFinite(model.predict(Int32Array.of(user), Int32Array.of(0))[0]);
  return isKnown ? model.scorerOf(user) : null;
}

/** A trained user's list, without what they rated. One that the model knows nothing of gets the most rated items. */
export function listForUser(trained: TrainedModel, user: number, options: ListOptions): List {
  const exclude = [...ratingsOfUser(trained.data.ratings, user).indices, ...(options.exclude ?? [])];
  return listFor(trained, scorerOfUser(trained, user), { ...options, exclude });
}

export interface Favourite extends ItemCard {
  value: number;
}

/** The items that a user rated highest; among equals, the better known. */
export function favouritesOf(trained: TrainedModel, user: number, n: number): Favourite[] {
  const { indices, values } = ratingsOfUser(trained.data.ratings, user);
  const order = Float64Array.from(values, (value, at) => value + 1e-10 * trained.itemCounts[indices[at]]);
  return bestIndices(order, n).map((at) => ({ ...cardOf(trained, indices[at]), value: values[at] }));
}

export interface UserList extends List {
  user: string;
}

const USERS_A_BLOCK = 1024;
const ENTRIES_A_BLOCK = 200_000;

/** Every user's list, a block of users at a time, so that the scores of all pairs are never held. */
export async function* allLists(trained: TrainedModel, top: number, job: Job = {}): AsyncGenerator<UserList[]> {
  const { model, data } = trained;
  const { userCount, itemCount } = data.ratings;
  const n = Math.min(top, itemCount);
  const size = Math.max(1, Math.min(USERS_A_BLOCK, Math.floor(ENTRIES_A_BLOCK / n)));
  const scale = userCount > 0 && model.scorerOf(0).predictions() ? starScale(trained) : null;
  for (let first = 0; first < userCount; first += size) {
    await checkpoint(job, { label: 'Making every user’s list', fraction: first / userCount });
    const users = Int32Array.from({ length: Math.min(size, userCount - first) }, (_, at) => first + at);
    const { items, scores, lengths } = model.topN(users, n, seenItemsOf(data.ratings));
    const owners = items.map((_, at) => users[Math.floor(at / n)]);
    const listed = items.map((item, at) => (at % n < lengths[Math.floor(at / n)] ? item : 0));
    const predictions = scale && model.predict(owners, listed);
    const entry = (at: number): Recommendation => {
      const raw = predictions && Number.isFinite(predictions[at]) ? predictions[at] : null;
      return {
        ...cardOf(trained, items[at]),
        score: scores[at],
        raw,
        stars: scale && raw !== null ? clip(raw, scale) : null,
      };
    };
    yield Array.from(users, (user, query) => ({
      user: data.userIds[user],
      ...(lengths[query] === 0
        ? listForUser(trained, user, { top })
        : { popular: false, items: Array.from({ length: lengths[query] }, (_, place) => entry(query * n + place)) }),
    }));
  }
}

export const LISTS_HEADER = csvLine(['user', 'rank', 'item', 'title', 'score', 'stars', 'count']);

/** The rows that go under `LISTS_HEADER`. */
export const listsAsCsv = (lists: readonly UserList[]): string =>
  lists
    .flatMap(({ user, items }) =>
      items.map((item, place) => {
        const stars = item.stars === null ? null : Number(item.stars.toPrecision(4));
        return csvLine([user, place + 1, item.id, fullTitle(item), shortFloat(item.score), stars, item.count]);
      }),
    )
    .join('');
