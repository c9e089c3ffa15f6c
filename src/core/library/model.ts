import { InputError } from '../errors.ts';
import { lazy } from '../lazy.ts';
import type { TrainedModel } from '../models/model.ts';
import { readModel, writeModel } from '../models/model-file.ts';
import { pairPredictor } from '../models/predict-pairs.ts';
import type { ModelSettings } from '../models/settings.ts';
import { findItem, findItems, ratingsById, scoredIds, usualMinCount } from '../recommend/by-id.ts';
import { type List, type ListedItem, type ListOptions, listedItemOf, listForNewcomer } from '../recommend/list.ts';
import { type SimilarItem, similarTo } from '../recommend/similar.ts';
import { listForId } from '../recommend/users.ts';
import { refuseOthers } from './call.ts';
import { platform } from './platform.ts';

type Id = string | number;

/** The rules apply before the top is cut, so a list stays full. Ids that the model lacks are passed over. */
export interface Rules {
  /** 10 unless given. */
  top?: number;
  only?: Iterable<Id>;
  exclude?: Iterable<Id>;
  /** Conditions on the catalogue's columns, like "stock>0" or "category=Toys". */
  where?: string | readonly string[];
  minCount?: number;
}

export interface RecommendOptions extends Rules {
  seen?: 'hide' | 'allow';
}

/** `popular` marks the entries of the list that stands in where nothing is known of the person. */
export type Recommendation = ListedItem & { popular?: true };

/** A trained model. It is immutable and holds ordinary memory only, so there is nothing to free. */
export interface Model {
  readonly params: ModelSettings;
  recommend(user: Id, options?: RecommendOptions & { unknown?: 'error' | 'popular' }): Recommendation[];
  /** For someone who is not in the model, or for a basket. An item without a value counts as liked. */
  recommendFor(items: readonly { item: Id; value?: number }[], options?: RecommendOptions): Recommendation[];
  similar(item: Id, options?: Rules): SimilarItem[];
  predict(user: Id, item: Id): number;
  /** The command's model file. With `histories: false` it holds nothing of any user. */
  save(options?: { histories?: boolean }): Promise<Uint8Array<ArrayBuffer>>;
}

function choice<T extends string>(name: string, value: T | undefined, choices: readonly T[]): T | undefined {
  if (value === undefined || choices.includes(value)) return value;
  throw new InputError(`"${name}" must be ${choices.join(' or ')}, not ${JSON.stringify(value)}.`);
}

function listOptionsOf(
  trained: TrainedModel,
  { top = 10, only, exclude, where, minCount = usualMinCount(trained), seen, ...others }: RecommendOptions,
): ListOptions {
  refuseOthers(others);
  if (!Number.isInteger(top) || top < 1) throw new InputError(`"top" must be a whole number from 1, not ${top}.`);
  // A lone id is text, and text is iterable too.
  const indices = (ids?: Iterable<Id>): number[] | undefined =>
    ids === undefined
      ? undefined
      : findItems(trained, Array.from(typeof ids === 'string' ? [ids] : ids, String), scoredIds(trained)).items;
  return {
    top,
    minCount,
    only: indices(only),
    exclude: indices(exclude),
    where: [where ?? []].flat(),
    seen: choice('seen', seen, ['hide', 'allow']),
  };
}

const entriesOf = ({ popular, items }: List): Recommendation[] =>
  items.map((item) => ({ ...listedItemOf(item), ...(popular && { popular }) }));

export function modelOf(trained: TrainedModel): Model {
  const predictor = lazy(() => pairPredictor(trained, { cold: 'baseline', clip: true }));
  return {
    params: { ...trained.model.settings },
    recommend: (user, { unknown, ...options } = {}) =>
      entriesOf(
        listForId(trained, String(user), {
          ...listOptionsOf(trained, options),
          unknown: choice('unknown', unknown, ['error', 'popular']),
        }),
      ),
    recommendFor(items, options = {}) {
      const entries = items.map(({ item, value }, at) => {
        if (item !== undefined && (value === undefined || Number.isFinite(value))) return { item: String(item), value };
        throw new InputError(
          `Entry ${at} needs an item, and a value that is a number or none: { item: '22423', value: 1 }.`,
        );
      });
      return entriesOf(listForNewcomer(trained, ratingsById(trained, entries), listOptionsOf(trained, options)));
    },
    similar: (item, options = {}) =>
      similarTo(trained, findItem(trained, String(item)), listOptionsOf(trained, options)).items,
    predict: (user, item) =>
      predictor().predict([{ user: String(user), item: String(item) }]).predictions[0].prediction,
    async save({ histories = true, ...others } = {}) {
      refuseOthers(others);
      const kept = histories
        ? trained
        : await (await import('../models/without-histories.ts')).withoutHistories(trained);
      return new Uint8Array(await (await writeModel(kept)).blob.arrayBuffer());
    },
  };
}

/** Opens a model file: its bytes, a Blob, or in Node its path. */
export async function loadModel(source: Uint8Array | ArrayBuffer | Blob | string): Promise<Model> {
  return modelOf(
    await (typeof source === 'string' ? platform.openModel(source) : readModel(new Blob([source as BlobPart]))),
  );
}
