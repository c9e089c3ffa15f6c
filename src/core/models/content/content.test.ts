import { describe, expect, it } from 'vitest';
import { checkerboard, fitOn, predictOne, sparseVectorOf } from '../../../testing/models.ts';
import type { CatalogueItem, Dataset } from '../../data/dataset.ts';

describe.each(['ridge', 'similarity'] as const)('content by %s', (method) => {
  const settings = { model: 'content', method } as const;
  const withUnrated = (data: Dataset, describeItem: (item: number) => Partial<CatalogueItem>): Dataset => ({
    ...data,
    catalogue: Array.from({ length: 42 }, (_, item) => ({
      id: `${item}`,
      title: '',
      genres: [],
      ...describeItem(item),
    })),
  });

  it.each([
    ['genres', (item: number) => ({ genres: [item % 2 ? '__proto__' : 'Drama'] })],
    ['years', (item: number) => ({ year: item % 2 ? 1950 : 2010 })],
  ])('scores items that nobody has rated, from their %s', async (_, describeItem) => {
    for (const feedback of ['explicit', 'implicit'] as const) {
      const model = await fitOn(withUnrated(checkerboard(feedback), describeItem), settings);
      expect(predictOne(model, 0, 40)).toBeGreaterThan(predictOne(model, 0, 41));
      expect(predictOne(model, 1, 41)).toBeGreaterThan(predictOne(model, 1, 40));
      const scores = model.foldInUser(sparseVectorOf([[41, 5]])).scores();
      expect(scores).toHaveLength(42);
      expect(scores[1]).toBeGreaterThan(scores[40]);
    }
  });

  it('is refused without genres or years', async () => {
    const data = checkerboard('explicit');
    for (const bare of [{ ...data, catalogue: null }, withUnrated(data, () => ({}))]) {
      await expect(fitOn(bare, settings)).rejects.toMatchObject({
        name: 'InputError',
        message: /needs genres or years/,
      });
    }
  });
});
