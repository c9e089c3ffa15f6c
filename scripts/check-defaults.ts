// Prints each model’s validation score at its defaults and at a few other settings. No test row is scored.
// LATENT_DATA=... npx tsx scripts/check-defaults.ts [MODEL...]
import { type Dataset, selectRows } from '../src/core/data/dataset.ts';
import { parseExperiment } from '../src/core/experiment/experiment.ts';
import { createEvaluator } from '../src/core/metrics/evaluator.ts';
import type { ModelName } from '../src/core/models/registry.ts';
import type { ModelSettings } from '../src/core/models/settings.ts';
import { fit } from '../src/core/models/train.ts';
import { createTrainingSet } from '../src/core/models/training-set.ts';
import { partitionOf } from '../src/core/splits/registry.ts';
import { loadPaths } from '../src/testing/load.ts';
import { publicData } from '../src/testing/public-data.ts';

type Change = Omit<ModelSettings, 'model'>;
type Alternatives = Partial<Record<ModelName, Change[]>>;

const each = (name: keyof Change, values: number[]): Change[] => values.map((value) => ({ [name]: value }));
const NEIGHBOURS = [...each('neighbours', [15, 100]), ...each('shrinkage', [10, 400])];

const ON_RATINGS: Alternatives = {
  mean: [],
  bias: each('damping', [1, 2, 10, 25]),
  als: each('lambda', [0.05, 0.2, 0.4, 1]),
  biased: [...each('lambda', [7, 11, 20, 30]), ...each('rank', [8, 40])],
  bayesian: each('rank', [8, 32]),
  'item-knn': NEIGHBOURS,
  'user-knn': NEIGHBOURS,
  svd: each('rank', [3, 20]),
};

const ON_INTERACTIONS: Alternatives = {
  popular: [],
  implicit: [...each('lambda', [0.03, 0.3]), ...each('alpha', [0.3, 3, 10]), ...each('rank', [12, 64])],
  'item-knn': NEIGHBOURS,
  'user-knn': NEIGHBOURS,
  svd: each('rank', [3, 20]),
};

const FILES = [
  'samples/class-survey.xlsx',
  'samples/book-crossing.csv',
  'ml-100k/u.data',
  'ml-latest-small-2018/ratings.csv',
  'samples/jester.csv',
  'samples/online-retail.csv',
  'samples/song-triplets.txt',
  'lastfm-2k/user_artists.dat',
];

/** In Book-Crossing a 0 means "read, not rated". */
const ratedOnly = (file: string, data: Dataset): Dataset =>
  file.includes('book-crossing') ? selectRows(data, (row) => data.ratings.values[row] > 0) : data;

const wanted = process.argv.slice(2);
const { split, seed, evaluation } = parseExperiment({});

for (const file of FILES) {
  const { train, validation } = partitionOf(ratedOnly(file, await loadPaths(publicData(file))), split, seed).holdout();
  const set = createTrainingSet(train);
  const evaluator = createEvaluator(set, validation, evaluation);
  const ranking = train.feedback === 'implicit';
  console.log(`${file}: validation ${ranking ? 'nDCG@10' : 'RMSE'}`);
  for (const [model, changes] of Object.entries(ranking ? ON_INTERACTIONS : ON_RATINGS) as [ModelName, Change[]][]) {
    if (wanted.length > 0 && !wanted.includes(model)) continue;
    const cells: string[] = [];
    for (const change of [{}, ...changes]) {
      const scores = evaluator.score(await fit(set, { model, ...change }, seed), { ranking });
      const name = Object.entries(change).flat().join(' ') || 'defaults';
      cells.push(`${name}: ${(ranking ? scores.ndcg : scores.rmse)?.toFixed(4)}`);
    }
    console.log(`  ${model.padEnd(9)} ${cells.join(' | ')}`);
  }
  set.destroy();
}
