import { expect, test } from 'vitest';
import { checkerboard } from '../../testing/models.ts';
import { datasetOf } from '../data/assemble.ts';
import { type Protocol, parseExperiment, readExperimentFile, writeExperimentFile } from '../experiment/experiment.ts';
import { readLink, writeLink } from '../experiment/link.ts';
import type { ModelSettings } from '../models/settings.ts';
import { runExperiment } from '../run/run.ts';
import { Session } from '../run/session.ts';
import { runSweep } from '../run/sweep.ts';

const log = (pairs: string[], time: number) =>
  pairs.map(([user, item]): [string, string, number, number] => [user, item, 1, time]);
// Of 4 users, a has 4, b has 2, and c and d have 1 each: "popular" lists them in that order.
const TRAIN = log(['1a', '2a', '3a', '4a', '1b', '2b', '3c', '4d'], 0);
const VALIDATION = log(['1c'], 6);
const TEST = log(['1d', '2a', '3b', '3d', '4c'], 8);

async function testScores(evaluation: object, protocol: Partial<Protocol> = {}) {
  const data = datasetOf([...TRAIN, ...VALIDATION, ...TEST], 'implicit');
  const experiment = parseExperiment({ split: { kind: 'time', parts: [58, 7, 35] }, evaluation });
  const session = Session.open(data, { ...experiment, ...protocol });
  expect([session.parts.validation, session.parts.test].map(({ values }) => values.length)).toEqual([1, 5]);
  return session.score((await session.fit({ model: 'popular' })).model, 'test').scores;
}

test('hit rate, MRR, novelty and Gini are as worked on paper, at each length', async () => {
  // User 2's only test item is a repeat, so they are not judged. The others' lists are d; b, d; and b, c.
  const scores = await testScores({ k: [1, 2] });
  const longer = scores.at?.[2];
  expect([scores.hit, scores.mrr, longer?.hit, longer?.mrr]).toEqual([2 / 3, 2 / 3, 1, (1 + 1 + 1 / 2) / 3]);
  // Half of the users have b, which is 1 bit, and a quarter have c or d, which is 2.
  expect(scores.novelty).toBeCloseTo((2 + 1 + 1) / 3, 12);
  expect(longer?.novelty).toBeCloseTo((2 + 1.5 + 1.5) / 3, 12);
  // Gini is the sum of all the gaps between two counts, over 2 n Σx. The counts are 0, 2, 0, 1 and 0, 2, 1, 2.
  expect([scores.gini, longer?.gini]).toEqual([14 / (2 * 4 * 3), 14 / (2 * 4 * 5)]);
  expect(Object.keys(scores.intervals)).toEqual(expect.arrayContaining(['hit', 'mrr', 'novelty']));
  expect(scores.hits).toBeUndefined();
});

test('test lists hide the validation items, unless the first rules are asked for', async () => {
  // User 1 had c in validation. Left in, it takes the place of d.
  expect((await testScores({ k: 1 })).precision).toBe(2 / 3);
  expect((await testScores({ k: 1 }, { listsValidation: true })).precision).toBe(1 / 3);
});

test('where lists may repeat, repeats are hits, and are counted apart', async () => {
  // Everyone's list is a, b.
  const { hit, hits } = await testScores({ k: 2, seen: 'allow' });
  expect(hit).toBe(2 / 4);
  expect(hits).toEqual({ repeat: { found: 1, relevant: 1 }, firstTime: { found: 1, relevant: 4 } });
});

test('lengths and the rule on seen items outlive a file and a link', () => {
  const experiment = parseExperiment({ evaluation: { k: [10, 20, 10, 5], seen: 'allow' } });
  expect(JSON.parse(writeExperimentFile(experiment)).evaluation.k).toEqual([10, 20, 5]);
  expect(readExperimentFile(writeExperimentFile(experiment)).evaluation).toEqual(experiment.evaluation);
  expect(writeLink(experiment)).toContain('k=10,20,5&seen=allow');
  expect(readLink(writeLink(experiment)).evaluation).toEqual(experiment.evaluation);
  expect(parseExperiment({ evaluation: { seen: 'hide' } })).toEqual(parseExperiment({}));
});

const board = checkerboard('implicit');
const ALS: ModelSettings = { model: 'implicit', rank: 2, iterations: 5 };
const run = async (split: object, model: ModelSettings, evaluation: object) =>
  (await runExperiment(board, parseExperiment({ split, model, evaluation }))).result;

test('the lowest Gini wins', async () => {
  const settings = { evaluation: { measure: 'gini', k: 3 }, search: { space: { model: ['popular', 'item-knn'] } } };
  expect((await runSweep(board, parseExperiment(settings))).best.params.model).toBe('item-knn');
});

test('held-out users are never trained on, and are folded in from four fifths of their rows', async () => {
  const split = { kind: 'users', parts: [60, 20, 20] };
  const { set, parts } = Session.open(board, parseExperiment({ split }));
  const held = [...parts.validation.users, ...parts.test.users];
  expect(held.filter((user) => set.userCounts[user] > 0)).toEqual([]);
  for (const user of new Set(held)) {
    const [given, judged] = [parts.given?.users ?? [], held].map(
      (rows) => [...rows].filter((own) => own === user).length,
    );
    expect(given).toBe(Math.floor(0.8 * (given + judged)));
  }
  const { test: scores, baselines } = await run(split, ALS, { k: 10 });
  expect(scores.cold).toBe(0);
  expect(scores.recall).toBeGreaterThan(0.9);
  expect(baselines.test.popular?.recall).toBeLessThan(0.6);
});

test('lists of held-out items hold those alone, by chance unless the model reads the catalogue', async () => {
  const split = { kind: 'items', parts: [60, 0, 40] };
  const content = await run(split, { model: 'content' }, { k: 3, cold: 'drop' });
  const blind = await run(split, ALS, { k: 3 });
  // Users have three quarters of their own half of the items.
  expect(content.test.precision).toBeCloseTo(0.75, 1);
  expect(Math.abs(Number(blind.test.precision) - 0.375)).toBeLessThan(0.1);
  expect([content.test.popularity, blind.test.popularity]).toEqual([0, 0]);
  expect([content, blind].map(({ warnings }) => /by chance/.test(warnings.join()))).toEqual([false, true]);
});

test('a sample of users scores just their lists, by the seed, and says so', async () => {
  // At length 1 the three judged users score 1, 1 and 0, so any two of them score a half or 1.
  const hits = await Promise.all(
    [0, 1, 2, 3, 4, 5].map(async (seed) => (await testScores({ k: 1, listUsers: 2 }, { seed })).hit),
  );
  expect(new Set(hits)).toEqual(new Set([0.5, 1]));
  expect(await testScores({ k: 1, listUsers: 3 })).toEqual(await testScores({ k: 1 }));

  const experiment = parseExperiment({ evaluation: { listUsers: 2 }, seed: 7 });
  expect(readLink(writeLink(experiment)).evaluation.listUsers).toBe(2);
  const { result } = await runExperiment(datasetOf([...TRAIN, ...TEST], 'implicit'), experiment);
  expect(result.warnings).toContainEqual(expect.stringMatching(/at most 2 of the 4 users, drawn with seed 7/));
});

test('skipped lists leave the errors as they are, and cannot pick a winner', async () => {
  const rows = Array.from({ length: 200 }, (_, at) => [at % 20, Math.floor(at / 20), 1 + ((at * 7) % 5)] as const);
  const run = async (evaluation: object) =>
    (await runExperiment(datasetOf(rows), parseExperiment({ evaluation }))).result.test;
  const [whole, skipped] = [await run({}), await run({ skipLists: true })];
  expect([whole.ndcg, skipped.ndcg, skipped.rmse]).toEqual([expect.any(Number), null, whole.rmse]);
  expect(() => parseExperiment({ evaluation: { skipLists: true, measure: 'map' } })).toThrow(/cannot be skipped/);
  const sweep = parseExperiment({ model: { model: 'implicit' }, evaluation: { skipLists: true }, search: {} });
  await expect(runSweep(datasetOf(rows), sweep)).rejects.toThrow(/nDCG picks the winner/);
});
