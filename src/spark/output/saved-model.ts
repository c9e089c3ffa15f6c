import { countEach, type Dataset, itemOf, type Scale, scaleOf } from '../../core/data/dataset.ts';
import { indexOfIds } from '../../core/data/ids.ts';
import { InputError } from '../../core/errors.ts';
import { importFactors } from '../../core/models/import-factors.ts';
import type { Dense, TrainedModel } from '../../core/models/model.ts';
import type { ModelSettings } from '../../core/models/settings.ts';
import type { FactorTable } from './factors.ts';

const SAMPLED_ROWS = 300;
/** Implicit ALS aims at 0 for nearly every pair, and explicit ALS at a rating. */
const IMPLICIT_MEAN = { low: -0.05, high: 0.7 };

/** The ids of a model that came without its ratings. */
export function bareData(users: FactorTable | null, items: FactorTable): Dataset {
  const userIds = users?.ids ?? [];
  const noRows = { users: new Int32Array(), items: new Int32Array(), values: new Float32Array() };
  return {
    userIds,
    itemIds: items.ids,
    ratings: { ...noRows, userCount: userIds.length, itemCount: items.ids.length },
    times: null,
    feedback: 'explicit',
    statedScale: null,
    catalogue: null,
    itemKind: 'item',
  };
}

/** `ALSModel.save` keeps the factors and the rank. It keeps no lambda, no kind of ALS, no scale and no titles. */
export async function openSavedModel(
  metadata: string,
  users: FactorTable | null,
  items: FactorTable,
  loaded?: Dataset,
): Promise<{ trained: TrainedModel; notes: string[] }> {
  if (!/"class"\s*:\s*"[\w.]*\bALSModel"/.test(metadata)) {
    throw new InputError('This folder holds a Spark model that is not an ALSModel. Save one from pyspark.ml’s ALS.');
  }
  const { mean, scale } = users
    ? samplePredictions(users.factors, items.factors)
    : { mean: 3, scale: { min: 1, max: 5 } };
  const implicit = mean > IMPLICIT_MEAN.low && mean < IMPLICIT_MEAN.high && scale.max <= 2;
  const settings: ModelSettings = {
    ...(implicit ? { model: 'implicit', confidence: 'linear', alpha: 1 } : { model: 'als' }),
    lambda: 0.1,
    nonnegative: items.factors.values.every((value) => value >= 0),
  };
  const lent = loaded && users && lend(loaded, users, items);
  const data: Dataset = {
    ...bareData(users, items),
    ...(lent ? lent.data : { feedback: implicit ? 'implicit' : 'explicit', statedScale: scale }),
  };
  const model = await importFactors(settings, { items: items.factors, users: users?.factors }, data);
  const notes = [
    `Spark does not save how a model was trained, so new people are folded in by ${implicit ? 'implicit' : 'explicit'} ALS with Spark’s default lambda, 0.1.`,
    lent
      ? 'Its ids are those of the loaded data, which lends it titles, counts and a scale.'
      : 'It has no titles or counts, and its scale is taken from its own predictions.',
  ];
  return {
    trained: { model, data, itemCounts: lent ? lent.itemCounts : new Int32Array(items.ids.length).fill(1) },
    notes,
  };
}

function samplePredictions(users: Dense, items: Dense): { mean: number; scale: Scale } {
  const { rank } = items;
  const stride = ({ values }: Dense): number => rank * Math.ceil(values.length / rank / SAMPLED_ROWS);
  let [min, max, sum, count] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0, 0];
  for (let user = 0; user < users.values.length; user += stride(users)) {
    for (let item = 0; item < items.values.length; item += stride(items), count++) {
      let dot = 0;
      for (let k = 0; k < rank; k++) dot += users.values[user + k] * items.values[item + k];
      [min, max, sum] = [Math.min(min, dot), Math.max(max, dot), sum + dot];
    }
  }
  return { mean: sum / count, scale: { min: Math.floor(min), max: Math.ceil(max) } };
}

/** Ids like 1, 2, 3 are in many datasets, so the model must also cover most of this one. */
function lend(
  loaded: Dataset,
  users: FactorTable,
  items: FactorTable,
): { data: Partial<Dataset>; itemCounts: Int32Array } | null {
  const [userIndex, itemIndex] = [indexOfIds(loaded.userIds), indexOfIds(loaded.itemIds)];
  const fits = (ids: string[], index: Map<string, number>): boolean =>
    ids.length * 2 >= index.size && ids.every((id) => index.has(id));
  if (!fits(users.ids, userIndex) || !fits(items.ids, itemIndex)) return null;
  const indices = items.ids.map((id) => itemIndex.get(id) ?? 0);
  const counts = countEach(loaded.ratings.items, loaded.ratings.itemCount);
  return {
    data: {
      feedback: loaded.feedback,
      statedScale: scaleOf(loaded),
      catalogue: loaded.catalogue && indices.map((index) => itemOf(loaded, index)),
      itemKind: loaded.itemKind,
    },
    itemCounts: Int32Array.from(indices, (index) => counts[index]),
  };
}
