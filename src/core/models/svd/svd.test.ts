import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, it } from 'vitest';
import { fitOn, largestGap, predictAll, randomRatings } from '../../../testing/models.ts';
import { createTrainingSet } from '../training-set.ts';

const [USERS, ITEMS, RANK] = [50, 30, 3];

it.each(['explicit', 'implicit'] as const)('equals a dense SVD cut to its rank, on %s data', async (feedback) => {
  const data = randomRatings(USERS, ITEMS, feedback);
  const { users, items, values } = data.ratings;
  const baseline = feedback === 'explicit' ? predictAll(await fitOn(data, { model: 'bias' }), data) : null;
  const dense = new Matrix(USERS, ITEMS);
  values.forEach((value, row) => {
    dense.set(users[row], items[row], baseline ? value - baseline[users[row] * ITEMS + items[row]] : Math.log1p(value));
  });
  const top = new SingularValueDecomposition(dense).rightSingularVectors.subMatrix(0, ITEMS - 1, 0, RANK - 1);
  const cut = dense.mmul(top).mmul(top.transpose()).to1DArray();

  const model = await fitOn(data, { model: 'svd', rank: RANK });
  expect(
    largestGap(
      predictAll(model, data),
      cut.map((value, at) => value + (baseline?.[at] ?? 0)),
    ),
  ).toBeLessThan(0.01);
  const folded = model.foldInUser(createTrainingSet(data).ratingsOf(9));
  expect(largestGap(folded.scores(), model.scorerOf(9).scores())).toBeLessThan(1e-3);
  expect(folded.explain(4).base).toBeCloseTo(baseline?.[9 * ITEMS + 4] ?? 0, 3);
});
