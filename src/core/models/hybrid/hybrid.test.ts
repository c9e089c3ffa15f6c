import { expect, test } from 'vitest';
import { checkerboard, fitOn, likes } from '../../../testing/models.ts';
import { compact } from '../../data/compact.ts';
import { selectRows } from '../../data/dataset.ts';
import { loadModel, modelOf } from '../../library/model.ts';
import { answerOf } from '../../recommend/answers.ts';
import { Recommender } from '../../recommend/recommender.ts';
import { allLists } from '../../recommend/users.ts';
import { isCollapsed } from '../../run/warnings.ts';
import { createTrainingSet, withValues } from '../training-set.ts';

test.each(['explicit', 'implicit'] as const)('on %s data it lists untouched items by their genre', async (feedback) => {
  const whole = checkerboard(feedback);
  const data = compact(selectRows(whole, (row) => whole.ratings.items[row] < 34));
  data.catalogue = whole.catalogue;
  const model = await fitOn(data, { model: 'hybrid', rank: 2 });
  const trained = { model, data, itemCounts: createTrainingSet(data).itemCounts };
  const library = await loadModel(await modelOf(trained).save());
  const untouched = (ids: string[]): number[] =>
    ids.map((id) => whole.itemIds.indexOf(id)).filter((item) => item >= 34);
  const { value: all } = await allLists(trained, { top: 40, minCount: 0 }).next();
  for (const user of [0, 1]) {
    const listed = (options: object): string[] => library.recommend(data.userIds[user], options).map(({ id }) => id);
    expect(untouched(listed({ top: 40 })).map((item) => likes(user, item))).toEqual([
      true,
      true,
      true,
      false,
      false,
      false,
    ]);
    expect(all[user].items.map(({ id }: { id: string }) => id)).toEqual(listed({ top: 40 }));
    expect(listed({ only: [whole.itemIds[39]] })).toEqual([whole.itemIds[39]]);
    expect(untouched(listed({ top: 40, minCount: 1 }))).toEqual([]);
  }

  // On the pages such an item has its reasons, and an answer takes it off the list.
  const page = new Recommender(trained);
  const rate = (item: number) => answerOf(page.appraise(null, [item])[0], { kind: 'rated', value: 1, scale: null });
  const listFor = (...items: number[]) => page.list(page.foldIn(items.map(rate)), { top: 40 }).items;
  const fresh = listFor(0).filter(({ count }) => count === 0);
  expect(fresh).toHaveLength(6);
  expect(page.detail(page.foldIn([rate(0)]), page.find(fresh[0].id)).reasons?.terms).toHaveLength(1);
  expect(listFor(0, fresh[0].item).map(({ id }) => id)).not.toContain(fresh[0].id);
});

test('one huge count does not make it look collapsed', async () => {
  const usual = checkerboard('implicit');
  const data = withValues(usual, usual.ratings.values.with(0, 1e5));
  expect(isCollapsed(createTrainingSet(data), await fitOn(data, { model: 'hybrid', rank: 2 }))).toBe(false);
});
