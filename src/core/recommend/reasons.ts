import { itemOf } from '../data/dataset.ts';
import type { SparseVector, TrainedModel, UserScorer } from '../models/model.ts';

export interface Reason {
  item: number;
  title: string;
  /** The rating that the person gave it. */
  value: number;
  amount: number;
}

/** `base`, the `terms` and `rest.amount` add up to the item's score. */
export interface Reasons {
  /** What the item scores before any of the person's ratings is counted. */
  base: number;
  /** The largest terms by size, ordered from the most helpful to the most harmful. */
  terms: Reason[];
  rest: { count: number; amount: number };
}

export function reasonsFor(
  trained: TrainedModel,
  scorer: UserScorer,
  ratings: SparseVector,
  item: number,
  most = 6,
): Reasons {
  const { base, terms } = scorer.explain(item);
  const bySize = terms.filter(({ amount }) => amount !== 0).sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount));
  const rest = bySize.slice(most);
  return {
    base,
    terms: bySize
      .slice(0, most)
      .sort((a, b) => b.amount - a.amount)
      .map((term) => ({
        ...term,
        title: itemOf(trained.data, term.item).title,
        value: ratings.values[ratings.indices.indexOf(term.item)],
      })),
    rest: { count: rest.length, amount: rest.reduce((sum, { amount }) => sum + amount, 0) },
  };
}
