import { beforeAll, describe, expect, it } from 'vitest';
import { fitOn, predictOne, type Row, sparseVectorOf } from '../../../testing/models.ts';
import { datasetOf } from '../../data/assemble.ts';
import { meanOf } from '../../data/dataset.ts';
import { createRandom } from '../../random.ts';
import type { Model } from '../model.ts';
import { createTrainingSet } from '../training-set.ts';
import { drawGamma } from './prior.ts';

const random = createRandom(3);
const rootMeanSquare = (values: number[]): number => Math.sqrt(meanOf(values.map((value) => value * value)));

it('draws from the gamma distribution, whose mean and variance are its shape', () => {
  const draws = Array.from({ length: 40_000 }, () => drawGamma(2.5, random));
  expect(meanOf(draws)).toBeCloseTo(2.5, 1);
  expect(rootMeanSquare(draws.map((draw) => draw - 2.5))).toBeCloseTo(Math.sqrt(2.5), 1);
});

describe('on data of rank 2 with noise 0.5', () => {
  const draw = (count: number): number[][] =>
    Array.from({ length: count }, () => [random.gaussian(), random.gaussian()]);
  const items = draw(100);
  const rows = draw(200).flatMap((x, user) =>
    items.map((y, item): Row => [user, item, 3 + x[0] * y[0] + x[1] * y[1] + 0.5 * random.gaussian()]),
  );
  const trained = new Set(rows.filter(() => random.next() < 0.3));
  const heldOut = rows.filter((row) => !trained.has(row));
  const data = datasetOf([...trained]);
  let model: Model;
  beforeAll(async () => {
    model = await fitOn(data, { model: 'bayesian' });
  });

  it('comes close to the noise with many spare factors and no lambda', () => {
    expect(rootMeanSquare(heldOut.map(([user, item, value]) => predictOne(model, user, item) - value))).toBeLessThan(
      0.58,
    );
  });

  it('knows its uncertainty: 95% intervals hold about 95% of new ratings', () => {
    const scorers = data.userIds.map((_, user) => model.scorerOf(user));
    const inside = heldOut.map(([user, item, value]) =>
      Number(Math.abs(predictOne(model, user, item) - value) < 1.96 * (scorers[user].uncertainty?.(item) ?? 0)),
    );
    expect(meanOf(inside)).toBeGreaterThan(0.93);
    expect(meanOf(inside)).toBeLessThan(0.975);
  });

  it('is less sure of someone who rated less', () => {
    const [unsure, sure] = [sparseVectorOf([[0, 3]]), createTrainingSet(data).ratingsOf(0)].map((profile) =>
      meanOf(items.map((_, item) => model.foldInUser(profile).uncertainty?.(item) ?? 0)),
    );
    expect(unsure).toBeGreaterThan(1.5 * sure);
  });

  it('keeps no more after many samples than after one', async () => {
    const bytesOf = (of: Model): number[] => Object.values(of.state().arrays).map((array) => array.byteLength);
    expect(bytesOf(model)).toEqual(bytesOf(await fitOn(data, { model: 'bayesian', iterations: 1 })));
  });
});

it('takes which items a user rated as evidence', async () => {
  // Both groups give their own ten items a 3. Only that choice tells who loves item 20 and who hates it.
  const rows = Array.from({ length: 200 }, (_, user): Row[] => [
    ...Array.from({ length: 10 }, (_, at): Row => [user, 10 * (user % 2) + at, 3 + 0.1 * random.gaussian()]),
    [user, 20, user % 2 ? 5 : 1],
  ]);
  const model = await fitOn(datasetOf(rows.flat()), { model: 'bayesian', rank: 4 });
  const [hater, lover] = [0, 10].map(
    (first) => model.foldInUser(sparseVectorOf(Array.from({ length: 10 }, (_, at) => [first + at, 3]))).scores()[20],
  );
  expect(lover - hater).toBeGreaterThan(3);
});
