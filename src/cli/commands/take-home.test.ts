import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import type { RunResult } from '../../core/run/run.ts';
import type { ScoreResult } from '../../core/run/score-submission.ts';
import { cliJson, runCli, scratchFolder } from '../../testing/cli.ts';
import { runExamples } from '../../testing/manual.ts';
import { smallShop } from '../../testing/small-shop.ts';

const cwd = scratchFolder(afterAll);
const put = (name: string, text: string) => writeFileSync(join(cwd, name), text);
const json = <T>(words: string) => cliJson<T>(words.split(' '), { cwd });
const output = async (words: string) => (await runCli(words.split(' '), { cwd })).stdout;
const shop = smallShop();
put('orders.csv', shop.orders);
put('products.csv', shop.products);
put('stars.csv', shop.orders.replace('quantity', 'rating'));

test('the manual’s commands run, and the lists of a model of train.csv get the figures of the split', async () => {
  const stdout = await runExamples('docs/library.md', cwd);
  const { test } = await json<RunResult>('train orders.csv --split random:80,0,20');
  expect(stdout).toMatch(new RegExp(`nDCG@10 +${test.ndcg?.toFixed(4)} `));
  const [header, ...rows] = readFileSync(join(cwd, 'also-bought.csv'), 'utf8').trim().split('\n');
  expect([header, rows.length]).toEqual(['item,rank,similar,title,score,count', 400]);
  expect(rows.filter((row) => Number(row.split(',')[2].slice(1)) % 4 === 0)).toEqual([]);
});

test('the lab’s own lists and predictions get the lab’s own figures', async () => {
  const own = await json<RunResult>('train stars.csv --model biased --rank 2 --k 5,10 --out stars.model');
  await json('split stars.csv --to stars');
  // Long enough to stay full when the validation items have been taken out.
  put('own-lists.csv', await output('recommend stars.model --all --top 30'));
  put('own-predictions.csv', await output('predict stars.model stars/test.csv'));
  const lists = await json<ScoreResult>('score stars.csv --lists own-lists.csv --k 5,10');
  expect({ ...lists.test, rmse: 0, mae: 0, intervals: 0 }).toEqual({ ...own.test, rmse: 0, mae: 0, intervals: 0 });
  expect([lists.test.intervals.ndcg, lists.baselines.test]).toEqual([own.test.intervals.ndcg, own.baselines.test]);
  const predictions = await json<ScoreResult>('score stars.csv --predictions own-predictions.csv');
  expect([predictions.test.rmse, predictions.test.intervals.mae, predictions.problems]).toEqual([
    own.test.rmse,
    own.test.intervals.mae,
    [],
  ]);
  const best = Math.min(...Object.values(own.baselines.test).map(({ rmse }) => rmse ?? 9));
  expect(predictions.paired?.difference).toBeCloseTo((own.test.rmse ?? 0) - best, 10);
});

test('every fault of a file of lists is counted, and the score is the one worked out on paper', async () => {
  put('past.csv', 'user,item\na,w\na,x\nb,w\nb,y\nc,z\nc,w\n');
  put('future.csv', 'user,item\na,y\nb,z\nc,x\nnew,w\n');
  const lines = ['a,w,1', 'a,gone,2', 'a,y,3', 'b,x,1', 'b,x,2', 'b,z,2', 'b,y,first', 'nobody,x,1', 'new,w,1'];
  put('lists.csv', `user,item,rank\n${lines.join('\n')}\n`);
  const { test, problems } = await json<ScoreResult>('score past.csv --test future.csv --lists lists.csv');
  // a's hit is second once w is taken out, b's is third, c has no list, and the newcomer's is first.
  expect(test.ndcg).toBeCloseTo((1 / Math.log2(3) + 1 / 2 + 0 + 1) / 4, 12);
  expect(
    Object.fromEntries(problems.map(({ cause, count, example }) => [cause, [count, example.split(':')[0]]])),
  ).toEqual({
    seen: [1, 'line 2'],
    unknownItem: [1, 'line 3'],
    repeated: [1, 'line 6'],
    tiedRank: [1, 'line 7'],
    badRank: [1, 'line 8'],
    unknownUser: [1, 'line 9'],
    missingUser: [1, 'user "c"'],
  });
});

test('a pair with no prediction gets the mean, and is counted', async () => {
  put('rated.csv', 'user,item,rating\na,x,1\na,y,5\nb,x,2\nb,z,4\n');
  put('held.csv', 'user,item,rating\na,z,5\nb,y,1\n');
  put('guesses.csv', 'user;item;prediction\na;z;4,5\n');
  const { test, warnings } = await json<ScoreResult>('score rated.csv --test held.csv --predictions guesses.csv');
  expect(test.rmse).toBeCloseTo(Math.sqrt((0.5 ** 2 + 2 ** 2) / 2), 6);
  expect(warnings).toContain('1 test pair has no prediction (user "b", item "y"). The mean rating stands in.');
});

test.each([
  ['score orders.csv', 2, 'say what to score'],
  ['score orders.csv --predictions orders.csv --measure ndcg', 1, 'cannot be measured on predictions'],
  ['score orders.csv --lists orders.csv', 1, 'no column named rank or score'],
  ['split orders.csv --to orders.csv', 1, 'it is a file, not a folder'],
  ['train orders.csv --model user-knn --out m --no-histories', 1, 'cannot be saved without them'],
])('%s is refused', async (words, status, message) => {
  const result = await runCli(words.split(' '), { cwd });
  expect([result.status, result.stderr]).toEqual([status, expect.stringContaining(message)]);
});
