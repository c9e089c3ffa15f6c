import { readFileSync } from 'node:fs';
import { strFromU8, strToU8, unzipSync } from 'fflate';
import { parquetReadObjects } from 'hyparquet';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { pairPredictor } from '../../core/models/predict-pairs.ts';
import { listForNewcomer } from '../../core/recommend/list.ts';
import { ratingsOfUser } from '../../core/recommend/sparse-vector.ts';
import { listForUser } from '../../core/recommend/users.ts';
import { localEngine } from '../../core/run/local-engine.ts';
import { runExperiment } from '../../core/run/run.ts';
import { Session } from '../../core/run/session.ts';
import { runSweep, sweep } from '../../core/run/sweep.ts';
import { loadContents } from '../../testing/load.ts';
import { expectSameJson } from '../../testing/same-json.ts';
import {
  FIRST_RESULT_ZIP,
  RESULT_ZIP,
  recorded,
  recordedFiles,
  recordedSweep,
  SAVED_MODEL_ZIP,
} from '../../testing/spark-recorded.ts';
import { isSparkOutput } from '../result-format.ts';
import { sweepResultOf } from '../results.ts';
import { openSparkOutput } from './open.ts';

type Entries = [name: string, bytes: Uint8Array][];

const { dataset } = await loadContents(recordedFiles);
const entriesOf = (zip: string): Entries => Object.entries(unzipSync(readFileSync(zip)));
const filesOf = (entries: Entries) => entries.map(([name, bytes]) => ({ name, blob: new Blob([bytes as BlobPart]) }));
const zipped = (zip: string) => filesOf([['result.zip', readFileSync(zip)]]);
const without = (entries: Entries, folder: string) => entries.filter(([name]) => !name.includes(`/${folder}/`));
const changed = (entries: Entries, folder: string, change: (bytes: Uint8Array) => Uint8Array): Entries =>
  entries.map(([name, bytes]) => [name, name.includes(`/${folder}/part-`) ? change(bytes) : bytes]);
const rewritten = (entries: Entries, folder: string, from: string | RegExp, to: string) =>
  changed(entries, folder, (bytes) => strToU8(strFromU8(bytes).replace(from, to)));
const near = (values: ArrayLike<number>, digits: number) =>
  Array.from(values, (value) => expect.closeTo(value, digits));

const result = entriesOf(RESULT_ZIP);
const saved = entriesOf(SAVED_MODEL_ZIP);

describe('a result that Spark wrote', async () => {
  const { trained, summary } = await openSparkOutput(zipped(RESULT_ZIP));
  const lab = await runSweep(dataset, recordedSweep);
  const refit = { ...recordedSweep, split: { kind: 'none' } as const, model: lab.best.params };
  const own = (await runExperiment(dataset, refit)).trained;

  test("has the lab's trials, winner, scores, intervals and baselines", () => {
    const figures = ({ trials, best, seconds: _, ...rest }: typeof lab) => ({
      ...rest,
      best: best.params,
      trials: trials.map(({ params, validation }) => [params, validation.rmse, validation.intervals.rmse]),
    });
    expectSameJson(summary && figures(sweepResultOf(summary)), figures(lab));
  });

  test('by the first release opens with the scores that it had, and says that they are outdated', async () => {
    const first = await openSparkOutput(zipped(FIRST_RESULT_ZIP));
    const opened = first.summary && sweepResultOf(first.summary);
    const session = Session.open(dataset, { ...recordedSweep, listsValidation: true });
    const then = await sweep(localEngine(session), recordedSweep);
    const figures = ({ best, test: scores }: typeof lab) => [
      best.params,
      scores.rmse,
      scores.ndcg,
      scores.intervals.ndcg,
    ];
    expectSameJson(opened && figures(opened), figures(then));
    expect(opened?.warnings.join()).toMatch(/earlier release/);
    expect(first.trained.data.userIds).toEqual(trained.data.userIds);
  });

  test("has the lab's list for every user", async () => {
    const parts = filesOf(result).filter(({ name }) => name.includes('/lists/'));
    const read = parts.map(async ({ blob }) => parquetReadObjects({ file: await blob.arrayBuffer() }));
    const rows = (await Promise.all(read)).flat().sort((a, b) => a.rank - b.rank);
    for (const [user, id] of dataset.userIds.entries()) {
      const expected = listForUser(own, user, { top: 10 }).items.map((item) => [item.id, item.title]);
      expect(rows.filter((row) => row.user_id === id).map((row) => [row.item_id, row.title])).toEqual(expected);
    }
  });

  test.for([
    ['whole', result],
    ['with no user factors', without(result, 'userFactors')],
  ] as const)('folds a newcomer in as the lab would, %s', async ([, entries]) => {
    const opened = (await openSparkOutput(filesOf(entries))).trained;
    const ratings = ratingsOfUser(dataset.ratings, 3);
    const expected = listForNewcomer(own, ratings, { top: 5 }).items;
    expect(expected).toHaveLength(5);
    expect(listForNewcomer(opened, ratings, { top: 5 }).items).toMatchObject(
      expected.map(({ id, title, count, score }) => ({ id, title, count, score: expect.closeTo(score, 3) })),
    );
  });

  test('has no biases for a stranger, and so predicts the middle of the scale', () => {
    const { predictions } = pairPredictor(trained, { cold: 'baseline', clip: true }).predict([
      { user: 'new', item: '1' },
    ]);
    expect(predictions).toEqual([{ user: 'new', item: '1', prediction: 3 }]);
  });

  test('keeps the catalogue', () => {
    expect(trained.data.catalogue).toEqual(dataset.catalogue);
  });
});

describe('a model from ALSModel.save', () => {
  test('predicts what Spark predicted, and says what it had to assume', async () => {
    const { trained, notes } = await openSparkOutput(filesOf(saved));
    const held = recorded.ratings.filter(([, , , train]) => !train);
    const [users, items] = [trained.data.userIds, trained.data.itemIds].map((ids, side) =>
      Int32Array.from(held, (row) => ids.indexOf(String(row[side]))),
    );
    expect([...trained.model.predict(users, items)]).toEqual(near(recorded.models.explicit.predictions, 4));
    expect(notes.join(' ')).toMatch(/explicit ALS with Spark’s default lambda/);
  });

  test('borrows titles from the data that it was trained on, and from no other', async () => {
    const titlesWith = async (files: Record<string, string>) =>
      (await openSparkOutput(zipped(SAVED_MODEL_ZIP), {}, async () => (await loadContents(files)).dataset)).trained.data
        .catalogue;
    expect(await titlesWith(recordedFiles)).toEqual(dataset.catalogue);
    expect(await titlesWith({ ...recordedFiles, 'ratings.csv': 'userId,movieId,rating\n0,1,4\n3,8,2\n' })).toBeNull();
  });
});

test("Spark's output is told from ratings, loose or zipped", async () => {
  const given = [filesOf(result), zipped(SAVED_MODEL_ZIP), filesOf([['part-0.csv', strToU8('1,2,3')]])];
  expect(await Promise.all(given.map(isSparkOutput))).toEqual([true, true, false]);
});

const itemParts = result.filter(([name]) => name.includes('/itemFactors/'));

test.for<[string, Entries, RegExp]>([
  ['a newer result', rewritten(result, 'summary', '"version": 1', '"version": 2'), /newer version/],
  ['a summary cut short', changed(result, 'summary', (bytes) => bytes.slice(0, 200)), /not valid JSON/],
  ['a summary with no counts', rewritten(result, 'summary', '"counts"', '"other"'), /counts/],
  ['an unfinished job', without(result, 'summary'), /did not finish/],
  ['no item factors', without(result, 'itemFactors'), /itemFactors/],
  ['a lost part of the item factors', result.filter((entry) => entry !== itemParts[0]), /itemFactors holds \d+ of 30/],
  ['factors cut short', changed(result, 'itemFactors', (bytes) => bytes.slice(0, -9)), /not whole Parquet/],
  ['a part twice', [...result, [`${itemParts[0][0]}.copy`, itemParts[0][1]]], /an id twice/],
  ['two models at once', [...result, ...saved], /more than one/],
  ['another kind of model', rewritten(saved, 'metadata', 'ALSModel', 'KMeansModel'), /not an ALSModel/],
  ['a zip cut short', [['result.zip', readFileSync(RESULT_ZIP).subarray(0, 900)]], /not a zip, or is damaged/],
])('%s is refused', async ([, entries, message]) => {
  const error = await openSparkOutput(filesOf(entries)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
