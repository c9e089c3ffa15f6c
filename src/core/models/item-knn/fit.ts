import { lazy } from '../../lazy.ts';
import type { Explanation, ModelFamily, SparseVector } from '../model.ts';
import { type NeighbourScores, neighbourFamily } from '../neighbours/neighbourhood.ts';
import { transpose } from '../neighbours/sparse.ts';

/** An item is judged by the person's own ratings of the items most like it. */
export const itemKnn: ModelFamily = neighbourFamily('items', (hood) => {
  const { lists, itemCount, neighbours, divisor } = hood;
  const listedBy = lazy(() => transpose(lists, itemCount));

  function scoresOf(signal: SparseVector): NeighbourScores {
    const own = new Float32Array(itemCount).fill(Number.NaN);
    signal.indices.forEach((item, at) => {
      own[item] = signal.values[at];
    });

    /** Walks down the item's list until it has met enough rated items, and notes their terms if asked. */
    function of(item: number, terms?: Explanation['terms']): number {
      const { offsets, columns, values } = lists;
      let sum = 0;
      let weight = 0;
      for (let at = offsets[item], met = 0; at < offsets[item + 1] && met < neighbours; at++) {
        const rated = own[columns[at]];
        if (Number.isNaN(rated)) continue;
        met++;
        sum += values[at] * rated;
        weight += values[at];
        terms?.push({ item: columns[at], amount: values[at] * rated });
      }
      for (const term of terms ?? []) term.amount /= divisor(weight);
      return sum / divisor(weight);
    }

    /** Spreading each rating over the lists that hold it is far quicker, and right wherever few enough arrive. */
    function all(): Float32Array {
      const { offsets, columns, values } = listedBy();
      const sums = new Float64Array(itemCount);
      const weights = new Float64Array(itemCount);
      const met = new Int32Array(itemCount);
      for (const rated of signal.indices) {
        const value = own[rated];
        for (let at = offsets[rated], end = offsets[rated + 1]; at < end; at++) {
          sums[columns[at]] += values[at] * value;
          weights[columns[at]] += values[at];
          met[columns[at]]++;
        }
      }
      return own.map((_, item) => (met[item] > neighbours ? of(item) : sums[item] / divisor(weights[item])));
    }

    return {
      of,
      all,
      terms(item) {
        const terms: Explanation['terms'] = [];
        of(item, terms);
        return terms;
      },
    };
  }

  return { scoresOf, ballot: () => ({ left: hood.signal, right: listedBy(), lists }) };
});
