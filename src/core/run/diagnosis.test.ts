import { expect, test } from 'vitest';
import { diagnoseRun, type RunFacts } from './diagnosis.ts';

const BASELINES = [
  { baseline: 'mean', score: 1.06 },
  { baseline: 'bias', score: 0.9 },
] as const;

function read(train: number[], validation: (number | null)[], facts: Partial<RunFacts> = {}) {
  const points = train.map((score, at) => ({
    iteration: at + 1,
    train: score,
    validation: validation[at],
    seconds: 0,
  }));
  const settings = { model: 'als', iterations: points.length } as const;
  const findings = diagnoseRun({ settings, measure: 'rmse', points, baselines: BASELINES, collapsed: false, ...facts });
  return {
    kinds: findings.map(({ kind }) => kind),
    text: findings.map(({ text }) => text).join(' '),
    advice: findings.flatMap(({ suggestions }) => suggestions.map(({ label }) => label)),
  };
}

test('a settled model that beats the baselines is sound, although it has a gap', () => {
  expect(read([0.7, 0.62, 0.61], [0.9, 0.8701, 0.87]).kinds).toEqual(['sound']);
});

test('a wide gap that loses to a baseline is overfitting', () => {
  const { kinds, text, advice } = read([0.5, 0.4], [0.99, 0.99]);
  expect(kinds).toEqual(['overfitting', 'beaten']);
  expect(text).toContain('10.0% worse than “Biases”');
  expect(advice).toEqual(['Raise lambda to 0.2', 'Lower rank to 5', 'Try ALS with biases']);
});

test('a validation score that turns while training improves is overfitting, and names the iteration', () => {
  const { kinds, advice } = read([0.8, 0.75, 0.7], [0.88, 0.86, 0.88]);
  expect(kinds).toEqual(['overfitting']);
  expect(advice).toContain('Stop at iteration 2');
});

test('two poor scores close together are underfitting, unless they are still falling', () => {
  expect(read([1.1, 1.1], [1.15, 1.15]).kinds).toEqual(['underfitting', 'beaten']);
  expect(read([1.4, 1.1], [1.5, 1.15]).kinds).toEqual(['unconverged', 'beaten']);
  expect(read([0.8, 0.7], [0.89, 0.85], { settled: true }).kinds).toEqual(['sound']);
});

test('a collapse is all that is said, and the advice jumps back to a usable lambda', () => {
  const { kinds, advice } = read([3.2], [3.2], { collapsed: true, settings: { model: 'als', lambda: 100 } });
  expect([kinds, advice]).toEqual([['collapsed'], ['Lower lambda to 0.1']]);
});

test('a lambda of 0 is raised to something', () => {
  expect(read([0.1, 0.1], [2, 2], { settings: { model: 'als', lambda: 0 } }).advice).toContain('Raise lambda to 0.1');
});

test('for a ranking measure higher is better, and a gap means nothing', () => {
  const facts = {
    settings: { model: 'implicit' },
    measure: 'ndcg',
    baselines: [{ baseline: 'popular', score: 0.1 }],
  } as const;
  expect(read([0.8, 0.8], [0.2, 0.2], facts).kinds).toEqual(['sound']);
  expect(read([0.6, 0.8], [0.2, 0.15], facts).kinds).toEqual(['overfitting']);
  expect(read([0.1, 0.1], [0.05, 0.05], facts).kinds).toEqual(['underfitting', 'beaten']);
});

test('without a validation part there is nothing to read', () => {
  expect(read([0.5], [null]).kinds).toEqual([]);
});
