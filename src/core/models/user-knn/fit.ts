import { lazy } from '../../lazy.ts';
import type { Explanation, ModelFamily, SparseVector } from '../model.ts';
import { type Neighbourhood, neighbourFamily } from '../neighbours/neighbourhood.ts';
import { sparseRow } from '../neighbours/sparse.ts';

/** For each item, the weighted opinion of the first few neighbours who rated it. */
function poll({ signal, itemCount, neighbours, divisor }: Neighbourhood, similar: SparseVector): Float32Array {
  const { offsets, columns, values } = signal;
  const sums = new Float64Array(itemCount);
  const weights = new Float64Array(itemCount);
  const asked = new Int32Array(itemCount);
  similar.indices.forEach((user, place) => {
    const similarity = similar.values[place];
    for (let at = offsets[user], end = offsets[user + 1]; at < end; at++) {
      const item = columns[at];
      if (asked[item]++ >= neighbours) continue;
      sums[item] += similarity * values[at];
      weights[item] += similarity;
    }
  });
  return new Float32Array(itemCount).map((_, item) => sums[item] / divisor(weights[item]));
}

/** Each neighbour's vote is shared among the ratings that made them similar, by their part in Σ a b. */
function termsOf(hood: Neighbourhood, own: SparseVector, similar: SparseVector, item: number): Explanation['terms'] {
  const placeOf = new Map(Array.from(own.indices, (rated, at) => [rated, at]));
  const amounts = new Float64Array(own.indices.length);
  let weight = 0;
  for (let place = 0, asked = 0; place < similar.indices.length && asked < hood.neighbours; place++) {
    const theirs = sparseRow(hood.signal, similar.indices[place]);
    const vote = theirs.values[theirs.indices.indexOf(item)];
    if (vote === undefined) continue;
    asked++;
    weight += similar.values[place];
    const products = new Float64Array(amounts.length);
    theirs.indices.forEach((rated, at) => {
      const shared = placeOf.get(rated);
      if (shared !== undefined) products[shared] = own.values[shared] * theirs.values[at];
    });
    const total = products.reduce((sum, product) => sum + product, 0);
    for (let at = 0; at < amounts.length; at++) amounts[at] += (similar.values[place] * vote * products[at]) / total;
  }
  return Array.from(own.indices, (rated, at) => ({ item: rated, amount: amounts[at] / hood.divisor(weight) }));
}

/** An item is judged by the most similar users who rated it. */
export const userKnn: ModelFamily = neighbourFamily('users', (hood) => ({
  scoresOf(own, user) {
    const similar = user === undefined ? hood.find(own) : sparseRow(hood.lists, user);
    const all = lazy(() => poll(hood, similar));
    return { all, of: (item) => all()[item], terms: (item) => termsOf(hood, own, similar, item) };
  },
  ballot: () => ({ left: hood.lists, right: hood.signal }),
}));
