import { clip, selectRows } from '../data/dataset.ts';
import { rejectedBy, seenOrRejected } from '../data/rejected.ts';
import { InputError } from '../errors.ts';
import { csvLine, shortFloat } from '../files/csv.ts';
import { checkpoint, type Job } from '../job.ts';
import type { SeenItems, TrainedModel, UserScorer } from '../models/model.ts';
import { bestIndices } from './best.ts';
import { finderOf, scoredIds } from './by-id.ts';
import { eligibleItems } from './filters.ts';
import {
  cardOf,
  hiddenAmong,
  type ItemCard,
  type List,
  type ListOptions,
  listFor,
  type Recommendation,
  starScale,
} from './list.ts';
import { ratingsOfUser } from './sparse-vector.ts';
import { fullTitle } from './titles.ts';

export function findUser({ data }: TrainedModel, id: string): number {
  const user = finderOf(data.userIds)(id);
  if (user !== undefined) return user;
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

/** A trained user's list, without what they rated or rejected. One that the model knows nothing of gets the most rated items. */
export function listForUser(trained: TrainedModel, user: number, options: ListOptions): List {
  const exclude = [
    ...hiddenAmong(ratingsOfUser(trained.data.ratings, user), options),
    ...rejectedBy(trained.data, user),
    ...(options.exclude ?? []),
  ];
  return listFor(trained, scorerOfUser(trained, user), { ...options, exclude });
}

/** A user's list by id. An unknown one is an error, unless the popular list is to stand in. */
export function listForId(trained: TrainedModel, id: string, options: ListOptions): List {
  if (options.unknown === 'popular' && finderOf(trained.data.userIds)(id) === undefined)
    return listFor(trained, null, options);
  return listForUser(trained, findUser(trained, id), options);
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

/** How far past the top the model is asked, so that most lists are still full once the rules have struck items out. */
const MAX_SPARE = 200;

/**
 * Every user's list as `listForUser` gives it, a block of users at a time, so that the scores of all pairs are never
 * held. The model's own top-N is much the faster, and serves wherever enough of it passes the rules.
 */
export async function* allLists(trained: TrainedModel, asked: ListOptions, job: Job = {}): AsyncGenerator<UserList[]> {
  const { data, itemCounts } = trained;
  const { userCount, itemCount } = data.ratings;
  const options = { ...asked, exclude: [...(asked.exclude ?? [])] };
  const eligible = eligibleItems(trained, options, options.top);
  const barred = itemCounts.filter((count, item) => count > 0 && eligible[item] === 0).length;
  const n = Math.min(options.top + Math.min(barred, MAX_SPARE), itemCount);
  const isHidden = (row: number): boolean => data.ratings.values[row] < 0;
  const seen = seenOrRejected(options.seen === 'allow' ? selectRows(data, isHidden) : data);
  // These two depend on all of a user's own items and scores.
  const isPersonal = Boolean(options.obscurity) || options.stars === 'rescale';
  // A model's own top-N keeps to the items of the ratings.
  const hasNewItems = options.minCount === 0 && scoredIds(trained).length > itemCount;
  const size = Math.max(1, Math.min(USERS_A_BLOCK, Math.floor(ENTRIES_A_BLOCK / n)));
  for (let first = 0; first < userCount; first += size) {
    const users = Int32Array.from({ length: Math.min(size, userCount - first) }, (_, at) => first + at);
    const report = (user: number): Promise<void> =>
      checkpoint(job, { label: 'Making every user’s list', fraction: user / userCount });
    await report(first);
    const tops = isPersonal || hasNewItems ? [] : topsAmong(trained, users, { n, top: options.top, eligible, seen });
    const block: UserList[] = [];
    for (const [query, user] of users.entries()) {
      const items = tops[query];
      if (!items) await report(user);
      block.push({
        user: data.userIds[user],
        ...(items ? { popular: false, items } : listForUser(trained, user, options)),
      });
    }
    yield block;
  }
}

/** The first `top` eligible items among each user's best `n`; null where those do not settle the list. */
function topsAmong(
  trained: TrainedModel,
  users: Int32Array,
  { n, top, eligible, seen }: { n: number; top: number; eligible: Uint8Array; seen: SeenItems },
): (Recommendation[] | null)[] {
  const { model } = trained;
  const { items, scores, lengths } = model.topN(users, n, seen);
  const places = Array.from(lengths, (length, query) => {
    const kept = Array.from({ length }, (_, place) => query * n + place).filter((at) => eligible[items[at]] === 1);
    return length === 0 || (kept.length < top && length === n) ? null : kept.slice(0, top);
  });
  const listed = Int32Array.from(places.flatMap((kept) => kept ?? []));
  const scale = model.scorerOf(0).predictions() && starScale(trained);
  const predictions =
    scale &&
    model.predict(
      listed.map((at) => users[Math.floor(at / n)]),
      listed.map((at) => items[at]),
    );
  let row = 0;
  const entry = (at: number): Recommendation => {
    const predicted = predictions?.[row++] ?? Number.NaN;
    const raw = Number.isFinite(predicted) ? predicted : null;
    return {
      ...cardOf(trained, items[at]),
      score: scores[at],
      raw,
      stars: scale && raw !== null ? clip(raw, scale) : null,
    };
  };
  return places.map((kept) => kept?.map(entry) ?? null);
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
