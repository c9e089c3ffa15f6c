import { itemOf, meanOf } from '../../core/data/dataset.ts';
import { indexOfIds } from '../../core/data/ids.ts';
import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { rowOf } from '../../core/models/dense.ts';
import { sparkStart } from '../../core/models/factors/spark-start.ts';
import type { Dense } from '../../core/models/model.ts';
import { appraiser, listFor, listForNewcomer } from '../../core/recommend/list.ts';
import { withPerson } from '../../core/recommend/retrain.ts';
import { sparseVectorOf } from '../../core/recommend/sparse-vector.ts';
import { fitOnAll } from '../../core/run/run.ts';
import type { RunSpec } from '../format/lesson.ts';
import type { Bench } from './bench.ts';
import { figuresOf, type Measurement } from './measurements.ts';

const TOP = 10;
/** The figures of lists are taken over this many users, evenly spaced, and a few are shown, from the highest score down. */
const LISTED_USERS = 100;
const SHOWN_USERS = 5;
/** An item with fewer training ratings than this is rare. */
const RARE = 5;

export async function measureLists(bench: Bench, { experiment }: RunSpec, job: Job): Promise<Measurement<'list'>> {
  const { set, trained } = await bench.fitted(experiment, job);
  const { model } = trained;
  const known = [...set.userCounts.keys()].filter((user) => set.userCounts[user] > 0);
  const users = known.filter((_, at) => at % Math.ceil(known.length / LISTED_USERS) === 0);
  const top = model.topN(Int32Array.from(users), TOP, set.seen);
  const places = users.flatMap((_, query) => Array.from({ length: top.lengths[query] }, (_, at) => query * TOP + at));
  const counts = places.map((place) => set.itemCounts[top.items[place]]).sort((a, b) => a - b);
  const figures = figuresOf({
    lists: {
      highest: Math.max(...places.map((place) => top.scores[place])),
      medianCount: counts[counts.length >> 1],
      rareShare: counts.filter((count) => count < RARE).length / counts.length,
    },
  });
  const highestFirst = [...users.keys()].sort((a, b) => top.scores[b * TOP] - top.scores[a * TOP]);
  const shown = highestFirst.filter((_, at) => at % Math.ceil(users.length / SHOWN_USERS) === 0);
  const lists = shown.map((query) => {
    const user = users[query];
    const scorer = model.scorerOf(user);
    const { appraise } = appraiser(trained, scorer, 'rescale');
    const { items } = listFor(trained, scorer, { top: TOP, exclude: set.ratingsOf(user).indices });
    return {
      user: set.data.userIds[user],
      items: items.map((card) => ({ ...card, rescaled: appraise(card.item).stars })),
    };
  });
  return { lists, figures };
}

/** One person's list two ways: folded into the trained model, and trained with everyone else from the start. */
export async function measureNewcomer(
  bench: Bench,
  { experiment, ratings }: RunSpec,
  job: Job,
): Promise<Measurement<'newcomer'>> {
  const { set, trained } = await bench.fitted(experiment, job);
  const indexOf = indexOfIds(set.data.itemIds);
  const items = ratings.map(({ item }) => {
    const index = indexOf.get(item);
    if (index === undefined) throw new InputError(`The lab asks about the item "${item}", which is not in its data.`);
    return index;
  });
  const offered = items.map((item) => itemOf(set.data, item));
  const profile = sparseVectorOf(
    ratings.flatMap(({ value }, at) => (value === null ? [] : [[items[at], value] as const])),
  );
  if (profile.indices.length === 0) return { offered, scale: set.scale, ways: [], figures: new Map() };

  // Ahead of the clock, so that the first call's warming up is not counted against fold-in.
  const before = trained.model.foldInUser(profile).scores();
  const start = performance.now();
  const folded = listForNewcomer(trained, profile, { top: TOP }).items;
  const between = performance.now();
  const { dataset, user } = withPerson(set.data, profile);
  const larger = await fitOnAll(dataset, experiment.model, experiment.seed, job);
  const scorer = larger.model.scorerOf(user);
  const retrained = listFor(larger, scorer, {
    top: TOP,
    exclude: profile.indices,
  }).items;
  const end = performance.now();

  const after = scorer.scores();
  const newcomer = {
    overlap: folded.filter(({ item }) => retrained.some((other) => other.item === item)).length,
    difference: meanOf(before.map((score, item) => Math.abs(score - after[item])).filter(Number.isFinite)),
  };
  return {
    offered,
    scale: set.scale,
    ways: [
      { name: 'foldIn', items: folded, seconds: (between - start) / 1000 },
      { name: 'retrain', items: retrained, seconds: (end - between) / 1000 },
    ],
    figures: figuresOf({ newcomer }),
  };
}

/** The tiny data as a grid, with the factors that ALS starts from and the figures that it ends with. */
export async function measureMatrix(bench: Bench, { experiment }: RunSpec, job: Job): Promise<Measurement<'matrix'>> {
  const { set, trained } = await bench.fitted(experiment, job);
  const { userIds, itemIds } = set.data;
  const { model } = trained;
  const figures = new Map<string, number>();
  const addFactors = (name: string, ids: string[], factors?: Dense): void => {
    for (const [at, id] of ids.entries()) {
      for (const [column, value] of (factors ? rowOf(factors, at) : []).entries())
        figures.set(`${name}.${id}.${column + 1}`, value);
    }
  };
  addFactors('userFactor', userIds, model.factors?.users);
  addFactors('itemFactor', itemIds, model.factors?.items);
  const cells = userIds.map((id, user) => {
    for (const [item, value] of model.scorerOf(user).scores().entries())
      figures.set(`predict.${id}.${itemIds[item]}`, value);
    const { indices, values } = set.ratingsOf(user);
    return itemIds.map((_, item) => values[indices.indexOf(item)] ?? null);
  });
  const start = sparkStart(set, model.settings.rank ?? 1, experiment.seed);
  return {
    users: userIds,
    items: itemIds.map((_, item) => itemOf(set.data, item).title),
    cells,
    start: userIds.map((_, user) => [...rowOf(start, user)]),
    figures,
  };
}
