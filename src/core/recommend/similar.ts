import { topN } from '../../kernel/index.ts';
import { itemOf } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import { csvLine, shortFloat } from '../files/csv.ts';
import { checkpoint, type Job } from '../job.ts';
import { cosinesTo, unitRows } from '../models/cosine.ts';
import { rowOf } from '../models/dense.ts';
import type { TrainedModel } from '../models/model.ts';
import { MODELS } from '../models/settings.ts';
import { bestIndices } from './best.ts';
import { eligibleItems, type ListRules } from './filters.ts';
import { fullTitle } from './titles.ts';

export interface SimilarItem {
  id: string;
  title: string;
  year: number | null;
  /** A cosine, or the model's own weight between the two. */
  score: number;
  /** How many ratings stand behind it. */
  count: number;
}

export interface SimilarList {
  item: string;
  /** Most alike first, and never the item itself. */
  items: SimilarItem[];
}

export type SimilarOptions = ListRules & { top: number };

const ENTRIES_A_BLOCK = 100_000;

export const knowsSimilarity = ({ model }: TrainedModel): boolean => Boolean(model.similarity ?? model.factors);

function similarityOf({ model }: TrainedModel): (item: number) => Float32Array | Float64Array {
  const items = model.factors?.items;
  const similarity = model.similarity ?? (items && ((item: number) => cosinesTo(items, rowOf(items, item))));
  if (similarity) return similarity;
  throw new InputError(
    `The model "${MODELS[model.settings.model].label}" has no notion of similar items. Train implicit or item-knn.`,
  );
}

function entryOf({ data, itemCounts }: TrainedModel, item: number, score: number): SimilarItem {
  const { id, title, year = null } = itemOf(data, item);
  return { id, title, year, score: shortFloat(Math.fround(score)), count: itemCounts[item] };
}

function listOf(trained: TrainedModel, item: number, top: number, eligible: Uint8Array): SimilarList {
  const scores = similarityOf(trained)(item).slice();
  scores[item] = Number.NaN;
  return {
    item: trained.data.itemIds[item],
    items: bestIndices(scores, top, eligible).map((other) => entryOf(trained, other, scores[other])),
  };
}

export const similarTo = (trained: TrainedModel, item: number, options: SimilarOptions): SimilarList =>
  listOf(trained, item, options.top, eligibleItems(trained, options, options.top));

/** Every item's list, a block at a time. Cosines of factors are ranked in the kernel. */
export async function* allSimilar(
  trained: TrainedModel,
  options: SimilarOptions,
  job: Job = {},
): AsyncGenerator<SimilarList[]> {
  const { model, data } = trained;
  const { itemCount } = data.ratings;
  const eligible = eligibleItems(trained, options, options.top);
  const n = Math.min(options.top, itemCount);
  const unit = !model.similarity && model.factors && unitRows(model.factors.items, itemCount);
  const candidates = unit && eligible.map((flag, item) => flag & unit.hasLength[item]);
  const itself = {
    offsets: Int32Array.from({ length: itemCount + 1 }, (_, at) => at),
    items: Int32Array.from(eligible.keys()),
  };
  const size = unit ? Math.ceil(ENTRIES_A_BLOCK / n) : 64;
  for (let first = 0; first < itemCount; first += size) {
    await checkpoint(job, { label: 'Finding similar items', fraction: first / itemCount });
    const block = itself.items.subarray(first, first + size);
    if (!unit || !candidates) {
      yield Array.from(block, (item) => listOf(trained, item, n, eligible));
      continue;
    }
    const { items, scores, lengths } = topN(unit.rows, unit.rows, block, n, itself, candidates);
    yield Array.from(block, (item, query) => {
      const list: SimilarItem[] = [];
      for (let at = query * n, end = at + lengths[query] * unit.hasLength[item]; at < end; at++) {
        list.push(entryOf(trained, items[at], Math.max(-1, Math.min(1, scores[at]))));
      }
      return { item: data.itemIds[item], items: list };
    });
  }
}

export const SIMILAR_HEADER = csvLine(['item', 'rank', 'similar', 'title', 'score', 'count']);

/** The rows that go under `SIMILAR_HEADER`. */
export const similarAsCsv = (lists: readonly SimilarList[]): string =>
  lists
    .flatMap(({ item, items }) =>
      items.map(({ id, title, year, score, count }, place) =>
        csvLine([item, place + 1, id, fullTitle({ title, year: year ?? undefined }), score, count]),
      ),
    )
    .join('');
