import type { JudgedList, ListMetric } from './metric.ts';

// As Spark's RankingMetrics, with h hits in the first k places and R relevant items.

const SHARE = { input: 'lists', better: 'high', max: 1 } as const;

export function judgeList(
  list: ArrayLike<number>,
  isRelevant: (item: number) => boolean,
  relevant: number,
  k: number,
): JudgedList {
  const hits: number[] = [];
  for (let place = 0; place < Math.min(k, list.length); place++) if (isRelevant(list[place])) hits.push(place);
  return { hits, relevant, k };
}

/** h / k, even for a short list. */
export const precision: ListMetric = {
  ...SHARE,
  label: 'Precision',
  help: 'The share of a list that is relevant.',
  compute: ({ hits, k }) => hits.length / k,
};

/** h / R */
export const recall: ListMetric = {
  ...SHARE,
  label: 'Recall',
  help: 'The share of the relevant items that a list finds.',
  compute: ({ hits, relevant }) => hits.length / relevant,
};

/** The precision at each hit, summed and divided by min(k, R). */
export const map: ListMetric = {
  ...SHARE,
  label: 'MAP',
  help: 'Mean average precision: hits count more near the top.',
  compute: ({ hits, relevant, k }) =>
    hits.reduce((sum, place, at) => sum + (at + 1) / (place + 1), 0) / Math.min(k, relevant),
};

/** Place j weighs 1 / log2(j + 1), against an ideal list of min(k, R) hits. */
export const ndcg: ListMetric = {
  ...SHARE,
  label: 'nDCG',
  help: 'Hits, discounted by position, against a perfect list.',
  compute({ hits, relevant, k }) {
    let ideal = 0;
    for (let place = 0; place < Math.min(k, relevant); place++) ideal += 1 / Math.log2(place + 2);
    return hits.reduce((gain, place) => gain + 1 / Math.log2(place + 2), 0) / ideal;
  },
};

/** 1 if h > 0 */
export const hit: ListMetric = {
  ...SHARE,
  label: 'Hit rate',
  help: 'The share of the lists that hold at least one relevant item.',
  compute: ({ hits }) => Math.min(1, hits.length),
};

/** 1 / the place of the first hit, or 0 without one. */
export const mrr: ListMetric = {
  ...SHARE,
  label: 'MRR',
  help: 'Mean reciprocal rank: 1 if the first item is a hit, ½ if the second is the first hit, and so on.',
  compute: ({ hits }) => (hits.length > 0 ? 1 / (hits[0] + 1) : 0),
};
