import { expect, test } from 'vitest';
import { parseExperiment } from '../core/experiment/experiment.ts';
import { MODEL_NAMES } from '../core/models/settings.ts';
import { jobOf } from '../testing/spark-jobs.ts';
import { refusalOf } from './support.ts';

test.for([
  [{ model: { model: 'bayesian' } }, /no bayesian model.*--model biased --biases first/, { model: 'biased' }],
  [{ model: { model: 'blend' } }, /no blend model.*--model implicit/, { model: 'implicit' }],
  [{ model: { model: 'biased', biases: 'joint', rank: 7 } }, /--biases joint.*--biases first/, { rank: 7 }],
  [{ model: { model: 'als', lambdaScaling: 'none', lambda: 9 } }, /scaling none.*scaling count/, { lambda: 0.1 }],
  [{ model: { model: 'implicit', solver: 'cg' } }, /--solver cg.*--solver exact/, { solver: 'exact' }],
  [{ model: { model: 'als', reduce: 'svd:5' } }, /--reduce.*all of it/, { model: 'als' }],
  [{ model: { model: 'trending' } }, /no trending model.*--model implicit/, { model: 'implicit' }],
  [{ split: { kind: 'users', parts: [80, 10, 10] } }, /--split users:80,10,10.*random:80,10,10/, { model: 'als' }],
  [{ split: { kind: 'items', parts: [80, 0, 20] } }, /--split items:80,0,20.*random:80,0,20/, { model: 'als' }],
  [{ evaluation: { k: [10, 20] } }, /--k 10,20.*--k 10/, { model: 'als' }],
  [{ evaluation: { measure: 'gini' } }, /by gini.*--measure ndcg/, { model: 'als' }],
  [{ search: { strategy: 'auto' } }, /automatic search.*grid/, { model: 'als' }],
  [{ search: { space: { model: ['item-knn', 'als'] } } }, /one model, not item-knn, als/, { model: 'als' }],
] as const)('%j is refused by name, with the nearest that runs', ([settings, reason, model]) => {
  expect(() => jobOf(settings)).toThrow(reason);
  const nearest = refusalOf(parseExperiment(settings))?.nearest ?? {};
  expect(jobOf(nearest).settings).toMatchObject(model);
});

test.for(MODEL_NAMES)('a sweep of %s runs on Spark, or its nearest does', (model) => {
  const asked = parseExperiment({ model: { model }, search: { strategy: 'auto', folds: 3 } });
  const job = jobOf(refusalOf(asked)?.nearest ?? asked);
  expect(job.candidates?.length).toBeGreaterThan(1);
  expect(job.experiment.search?.folds).toBe(3);
});

test.for([
  { model: 'als', nonnegative: true },
  { model: 'implicit', confidence: 'linear' },
  { model: 'implicit', confidence: 'log' },
  { model: 'biased', biases: 'first' },
])('%j is not refused', (model) => {
  expect(refusalOf(parseExperiment({ model }))).toBeNull();
});
