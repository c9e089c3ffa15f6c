import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import {
  fitOn,
  largestGap,
  predictAll,
  predictOne,
  type Row,
  randomRatings,
  sparseVectorOf,
} from '../../../testing/models.ts';
import { datasetOf } from '../../data/assemble.ts';
import type { Dataset } from '../../data/dataset.ts';
import { rowOf } from '../dense.ts';
import { importFactors } from '../import-factors.ts';
import type { Dense, Model } from '../model.ts';
import type { ModelSettings } from '../settings.ts';
import { trainingSteps } from '../train.ts';
import { createTrainingSet, withValues } from '../training-set.ts';

const factorsOf = (model: Model): { users: Dense; items: Dense } => model.factors ?? expect.unreachable();
const matrixOf = ({ values, rank }: Dense): Matrix => Matrix.from1DArray(values.length / rank, rank, values);
const data = randomRatings(30, 20);
const set = createTrainingSet(data);

describe('als', () => {
  it("gives the three predictions of Spark's documentation", async () => {
    const rows: Row[] = [
      [0, 0, 4],
      [0, 1, 2],
      [1, 1, 3],
      [1, 2, 4],
      [2, 1, 1],
      [2, 2, 5],
    ];
    const model = await fitOn(datasetOf(rows), { model: 'als', rank: 10, lambda: 0.1, iterations: 5 });
    const predictions = model.predict(Int32Array.of(0, 1, 2), Int32Array.of(2, 0, 0));
    expect(largestGap(predictions, [0.69291, 3.473569, -0.899198])).toBeLessThan(1e-4);
  });

  it('starts elsewhere from another seed', async () => {
    const [first, second] = await Promise.all([0, -1].map((seed) => fitOn(data, { model: 'als' }, seed)));
    expect(largestGap(predictAll(first, data), predictAll(second, data))).toBeGreaterThan(0.01);
  });

  it('solves under x ≥ 0 rather than clipping: no gradient is left where a factor is free to move', async () => {
    const { users, items } = factorsOf(await fitOn(data, { model: 'als', rank: 6, lambda: 0.02, nonnegative: true }));
    expect(Math.min(...users.values, ...items.values)).toBe(0);
    for (let user = 0; user < 30; user++) {
      const { indices, values } = set.ratingsOf(user);
      const y = matrixOf(items).subMatrixRow([...indices]);
      const x = Matrix.columnVector([...rowOf(users, user)]);
      const errors = y.mmul(x).sub(Matrix.columnVector([...values]));
      const gradient = y
        .transpose()
        .mmul(errors)
        .add(Matrix.mul(x, 0.02 * indices.length))
        .to1DArray();
      for (const [k, slope] of gradient.entries())
        expect(x.get(k, 0) > 0 ? Math.abs(slope) : -slope).toBeLessThan(0.01);
    }
  });
});

describe('implicit', () => {
  const signed = withValues(
    data,
    data.ratings.values.map((value) => value - 2),
  );

  it.each(['linear', 'log'] as const)('agrees with the dense problem under %s confidence', async (confidence) => {
    const signedSet = createTrainingSet(signed);
    const steps = trainingSteps(signedSet, { model: 'implicit', rank: 4, alpha: 3, lambda: 0.2, confidence }, 0);
    const { value: training } = await steps.next();
    const { users, items } = factorsOf(training.model());
    const y = matrixOf(items);
    let fit = 0;
    for (let user = 0; user < 30; user++) {
      const row = new Array(20).fill(0);
      const { indices, values } = signedSet.ratingsOf(user);
      for (const [at, item] of indices.entries()) row[item] = values[at];
      const c = row.map((r) => 1 + 3 * (confidence === 'log' ? Math.log1p(Math.abs(r)) : Math.abs(r)));
      const p = Matrix.columnVector(row.map((r) => Number(r > 0)));
      const weighted = y.transpose().mmul(Matrix.diag(c));
      const x = solve(weighted.mmul(y).add(Matrix.eye(4).mul(0.2 * p.sum())), weighted.mmul(p));
      expect(largestGap(x.to1DArray(), rowOf(users, user))).toBeLessThan(1e-4);
      fit += y
        .mmul(x)
        .sub(p)
        .to1DArray()
        .reduce((sum, error, item) => sum + c[item] * error ** 2, 0);
    }
    expect((training.objective?.().fit ?? 0) / fit).toBeCloseTo(1, 4);
    await steps.return(null);
    signedSet.destroy();
  });
});

describe('biased with its biases first', () => {
  // The mean is 3. Users: (2 + 0) / 2 = 1 and −2 / 1. Items: ((5 − 4) + (1 − 1)) / 2 = 0.5 and (3 − 4) / 1.
  const worked = datasetOf([
    [0, 0, 5],
    [0, 1, 3],
    [1, 0, 1],
  ]);

  it('removes the mean, the users’ biases, then the items’', async () => {
    const model = await fitOn(worked, { model: 'biased', biases: 'first', damping: 0, lambda: 1e9 });
    expect(largestGap(predictAll(model, worked), [4.5, 3, 1.5, 0])).toBeLessThan(1e-6);
  });

  it('then runs plain ALS on the rest', async () => {
    const shared = { rank: 3, lambda: 0.05, iterations: 4 };
    const model = await fitOn(worked, { model: 'biased', biases: 'first', damping: 0, ...shared });
    const rest = await fitOn(withValues(worked, Float32Array.of(0.5, 0, -0.5)), { model: 'als', ...shared });
    expect(model.factors).toEqual(rest.factors);
  });
});

describe.each<ModelSettings>([
  { model: 'als' },
  { model: 'als', lambdaScaling: 'none' },
  { model: 'als', nonnegative: true },
  { model: 'biased', lambda: 3 },
  { model: 'biased', lambdaScaling: 'count' },
  { model: 'biased', biases: 'first' },
  { model: 'implicit', rank: 5 },
  { model: 'implicit', rank: 5, lambdaScaling: 'none', lambda: 2, nonnegative: true },
])('%j', (settings) => {
  it('lowers its objective at every step', async () => {
    let previous = Infinity;
    for await (const training of trainingSteps(set, { ...settings, iterations: 6 }, 0)) {
      const { fit, penalty } = training.objective?.() ?? expect.unreachable();
      expect(Math.min(fit, penalty)).toBeGreaterThan(0);
      expect(fit + penalty).toBeLessThan(previous);
      previous = fit + penalty;
    }
  });

  it('folds a trained user’s ratings in to where training put them', async () => {
    const model = await fitOn(data, settings);
    expect(largestGap(model.foldInUser(set.ratingsOf(7)).scores(), model.scorerOf(7).scores())).toBeLessThan(2e-3);
  });

  it('folds a trained item’s ratings in to where training converged', async () => {
    const model = await fitOn(data, { ...settings, iterations: 400 });
    const { users, items, values } = data.ratings;
    const rows = [...items.keys()].filter((row) => items[row] === 4);
    const folded = model.foldInItem?.(sparseVectorOf(rows.map((row) => [users[row], values[row]]))) ?? [];
    expect(
      largestGap(
        folded,
        data.userIds.map((_, user) => predictOne(model, user, 4)),
      ),
    ).toBeLessThan(0.01);
  });

  if (settings.model !== 'biased')
    it('owes the whole of a score to the ratings', async () => {
      expect((await fitOn(data, settings)).foldInUser(set.ratingsOf(7)).explain(2).base).toBeCloseTo(0, 4);
    });
});

describe('imported factors', () => {
  const none = new Int32Array(0);
  const idsOnly: Dataset = {
    ...data,
    ratings: { ...data.ratings, users: none, items: none, values: new Float32Array(0) },
  };

  it.each(['als', 'implicit'] as const)('make a whole %s model without any ratings', async (name) => {
    const trained = await fitOn(data, { model: name, rank: 5 });
    const whole = await importFactors({ model: name }, factorsOf(trained), idsOnly);
    expect(predictAll(whole, data)).toEqual(predictAll(trained, data));
    const itemsOnly = await importFactors({ model: name }, { items: factorsOf(trained).items }, idsOnly);
    expect(predictOne(itemsOnly, 0, 0)).toBeNaN();
    expect(itemsOnly.foldInUser(set.ratingsOf(2)).scores()).toEqual(trained.foldInUser(set.ratingsOf(2)).scores());
  });

  it('are refused if they do not match the ids', async () => {
    const items = { values: new Float32Array(7), rank: 2 };
    await expect(importFactors({ model: 'als' }, { items }, idsOnly)).rejects.toThrow(/one row for each id/);
  });
});
