import type { Dataset } from '../data/dataset.ts';
import { allItemIds, idFinder } from '../data/ids.ts';
import { InputError } from '../errors.ts';
import type { SparseVector, TrainedModel } from '../models/model.ts';
import { MODELS } from '../models/settings.ts';
import { ratingScale } from './list.ts';
import { likeValue } from './scale.ts';
import { sparseVectorOf } from './sparse-vector.ts';

const finders = new WeakMap<readonly string[], ReturnType<typeof idFinder>>();

export function finderOf(ids: readonly string[]): ReturnType<typeof idFinder> {
  const find = finders.get(ids) ?? idFinder(ids);
  finders.set(ids, find);
  return find;
}

export function findItem({ data }: TrainedModel, id: string): number {
  const item = finderOf(data.itemIds)(id);
  if (item !== undefined) return item;
  throw new InputError(`The model has no item "${id.slice(0, 80)}". Its ids are like "${data.itemIds[0]}".`);
}

const catalogueIds = new WeakMap<Dataset, readonly string[]>();

/** The items that the model scores: for one that reads the catalogue, also those that are in no rating. */
export function scoredIds({ model, data }: TrainedModel): readonly string[] {
  if (!MODELS[model.settings.model].scoresNewItems) return data.itemIds;
  const ids = catalogueIds.get(data) ?? allItemIds(data);
  catalogueIds.set(data, ids);
  return ids;
}

/** For lists where no least count is given. */
export const usualMinCount = ({ model }: TrainedModel): number => (MODELS[model.settings.model].listsNewItems ? 0 : 1);

/** The indices of the ids that the model has, and the ids that it lacks. */
export function findItems(
  { data }: TrainedModel,
  ids: Iterable<string>,
  among: readonly string[] = data.itemIds,
): { items: number[]; unknown: string[] } {
  const found = Array.from(ids, (id) => ({ id, item: finderOf(among)(id) }));
  return {
    items: found.flatMap(({ item }) => item ?? []),
    unknown: found.filter(({ item }) => item === undefined).map(({ id }) => id),
  };
}

/** A basket or someone's ratings, less the items that the model lacks. An item without a value counts as liked. */
export function ratingsById(trained: TrainedModel, entries: Iterable<{ item: string; value?: number }>): SparseVector {
  const liked = ratingScale(trained)?.max ?? likeValue(trained);
  return sparseVectorOf(
    Array.from(entries).flatMap(({ item, value = liked }) =>
      findItems(trained, [item]).items.map((index) => [index, value] as const),
    ),
  );
}
