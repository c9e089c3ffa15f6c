import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseExperiment } from '../core/experiment/experiment.ts';

/* What real Spark computed on generated ratings. `npm run record:spark` makes these files again. */

export const RESULT_ZIP = resolve('src/spark/fixtures/result-v1-rules-2.zip');
/** The same sweep, as the first release ran it. It is never made again. */
export const FIRST_RESULT_ZIP = resolve('src/spark/fixtures/result-v1.zip');
export const SAVED_MODEL_ZIP = resolve('src/spark/fixtures/als-model.zip');

interface Recorded {
  seed: number;
  k: number;
  hashes: { seed: number; user: string; item: string; draw: number; fold: number }[];
  ratings: [user: number, item: number, rating: number, train: boolean][];
  /** `predictions` are of the test rows, in the order of `ratings`. */
  models: Record<
    'explicit' | 'nonnegative' | 'implicit',
    { predictions: number[] } & Record<'rmse' | 'precision' | 'recall' | 'map' | 'ndcg', number>
  >;
}

export const recorded: Recorded = JSON.parse(readFileSync('src/spark/fixtures/recorded.json', 'utf8'));

const itemIds = [...new Set(recorded.ratings.map(([, item]) => item))];

export const recordedFiles = {
  'ratings.csv': `userId,movieId,rating\n${recorded.ratings.map((row) => `${row.slice(0, 3).join()}\n`).join('')}`,
  'movies.csv': `movieId,title,genres\n${itemIds.map((id) => `${id},Reel ${id} (1999),${id % 2 ? 'Drama' : 'Comedy'}\n`).join('')}`,
};

/** The experiment that `RESULT_ZIP` is the result of. */
export const recordedSweep = parseExperiment({
  data: { source: { kind: 'files', ratings: ['ratings.csv'], items: 'movies.csv' } },
  model: { model: 'als', iterations: 4 },
  search: { space: { rank: [1, 3], lambda: [0.1, 0.5] } },
  seed: recorded.seed,
});
