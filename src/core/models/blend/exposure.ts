import { createSparseRows } from '../../../kernel/index.ts';
import type { Job } from '../../job.ts';
import { byPopularity } from '../../recommend/filters.ts';
import { dotRows, rowOf } from '../dense.ts';
import { truncatedSvd } from '../factors/truncated-svd.ts';
import type { Dense, SparseVector } from '../model.ts';

/** A smoothed picture of who rates what: max(0, people[u] · items[i]) is the share of u's ratings that go to i. */
export interface ExposureModel {
  people: Dense;
  items: Dense;
}

const RANK = 24;
const PASSES = 3;
/** A person's total over all items is summed over the most rated, and estimated from as many of the rest. */
const ITEMS_SUMMED = 400;

/** A truncated SVD of the matrix with 1 / √n in each of a person's n rated cells. */
export async function fitExposure(
  profiles: SparseVector[],
  itemCounts: Int32Array,
  seed: number,
  job: Job,
): Promise<ExposureModel> {
  const size = profiles.reduce((sum, { indices }) => sum + indices.length, 0);
  const [rows, columns, values] = [new Int32Array(size), new Int32Array(size), new Float32Array(size)];
  let end = 0;
  profiles.forEach(({ indices }, person) => {
    const start = end;
    end += indices.length;
    columns.set(indices, start);
    rows.fill(person, start, end);
    values.fill(indices.length ** -0.5, start, end);
  });
  const byUser = createSparseRows(rows, columns, values, profiles.length);
  const byItem = createSparseRows(columns, rows, values, itemCounts.length);
  try {
    const rank = Math.max(1, Math.min(RANK, profiles.length >> 2, itemCounts.length >> 2));
    const { left, singular, right } = await truncatedSvd({ byUser, byItem }, { rank, seed, passes: PASSES }, job);
    const people = { rank, values: left.values.map((value, at) => value * singular[at % rank]) };
    toShares(people, right, byPopularity(itemCounts));
    return { people, items: right };
  } finally {
    byUser.destroy();
    byItem.destroy();
  }
}

function toShares(people: Dense, items: Dense, order: Int32Array): void {
  const stride = Math.max(1, Math.floor(order.length / ITEMS_SUMMED) - 1);
  const summed = order.filter((_, at) => at < ITEMS_SUMMED || (at - ITEMS_SUMMED) % stride === 0);
  const rows = { rank: items.rank, values: new Float32Array(summed.length * items.rank) };
  for (const [at, item] of summed.entries()) rowOf(rows, at).set(rowOf(items, item));
  const scores = new Float64Array(summed.length);
  for (let person = 0; person < people.values.length / people.rank; person++) {
    const vector = rowOf(people, person);
    dotRows(rows, vector, scores);
    let total = 0;
    for (let at = 0; at < scores.length; at++) total += Math.max(0, scores[at]) * (at < ITEMS_SUMMED ? 1 : stride);
    for (let k = 0; k < vector.length; k++) vector[k] = total > 1e-9 ? vector[k] / total : 0;
  }
}
