import { createRandom } from '../../random.ts';
import { byPopularity } from '../../recommend/filters.ts';
import { dotRow, rowOf } from '../dense.ts';
import type { Dense, Profile } from '../model.ts';

/** A smoothed picture of who rates what: max(0, people[u] · items[i]) is the share of u's ratings that go to i. */
export interface Habits {
  people: Dense;
  items: Dense;
}

const RANK = 24;
const PASSES = 5;
/** A person's total over all items is summed over the most rated, and estimated from as many of the rest. */
const ITEMS_SUMMED = 400;

/** A truncated SVD, by subspace iteration, of the matrix with 1 / √n in each of a person's n rated cells. */
export function fitHabits(profiles: Profile[], itemCounts: Int32Array, seed: number): Habits {
  const rank = Math.max(1, Math.min(RANK, profiles.length >> 2, itemCounts.length >> 2));
  const random = createRandom(seed);
  const people = { rank, values: Float32Array.from({ length: profiles.length * rank }, random.gaussian) };
  const items = { rank, values: new Float32Array(itemCounts.length * rank) };
  multiply(profiles, people, items, 'items');
  for (let pass = 0; pass < PASSES; pass++) {
    multiply(profiles, people, items, 'people');
    orthonormalise(people);
    multiply(profiles, people, items, 'items');
  }
  toShares(people, items, byPopularity(itemCounts));
  return { people, items };
}

/** Replaces one side with the matrix times the other. */
function multiply(profiles: Profile[], people: Dense, items: Dense, side: keyof Habits): void {
  const { rank } = people;
  const [to, from] = side === 'items' ? [items.values, people.values] : [people.values, items.values];
  to.fill(0);
  profiles.forEach(({ indices }, person) => {
    const weight = indices.length ** -0.5;
    for (let at = 0; at < indices.length; at++) {
      const target = (side === 'items' ? indices[at] : person) * rank;
      const source = (side === 'items' ? person : indices[at]) * rank;
      for (let k = 0; k < rank; k++) to[target + k] += weight * from[source + k];
    }
  });
}

/** Gram-Schmidt on the columns. One that lies in the span of the earlier ones becomes zero. */
function orthonormalise({ values, rank }: Dense): void {
  const dot = (a: number, b: number): number => {
    let sum = 0;
    for (let at = 0; at < values.length; at += rank) sum += values[at + a] * values[at + b];
    return sum;
  };
  for (let k = 0; k < rank; k++) {
    const before = dot(k, k);
    for (let earlier = 0; earlier < k; earlier++) {
      const overlap = dot(k, earlier);
      for (let at = 0; at < values.length; at += rank) values[at + k] -= overlap * values[at + earlier];
    }
    const after = dot(k, k);
    const scale = after > 1e-8 * before ? after ** -0.5 : 0;
    for (let at = 0; at < values.length; at += rank) values[at + k] *= scale;
  }
}

function toShares(people: Dense, items: Dense, order: Int32Array): void {
  const stride = Math.max(1, Math.floor(order.length / ITEMS_SUMMED) - 1);
  for (let person = 0; person < people.values.length / people.rank; person++) {
    const vector = rowOf(people, person);
    let total = 0;
    for (let at = 0; at < order.length; at += at < ITEMS_SUMMED ? 1 : stride) {
      total += Math.max(0, dotRow(items, order[at], vector)) * (at < ITEMS_SUMMED ? 1 : stride);
    }
    for (let k = 0; k < vector.length; k++) vector[k] = total > 1e-9 ? vector[k] / total : 0;
  }
}
