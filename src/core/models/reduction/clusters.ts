import { kmeansGenerator } from 'ml-kmeans';
import { checkpoint, type Job } from '../../job.ts';
import { createRandom } from '../../random.ts';
import { rowOf } from '../dense.ts';
import type { Side } from '../factors/factor-model.ts';

const MAX_ITERATIONS = 25;
/** Distances in one step, which keeps it short. Past that, the centres are learnt on a sample. */
const STEP_DISTANCES = 4_000_000;

/** A row's direction in the SVD (its length says mostly how many ratings it has), and its bias in units of `spread`. */
function pointOf({ factors, biases }: Side, row: number, spread: number): number[] {
  const vector = rowOf(factors, row);
  const length = Math.hypot(...vector) || 1;
  return [...Array.from(vector, (value) => value / length), (BIAS_WEIGHT * (biases?.[row] ?? 0)) / spread];
}

/** Rows in one cluster share their predictions, so they must above all agree on the level of their ratings. */
const BIAS_WEIGHT = 3;

/** Each row's cluster, numbered from 0 in order of first appearance; −1 for a row without ratings. */
export async function clusterRows(
  side: Side,
  { clusters, spread, seed }: { clusters: number; spread: number; seed: number },
  job: Job,
): Promise<Int32Array> {
  const rows = [...side.known.keys()].filter((row) => side.known[row]);
  const groups = new Int32Array(side.known.length).fill(-1);
  const numbers = new Map<number, number>();
  const assign = (row: number, cluster: number): void => {
    groups[row] = numbers.get(cluster) ?? numbers.size;
    numbers.set(cluster, groups[row]);
  };
  if (clusters >= rows.length) {
    for (const row of rows) assign(row, row);
    return groups;
  }

  const batch = Math.ceil(STEP_DISTANCES / clusters);
  const pointsOf = (some: number[]): number[][] => some.map((row) => pointOf(side, row, spread));
  const sample = pointsOf(createRandom(seed).shuffle(rows.slice()).slice(0, Math.max(clusters, batch)));
  const options = { initialization: sample.slice(0, clusters), maxIterations: MAX_ITERATIONS };
  let nearest = (_: number[][]): number[] => [];
  for (const result of kmeansGenerator(sample, clusters, options)) {
    nearest = (points) => result.nearest(points);
    await checkpoint(job, { label: 'Clustering', fraction: result.iterations / MAX_ITERATIONS });
  }
  for (let start = 0; start < rows.length; start += batch) {
    const some = rows.slice(start, start + batch);
    for (const [at, cluster] of nearest(pointsOf(some)).entries()) assign(some[at], cluster);
    await checkpoint(job);
  }
  return groups;
}
