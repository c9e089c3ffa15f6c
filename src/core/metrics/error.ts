import type { PairMetric } from './metric.ts';

/** √(Σ e² / n) */
export const rmse: PairMetric = {
  label: 'RMSE',
  help: 'The root of the mean squared error.',
  input: 'pairs',
  better: 'low',
  compute(errors, count) {
    let sum = 0;
    for (let at = 0; at < count; at++) sum += errors[at] * errors[at];
    return sum;
  },
  // d√m = dm / 2√m
  finish(mean) {
    const value = Math.sqrt(mean.value);
    return { ...mean, value, influence: mean.influence.map((pull) => (value > 0 ? pull / (2 * value) : 0)) };
  },
};

/** Σ |e| / n */
export const mae: PairMetric = {
  label: 'MAE',
  help: 'The mean size of the error.',
  input: 'pairs',
  better: 'low',
  compute(errors, count) {
    let sum = 0;
    for (let at = 0; at < count; at++) sum += Math.abs(errors[at]);
    return sum;
  },
};
