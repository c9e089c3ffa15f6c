import { beforeAll, describe, expect, it, vi } from 'vitest';
import {
  checkerboard,
  fitOn,
  indicesTo,
  largestGap,
  likes,
  predictAll,
  predictOne,
  sparseVectorOf,
} from '../../testing/models.ts';
import { type Dataset, type Feedback, selectRows } from '../data/dataset.ts';
import type { Model, UserScorer } from './model.ts';
import { readModel, writeModel } from './model-file.ts';
import { MODEL_NAMES, MODELS, type ModelSettings, paramsOf, resolveSettings } from './settings.ts';
import { familyOf, fit, trainingSteps } from './train.ts';
import { createTrainingSet, withValues } from './training-set.ts';

const VARIANTS: ModelSettings[] = [
  ...MODEL_NAMES.map((model) => ({ model })),
  { model: 'als', nonnegative: true },
  { model: 'als', solver: 'cg' },
  { model: 'als', lambdaScaling: 'none' },
  { model: 'als', reduce: 'kmeans:8,6' },
  { model: 'biased', biases: 'first' },
  { model: 'biased', lambdaScaling: 'count', solver: 'cg' },
  { model: 'als', reduce: 'svd:1' },
  { model: 'implicit', confidence: 'linear', nonnegative: true },
  { model: 'implicit', reduce: 'kmeans:10,0' },
  { model: 'item-knn', reduce: 'kmeans:0,10' },
  { model: 'content', method: 'similarity' },
  { model: 'ease', maxItems: 39 },
  { model: 'mix', parts: '2 ease + 1 content + 0.01 popular' },
];

/** The checkerboard has rank 2, or 1 without its mean. Given room for more, these learn its holes by heart. */
const trueRank = ({ model }: ModelSettings, feedback: Feedback): Partial<ModelSettings> =>
  model === 'implicit' || model === 'svd' || model === 'hybrid' ? { rank: feedback === 'implicit' ? 2 : 1 } : {};

const CASES = VARIANTS.flatMap((given) =>
  MODELS[given.model].suits
    // Implicit ALS takes a rating of 1 as mild interest, so the explicit checkerboard has no answer for it.
    .filter((feedback) => given.model !== 'implicit' || feedback === 'implicit')
    // A mix with a part that only ranks leaves predicted ratings to the biases.
    .filter((feedback) => !given.parts || feedback === 'implicit')
    .map((feedback) => ({ name: Object.entries(given).flat().slice(1).join(' '), feedback, given })),
);

const WITHOUT_FACTORS = ['user-knn', 'item-knn', 'content', 'ease', 'rp3beta', 'mix'];
const COLD_USER = 58;
const COLD_ITEM = 38;

describe.each(CASES)('$name on $feedback data', ({ feedback, given }) => {
  const settings = { ...given, ...trueRank(given, feedback) };
  const whole = checkerboard(feedback);
  const data = selectRows(
    whole,
    (row) => whole.ratings.users[row] !== COLD_USER && whole.ratings.items[row] !== COLD_ITEM,
  );
  const set = createTrainingSet(data);
  const personal = !MODELS[settings.model].baseline;
  const predictsValues = MODELS[settings.model].predictsValues && feedback === 'explicit';
  const users = indicesTo(50);
  const oddLover = sparseVectorOf(
    Array.from(indicesTo(20), (item): [number, number] => [item, item % 2 ? 5 : 1]).filter(
      ([item]) => feedback === 'explicit' || item % 2,
    ),
  );
  let model: Model;
  beforeAll(async () => {
    model = await fitOn(data, settings);
  });

  if (personal)
    it('lists the hidden liked items first', () => {
      const { items } = model.topN(users, 1, set.seen);
      const hasHiddenLike = (user: number): boolean =>
        set.ratingsOf(user).indices.filter((item) => likes(user, item)).length < 19;
      expect([...users].filter((user) => hasHiddenLike(user) && !likes(user, items[user]))).toEqual([]);
    });

  if (personal && predictsValues)
    it('predicts every pair on the right side of the mean', () => {
      const wrong = [...users].flatMap((user) =>
        [...indicesTo(COLD_ITEM)].filter((item) => predictOne(model, user, item) > 3 !== likes(user, item)),
      );
      expect(wrong).toEqual([]);
    });

  if (personal)
    it('folds in a newcomer', () => {
      const scores = [...model.foldInUser(oddLover).scores().subarray(20, COLD_ITEM)];
      const [even, odd] = [0, 1].map((parity) => scores.filter((_, at) => at % 2 === parity));
      expect(Math.min(...odd)).toBeGreaterThan(Math.max(...even));
    });

  if (personal && !WITHOUT_FACTORS.includes(settings.model))
    it('folds in a new item', () => {
      const fans = sparseVectorOf(
        [...set.data.ratings.items.keys()]
          .filter((row) => data.ratings.items[row] === 1 && data.ratings.users[row] < 40)
          .map((row) => [data.ratings.users[row], data.ratings.values[row]]),
      );
      const scores = [...(model.foldInItem?.(fans).subarray(40, COLD_USER) ?? [])];
      expect(scores).toHaveLength(COLD_USER - 40);
      const [even, odd] = [0, 1].map((parity) => scores.filter((_, at) => at % 2 === parity));
      expect(Math.min(...odd)).toBeGreaterThan(Math.max(...even));
    });

  it('lists only unseen items, best first by the scores of the scorer, and never pads', () => {
    const lists = model.topN(users, 50, set.seen);
    for (const user of users) {
      const scores = model.scorerOf(user).scores();
      const seen = set.ratingsOf(user).indices;
      const unseen = [...scores.keys()].filter((item) => !seen.includes(item) && scores[item] > -Infinity);
      const list = [...lists.items.subarray(user * 50, user * 50 + lists.lengths[user])];
      const listed = [...lists.scores.subarray(user * 50, user * 50 + list.length)];
      expect(list.toSorted()).toEqual(unseen.toSorted());
      expect(listed).toEqual(listed.toSorted((a, b) => b - a));
      expect(
        largestGap(
          listed,
          list.map((item) => scores[item]),
        ),
      ).toBeLessThan(1e-4);
    }
  });

  if (predictsValues)
    it('predicts the same through a scorer as for pairs', () => {
      const items = indicesTo(COLD_ITEM);
      const forPairs = model.predict(
        items.map(() => 3),
        items,
      );
      expect(largestGap(forPairs, model.scorerOf(3).predictions()?.subarray(0, COLD_ITEM) ?? [])).toBeLessThan(1e-4);
    });

  // Each model works out its base apart from the score, so this sum can fail.
  it('explains a score by terms that add up to it, each for a rated item', () => {
    const scorers: [UserScorer, Int32Array][] = [
      [model.scorerOf(3), set.ratingsOf(3).indices],
      [model.foldInUser(oddLover), oddLover.indices],
    ];
    for (const [scorer, rated] of scorers) {
      const { base, terms } = scorer.explain(25);
      expect(terms.reduce((sum, term) => sum + term.amount, base)).toBeCloseTo(scorer.scores()[25], 4);
      expect(terms.filter((term) => !rated.includes(term.item))).toEqual([]);
      if (personal) expect(terms.some((term) => term.amount > 0)).toBe(true);
    }
  });

  it('copes with users and items that it never saw, and with a newcomer who rated nothing', () => {
    const cold = model.predict(Int32Array.of(COLD_USER, 500, 0, 0), Int32Array.of(0, 0, 500, COLD_ITEM));
    if (personal) expect([...cold.subarray(0, 3)]).toEqual([Number.NaN, Number.NaN, Number.NaN]);
    else expect(cold.every(Number.isFinite)).toBe(true);
    for (const profile of [sparseVectorOf([]), sparseVectorOf([[COLD_ITEM, 5]])]) {
      expect(model.foldInUser(profile).scores().subarray(0, COLD_ITEM).every(Number.isFinite)).toBe(true);
    }
  });

  it('gives the same bits from the same seed', async () => {
    expect(predictAll(await fitOn(data, settings), data)).toEqual(predictAll(model, data));
  });

  it('predicts, lists and folds in the same after saving and loading', async () => {
    const loaded = (await readModel((await writeModel({ model, data, itemCounts: set.itemCounts })).blob)).model;
    expect(loaded.settings).toEqual(model.settings);
    expect(predictAll(loaded, data)).toEqual(predictAll(model, data));
    expect(loaded.topN(users, 5, set.seen)).toEqual(model.topN(users, 5, set.seen));
    expect(loaded.foldInUser(oddLover).scores()).toEqual(model.foldInUser(oddLover).scores());
  });

  if (paramsOf(settings).includes('iterations'))
    it('stopped after 3 steps, equals 3 iterations, and stays so', async () => {
      let stopped = model;
      for await (const step of trainingSteps(set, { ...settings, iterations: 9 }, 0)) {
        expect(step.steps).toBe(9);
        if (step.iteration === 3) stopped = step.model();
        if (step.iteration === 4) break;
      }
      set.destroy();
      const asked = await fitOn(data, { ...settings, iterations: 3 });
      expect(stopped.settings).toEqual(asked.settings);
      expect(predictAll(stopped, data)).toEqual(predictAll(asked, data));
    });

  const warmAreFinite = async (on: Dataset, changes: Partial<ModelSettings> = {}): Promise<boolean> => {
    const fitted = await fitOn(on, { ...settings, ...changes });
    const folded = fitted.foldInUser(createTrainingSet(on).ratingsOf(on.ratings.users[0])).scores();
    return [...fitted.predict(on.ratings.users, on.ratings.items), folded[on.ratings.items[0]]].every(Number.isFinite);
  };

  it('stays finite on one rating, on constant values, and on zeros and negatives', async () => {
    const { values } = data.ratings;
    expect(await warmAreFinite(selectRows(data, (row) => row === 0))).toBe(true);
    for (const change of [() => 1, () => 0, (value: number) => (value - 5) * 250]) {
      expect(await warmAreFinite(withValues(data, values.map(change)))).toBe(true);
    }
  });

  if (paramsOf(settings).includes('rank'))
    it('stays finite with more factors than users or items', async () => {
      const few = paramsOf(settings).includes('iterations') ? { iterations: 5 } : {};
      expect(await warmAreFinite(data, { rank: 70, ...few })).toBe(true);
    });

  if (paramsOf(settings).includes('lambda'))
    it('stays finite at lambda 0 and at an enormous lambda', async () => {
      for (const lambda of [0, 1e-9, 1e30]) expect(await warmAreFinite(data, { lambda })).toBe(true);
    });

  // A baseline is one pass over the ratings, with nowhere to stop within it.
  if (personal)
    it('stops when it is cancelled in the midst of its own work', async () => {
      const controller = new AbortController();
      const job = { signal: controller.signal, onProgress: vi.fn(() => controller.abort()) };
      const isIterative = paramsOf(settings).includes('iterations') && !settings.reduce;
      const resolved = resolveSettings(settings);
      // A set remembers its latest reduction.
      const set = createTrainingSet(data);
      const work = isIterative ? fit(set, settings, 0, job) : (await familyOf(resolved)).start(set, resolved, 0, job);
      await expect(work).rejects.toMatchObject({ name: 'AbortError' });
      expect(job.onProgress).toHaveBeenCalledTimes(1);
      set.destroy();
    });

  it('refuses to train on nothing', async () => {
    await expect(
      fitOn(
        selectRows(data, () => false),
        settings,
      ),
    ).rejects.toThrow(/no ratings to train on/);
  });
});

describe.each(['biased', 'bayesian', 'user-knn', 'item-knn', 'content', 'svd', 'bias'] as const)('%s', (model) => {
  it('learns the same on any scale', async () => {
    const data = checkerboard('explicit');
    const stretched = withValues(
      data,
      data.ratings.values.map((value) => 16 * value - 40),
    );
    const settings: ModelSettings = { model, ...trueRank({ model }, 'explicit') };
    const back = predictAll(await fitOn(stretched, settings), data).map((value) => (value + 40) / 16);
    expect(largestGap(back, predictAll(await fitOn(data, settings), data))).toBeLessThan(0.01);
  });
});
