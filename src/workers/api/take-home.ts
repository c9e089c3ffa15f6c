import type { InputFile } from '../../core/data/read/bytes/source.ts';
import type { Job } from '../../core/job.ts';
import { type FactorFormat, factorFiles } from '../../core/models/export-factors.ts';
import type { ModelRef } from '../../core/models/model.ts';
import { writeModel } from '../../core/models/model-file.ts';
import { withoutHistories } from '../../core/models/without-histories.ts';
import { findItem, findItems, ratingsById } from '../../core/recommend/by-id.ts';
import { parseCondition } from '../../core/recommend/conditions.ts';
import { cardOf, foldIn, type ItemCard, type ListOptions } from '../../core/recommend/list.ts';
import type { Advice, Recommender } from '../../core/recommend/recommender.ts';
import { allSimilar, knowsSimilarity, SIMILAR_HEADER, similarAsCsv, similarTo } from '../../core/recommend/similar.ts';
import { setThreads } from '../transport/helpers.ts';

interface About {
  model: ModelRef;
}

interface BasketLists {
  basket: ItemCard[];
  list: Advice;
  /** To the item that was added last; null where the model has no notion of it. */
  similar: (ItemCard & { score: number })[] | null;
}

/** The calls for baskets, rules and exports. They share the worker, and so the opened model, with For you's. */
export const takeHomeApi = (open: (model: ModelRef) => Promise<Recommender>) => ({
  async basket({
    model,
    ids,
    options,
  }: About & { ids: readonly string[]; options: ListOptions }): Promise<BasketLists> {
    const recommender = await open(model);
    const { trained } = recommender;
    const { items } = findItems(trained, ids);
    const ratings = ratingsById(
      trained,
      ids.map((item) => ({ item })),
    );
    const last = items.at(-1);
    const similar = last !== undefined && knowsSimilarity(trained) ? similarTo(trained, last, options).items : null;
    return {
      basket: items.map((item) => cardOf(trained, item)),
      list: recommender.list({ ratings, scorer: foldIn(trained, ratings), dismissed: [] }, options),
      similar: similar?.map(({ id, score }) => ({ ...cardOf(trained, findItem(trained, id)), score })) ?? null,
    };
  },

  /** The items whose ids a file lists. */
  async itemsIn({ model, file }: About & { file: InputFile }): Promise<ReturnType<typeof findItems>> {
    const { trained } = await open(model);
    const { readIds } = await import('../../core/data/read/small-table.ts');
    return findItems(trained, await readIds(file, (id) => findItems(trained, [id]).items.length > 0));
  },

  /** Rejects with the reason if a condition cannot be used. */
  async checkConditions({ model, where }: About & { where: readonly string[] }): Promise<void> {
    const { catalogue } = (await open(model)).trained.data;
    for (const text of where) parseCondition(text, catalogue);
  },

  async allSimilar(
    { model, options, threads }: About & { options: ListOptions; threads: number },
    job: Job,
  ): Promise<Blob> {
    const { trained } = await open(model);
    await setThreads(threads);
    const parts: BlobPart[] = [SIMILAR_HEADER];
    for await (const block of allSimilar(trained, options, job)) parts.push(new Blob([similarAsCsv(block)]));
    return new Blob(parts);
  },

  withoutHistories: async ({ model }: About): Promise<Blob> =>
    (await writeModel(await withoutHistories((await open(model)).trained))).blob,

  /** A zip of `users` and `items`. */
  async factors({ model, format }: About & { format: FactorFormat }): Promise<Blob> {
    const { zipFiles } = await import('../../core/files/zip-files.ts');
    return zipFiles(await factorFiles((await open(model)).trained, format));
  },
});
