import { InputError } from '../errors.ts';
import type { DataSource } from '../experiment/data-spec.ts';
import { formatCount } from '../format.ts';
import { checkpoint, type Job } from '../job.ts';
import { checkLoads } from '../memory.ts';
import { createRandom, type Random } from '../random.ts';
import { compact } from './compact.ts';
import type { Dataset } from './dataset.ts';

export type GeneratedSource = Extract<DataSource, { kind: 'generated' }>;

const MAX_RATINGS = 100_000_000;
const ROWS_PER_CHECKPOINT = 50_000;

/**
 * Each pair is rated with probability `density`, as mean + u · v + noise × ε, with u, v and ε normal.
 * u · v has variance 1 at any rank, and nothing is rounded or clipped. So `noise` is the best possible RMSE, and the
 * true rank is `rank` at mean 0 and one more at any other mean.
 */
export async function generateDataset(source: GeneratedSource, job: Job = {}): Promise<Dataset> {
  const { rank, noise, mean } = source;
  const { users, items } = await choosePairs(source, job);
  const random = createRandom(source.seed);
  const itemFactors = drawFactors(random, source.items, rank);
  let userFactors = drawFactors(random, 0, rank);
  const values = new Float32Array(users.length);
  for (let row = 0; row < values.length; row++) {
    if (row % ROWS_PER_CHECKPOINT === 0) {
      await checkpoint(job, { label: 'Generating ratings', fraction: row / values.length });
    }
    if (row === 0 || users[row] !== users[row - 1]) userFactors = drawFactors(random, 1, rank);
    let dot = 0;
    for (let k = 0, at = items[row] * rank; k < rank; k++) dot += userFactors[k] * itemFactors[at + k];
    values[row] = mean + dot + noise * random.gaussian();
    if (!Number.isFinite(values[row])) {
      throw new InputError('The mean or the noise is too large for a rating to hold. Choose smaller ones.');
    }
  }
  return compact({
    userIds: idsUpTo(source.users),
    itemIds: idsUpTo(source.items),
    ratings: { users, items, values, userCount: source.users, itemCount: source.items },
    times: null,
    feedback: 'explicit',
    statedScale: null,
    catalogue: null,
    itemKind: 'item',
  });
}

/** Jumps from one rated cell to the next by a geometric gap, so the cost follows the ratings and not the cells. */
async function choosePairs(source: GeneratedSource, job: Job): Promise<{ users: Int32Array; items: Int32Array }> {
  const cells = source.users * source.items;
  const expected = cells * source.density;
  if (expected > MAX_RATINGS) {
    throw new InputError(
      `That would make about ${formatCount(Math.round(expected))} ratings, and the generator stops at ${formatCount(MAX_RATINGS)}. Lower the users, the items or the density.`,
    );
  }
  checkLoads(expected);
  const random = createRandom(~source.seed);
  const logOfMiss = Math.log1p(-source.density);
  const gap = (): number => 1 + Math.floor(Math.log(1 - random.next()) / logOfMiss);
  const room = Math.ceil(expected + 10 * Math.sqrt(expected) + 10);
  const users = new Int32Array(room);
  const items = new Int32Array(room);
  let count = 0;
  for (let cell = gap() - 1; cell < cells && count < room; cell += gap(), count++) {
    if (count % ROWS_PER_CHECKPOINT === 0) await checkpoint(job, { label: 'Choosing who rates what' });
    users[count] = Math.floor(cell / source.items);
    items[count] = cell % source.items;
  }
  if (count === 0) throw new InputError('That density leaves no ratings. Raise the density, the users or the items.');
  return { users: users.subarray(0, count), items: items.subarray(0, count) };
}

function drawFactors(random: Random, rows: number, rank: number): Float32Array {
  const deviation = rank ** -0.25;
  return new Float32Array(rows * rank).map(() => deviation * random.gaussian());
}

const idsUpTo = (count: number): string[] => Array.from({ length: count }, (_, index) => String(index + 1));
