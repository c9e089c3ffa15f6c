import * as z from 'zod/mini';
import { itemOf, type Ratings } from '../../core/data/dataset.ts';
import { InputError } from '../../core/errors.ts';
import type { Experiment } from '../../core/experiment/experiment.ts';
import { listOf } from '../../core/format.ts';
import { hit, judgeList, map, mrr, ndcg, precision, recall } from '../../core/metrics/accuracy.ts';
import { relevanceOf } from '../../core/metrics/ranking.ts';
import { rowOf } from '../../core/models/dense.ts';
import { sparkStart } from '../../core/models/factors/spark-start.ts';
import type { Dense } from '../../core/models/model.ts';
import { listForNewcomer } from '../../core/recommend/list.ts';
import { ratingsOfUser, sparseVectorOf } from '../../core/recommend/sparse-vector.ts';
import type { Fitted } from '../engine/bench.ts';
import type { Drawn } from '../engine/measurements.ts';
import type { SandboxOptions } from './sandbox.ts';

const LONGEST_LIST = 1000;
const MAX_ROWS = 120_000;
const LIST_MEASURES = { precision, recall, map, ndcg, hit, mrr };

const rowsOf = (dense: Dense): number[][] =>
  Array.from({ length: dense.values.length / dense.rank }, (_, row) => [...rowOf(dense, row)]);

/** A method whose arguments are checked, since they come from a lesson that anyone may have written. */
const method =
  <const T extends z.ZodMiniType[]>(
    usage: string,
    schemas: T,
    work: (...values: { [At in keyof T]: z.infer<T[At]> }) => unknown,
  ) =>
  (name: string, values: unknown[]): unknown => {
    const parsed = schemas.map((schema, at) => schema.safeParse(values[at] ?? undefined));
    if (parsed.some(({ success }) => !success))
      throw new InputError(`Write lab.${name}(${usage}), with values that its data has.`);
    return work(...(parsed.map(({ data }) => data) as Parameters<typeof work>));
  };

/** What `lab` is to a lesson's checks: a run's data and its fitted model. Users and items are numbered from 0. */
export function labObject(
  { session, set, trained, ...parts }: Fitted,
  { model: settings, evaluation, seed }: Experiment,
  curve: Drawn['curve']['points'] | undefined,
): NonNullable<SandboxOptions['lab']> {
  const { model } = trained;
  const { userCount, itemCount } = set.data.ratings;
  const below = (count: number) => z.int().check(z.gte(0), z.lt(count));
  const [user, item] = [below(userCount), below(itemCount)];
  const length = z.int().check(z.gte(1), z.lte(LONGEST_LIST));
  const heldOut = z.enum(['validation', 'test']);
  const part = z.enum(['train', 'validation', 'test']);
  const ratingsIn = (name: z.infer<typeof part>): Ratings => (name === 'train' ? set.data.ratings : parts[name]);

  const methods = {
    settings: method('', [], () => ({ ...settings, k: evaluation.k })),
    size: method('', [], () => ({ users: userCount, items: itemCount })),
    item: method('item', [item], (at) => ({ ...itemOf(set.data, at), count: set.itemCounts[at] })),
    ratings: method('part, user', [part, z.optional(user)], (name, only) => {
      const { users, items, values } = ratingsIn(name);
      const times = name === 'train' ? set.data.times : null;
      const rows = [...users.keys()].filter((row) => only === undefined || users[row] === only);
      if (rows.length > MAX_ROWS) throw new InputError('That is too many ratings for code. Ask for one user’s.');
      return rows.map((row) => ({ user: users[row], item: items[row], rating: values[row], time: times?.[row] }));
    }),
    predict: method('[{user, item}]', [z.array(z.object({ user, item }))], (rows) => [
      ...model.predict(
        Int32Array.from(rows, (row) => row.user),
        Int32Array.from(rows, (row) => row.item),
      ),
    ]),
    scores: method('user', [user], (at) => [...model.scorerOf(at).scores()]),
    top: method('user, n', [user, length], (at, n) => {
      const { items, lengths } = model.topN(Int32Array.of(at), n, set.seen);
      return [...items.subarray(0, lengths[0])];
    }),
    factors: method('', [], () => {
      if (!model.factors) throw new InputError(`The model ${settings.model} has no factors.`);
      return { users: rowsOf(model.factors.users), items: rowsOf(model.factors.items) };
    }),
    start: method('', [], () => rowsOf(sparkStart(set, settings.rank ?? 1, seed))),
    curve: method('', [], () => {
      if (!curve) throw new InputError('lab.curve() needs a model that has iterations.');
      return curve;
    }),
    foldIn: method(
      '[{item, rating}], n',
      [z.array(z.object({ item, rating: z.number() })).check(z.minLength(1)), z._default(length, 10)],
      (rows, top) => {
        const ratings = sparseVectorOf(rows.map((row) => [row.item, row.rating] as const));
        const scorer = model.foldInUser(ratings);
        return {
          factors: scorer.factors && [...scorer.factors],
          scores: [...scorer.scores()],
          top: listForNewcomer(trained, ratings, { top }).items.map((card) => card.item),
        };
      },
    ),
    score: method(
      'part, withLists',
      [part, z._default(z.boolean(), false)],
      (name, ranking) => session.score(model, name, { ranking }).scores,
    ),
    lists: method('part, users', [heldOut, length], (name, most) => {
      const evaluator = session.evaluator(name);
      const { users, items, lengths, n } = evaluator.lists(model, evaluation.k);
      const isLiked = relevanceOf(set);
      const isScored = (one: number): boolean =>
        evaluation.cold !== 'drop' || !!parts.candidates || set.itemCounts[one] > 0;
      return [...users.subarray(0, most)].map((one, at) => {
        const { indices, values } = ratingsOfUser(parts[name], one);
        const relevant = [...indices].filter(
          (held, row) => isLiked(values[row]) && isScored(held) && evaluator.mayList(one, held),
        );
        return { user: one, list: [...items.subarray(at * n, at * n + lengths[at])], relevant };
      });
    }),
    scoreList: method('list, relevant, k', [z.array(z.int()), z.array(z.int()), length], (list, relevant, k) => {
      const wanted = new Set(relevant);
      const items = Int32Array.from(list.slice(0, k));
      const judged = { ...judgeList(items, (one) => wanted.has(one), wanted.size, k), k };
      return Object.fromEntries(Object.entries(LIST_MEASURES).map(([name, one]) => [name, one.compute(judged)]));
    }),
  };
  return (name, values) => {
    if (Object.hasOwn(methods, name)) return methods[name as keyof typeof methods](name, values);
    throw new InputError(`There is no lab.${name}. There is ${listOf(Object.keys(methods))}.`);
  };
}
