import { describe, expect, it } from 'vitest';
import { checkerboard, fitOn, indicesTo, largestGap, sparseVectorOf } from '../../testing/models.ts';
import type { Dataset } from '../data/dataset.ts';
import { mostSimilar } from '../models/cosine.ts';
import type { Dense, TrainedModel } from '../models/model.ts';
import type { ModelSettings } from '../models/settings.ts';
import { createTrainingSet } from '../models/training-set.ts';
import { type Mapped, mapItems } from './item-map.ts';
import { principalDirections, project } from './pca.ts';

const denseOf = (rows: number[][]): Dense => ({ values: Float32Array.from(rows.flat()), rank: rows[0].length });

describe('principal directions', () => {
  // Around (1, 1): ±10 along (0.6, 0.8) and ±5 along (0.8, −0.6). The last row is not fitted.
  const factors = denseOf([
    [7, 9],
    [-5, -7],
    [5, -2],
    [-3, 4],
    [4, 5],
  ]);
  const pca = principalDirections(factors, indicesTo(4));

  it('are the axes of the cloud, with their shares of the variance', () => {
    expect(largestGap(pca.directions.values, [0.6, 0.8, 0.8, -0.6])).toBeLessThan(1e-6);
    expect(largestGap(pca.shares, [0.8, 0.2])).toBeLessThan(1e-9);
  });

  it('place every row, and all at 0 along a direction that is not there', () => {
    expect(largestGap(project(pca, factors, 0), [10, -10, 0, 0, 5])).toBeLessThan(1e-5);
    expect([...project(pca, factors, 2)]).toEqual([0, 0, 0, 0, 0]);
  });

  it('hold no variance where the rows do not differ', () => {
    expect(principalDirections(factors, [0, 0]).shares).toEqual([0, 0]);
  });
});

describe('similar rows', () => {
  const factors = denseOf([
    [1, 0],
    [100, 100],
    [0.04, 0.03],
    [0, 0],
    [-2, 0],
  ]);

  it('go by cosine whatever their length, and are never the row itself or one of no length', () => {
    const found = mostSimilar(factors, 0, 10).map(({ row, cosine }) => `${row}: ${cosine.toFixed(3)}`);
    expect(found).toEqual(['2: 0.800', '1: 0.707', '4: -1.000']);
    expect(mostSimilar(factors, 3, 10)).toEqual([]);
  });

  it('can be those of any vector, among the eligible', () => {
    expect(mostSimilar(factors, Float32Array.of(3, 0), 1)).toEqual([{ row: 0, cosine: 1 }]);
    expect(mostSimilar(factors, Float32Array.of(3, 0), 1, Uint8Array.of(0, 1, 0, 1, 1))[0].row).toBe(1);
  });
});

describe('the map', () => {
  async function mapOf(settings: ModelSettings, data: Dataset): Promise<Mapped & TrainedModel> {
    const trained = { model: await fitOn(data, settings), data, itemCounts: createTrainingSet(data).itemCounts };
    return { ...trained, ...mapItems(trained, trained.model.factors?.items as Dense, true) };
  }
  const data = checkerboard('explicit');
  const models: ModelSettings[] = [
    { model: 'blend' },
    { model: 'als' },
    { model: 'als', reduce: 'kmeans:0,10' },
    { model: 'biased', rank: 1 },
    { model: 'bayesian', rank: 4, iterations: 30 },
    { model: 'svd', rank: 3 },
  ];

  it.each(models)('of %o parts the two tastes, and puts a newcomer beside what they love', async (settings) => {
    const { map, locate, model } = await mapOf(settings, data);
    const [{ places, low, high }] = map.directions;
    const parity = high[0].item % 2;
    expect([high, low].map((end) => [...new Set(end.map(({ item }) => item % 2))])).toEqual([[parity], [1 - parity]]);
    expect(map.points.filter(({ item }, point) => places[point] > 0 !== (item % 2 === parity))).toEqual([]);

    const placeOf = (loved: number): number | undefined => {
      const ratings = sparseVectorOf([0, 1, 2, 3, 4, 5].map((item) => [item, item % 2 === loved ? 5 : 1]));
      return locate(model.foldInUser(ratings).factors as Float32Array)?.[0];
    };
    expect(placeOf(parity)).toBeGreaterThan(0);
    expect(placeOf(1 - parity)).toBeLessThan(0);

    const kinds = new Set(map.points.map(({ item }, point) => `${map.clusters[point]} ${item % 2}`));
    if (new Set(map.clusters).size > 1) expect(kinds.size).toBe(new Set(map.clusters).size);
    expect(map.shares.reduce((sum, share) => sum + share)).toBeCloseTo(1);
  });

  it('lists the most rated first, and colours the genres that the factors tell apart', async () => {
    const noise = ['A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', 'J'];
    const catalogue = data.catalogue?.map((entry, item) => ({ ...entry, genres: [noise[item >> 2], ...entry.genres] }));
    const { map } = await mapOf({ model: 'als' }, { ...data, catalogue });
    const counts = map.points.map(({ count }) => count);
    expect(counts).toEqual(counts.toSorted((a, b) => b - a));
    expect(map.genres).toHaveLength(7);
    expect(map.genres.slice(5).sort()).toEqual(['Even', 'Odd']);
  });

  it('is empty for factors that are all zero, and has no place for a taste of no length', async () => {
    const { map, locate } = mapItems(
      await mapOf({ model: 'als' }, data),
      { rank: 3, values: new Float32Array(120) },
      true,
    );
    expect(map.points).toEqual([]);
    expect(locate(new Float32Array(3))).toBeNull();
  });
});
