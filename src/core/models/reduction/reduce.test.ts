import { describe, expect, it } from 'vitest';
import { checkerboard, fitOn, largestGap, predictAll, randomRatings } from '../../../testing/models.ts';
import { datasetOf } from '../../data/assemble.ts';
import { createTrainingSet } from '../training-set.ts';
import { reducedCsv, reduceMatrix } from './reduce.ts';

const noisy = createTrainingSet(randomRatings(40, 30));

describe('k-means', () => {
  it('finds the two kinds of user and of item in the checkerboard, at no cost', async () => {
    const set = createTrainingSet(checkerboard('explicit'));
    const reduction = await reduceMatrix(set, 'kmeans:2,2', 0);
    expect(reduction.report).toMatchObject({
      error: 0,
      after: { users: 2, items: 2, ratings: 4, bytes: 4 * (12 + 100) },
    });
    expect(reduction.report.saved).toBeCloseTo(1 - 112 / (3 * set.data.ratings.values.length));
    expect(await reducedCsv(reduction).text()).toBe(
      'user,item,rating\nuser-cluster-1,item-cluster-1,5\nuser-cluster-1,item-cluster-2,1\n' +
        'user-cluster-2,item-cluster-1,1\nuser-cluster-2,item-cluster-2,5\n',
    );
  });

  it('leaves a side whole at 0, averages each cell, and reports what that costs', async () => {
    const set = createTrainingSet(
      datasetOf([
        ['a', '=x', 5],
        ['b', '=x', 2],
        ['b', 'y', 1],
      ]),
    );
    const reduction = await reduceMatrix(set, 'kmeans:1,0', 0);
    expect(await reducedCsv(reduction).text()).toBe("user,item,rating\nuser-cluster-1,'=x,3.5\nuser-cluster-1,y,1\n");
    expect(reduction.report.error).toBeCloseTo(Math.sqrt((2 * 1.5 ** 2) / 3));
  });

  it('changes nothing with a cluster for everyone', async () => {
    const [whole, clustered] = await Promise.all(
      [undefined, 'kmeans:99,99'].map((reduce) => fitOn(noisy.data, { model: 'item-knn', reduce })),
    );
    expect(largestGap(predictAll(clustered, noisy.data), predictAll(whole, noisy.data))).toBe(0);
  });
});

describe('SVD projection', () => {
  it('costs less and saves less as it keeps more, down to no error', async () => {
    const reports = [];
    for (const rank of [1, 5, 30]) reports.push((await reduceMatrix(noisy, `svd:${rank}`, 0)).report);
    for (const field of ['error', 'saved'] as const) {
      expect(reports[0][field]).toBeGreaterThan(reports[1][field]);
      expect(reports[1][field]).toBeGreaterThan(reports[2][field]);
    }
    expect(reports[0].error).toBeLessThan(reports[0].errorOfMean);
    expect(reports[2].error).toBeLessThan(0.01);
  });
});

it.each(['kmeans:0,0', 'kmeans:5', 'svd:0', 'svd:9999', 'pca:3'])('refuses %s', async (spec) => {
  await expect(reduceMatrix(noisy, spec, 0)).rejects.toMatchObject({ name: 'InputError' });
});
