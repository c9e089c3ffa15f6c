import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { loadFromDisk } from '../../src/cli/options/data.ts';
import type { Dataset } from '../../src/core/data/dataset.ts';
import { indexOfIds } from '../../src/core/data/ids.ts';
import type { Experiment } from '../../src/core/experiment/experiment.ts';
import { runExperiment } from '../../src/core/run/run.ts';
import { runSweep } from '../../src/core/run/sweep.ts';
import { partitionOf } from '../../src/core/splits/registry.ts';
import { cliJson, scratchFolder } from '../../src/testing/cli.ts';
import { loadSample } from '../../src/testing/load.ts';
import { hasPublicData, publicData } from '../../src/testing/public-data.ts';
import { labelFolds } from '../../src/testing/splits.ts';
import {
  type Answer,
  awkwardRows,
  cellsOf,
  expectSameScores,
  exportTo,
  filesSource,
  saveExperiment,
  startSession,
  writeTable,
} from './harness.ts';

const folder = scratchFolder(afterAll);
const session = startSession(folder);
afterAll(session.stop);

const rows = awkwardRows();
const HEADER = ['user', 'item', 'rating', 'timestamp'];
const awkward = { source: filesSource(writeTable(join(folder, 'awkward.csv'), [HEADER, ...rows])) };
// The built-in films are the 2016 release of the same dataset.
const movieLens = {
  source: hasPublicData ? filesSource(publicData('ml-latest-small-2018/ratings.csv')) : { kind: 'sample' },
};
const FITTED = 'Fit one model';

async function setUp(settings: object) {
  const { path, experiment } = saveExperiment(folder, settings);
  const { source } = experiment.data;
  const dataset = source.kind === 'sample' ? await loadSample() : (await loadFromDisk(experiment.data)).dataset;
  return { path, experiment, dataset, exported: await exportTo(path) };
}

function expectSameRows(spark: Answer['rows'], dataset: Dataset, { split, seed, search }: Experiment) {
  const { rows: dealt, labels: parts } = partitionOf(dataset, split, seed);
  const { users, items, values } = dealt;
  const folds = search?.folds ? labelFolds(dataset, search.folds, seed) : null;
  const lab = Array.from(values, (value, row) => [
    dealt.userIds[users[row]],
    dealt.itemIds[items[row]],
    value,
    ['train', 'validation', 'test'][parts[row]],
    ...(folds ? [folds[row]] : []),
  ]);
  const [own, theirs] = [lab, spark].map((table) => new Set(table.map((row) => JSON.stringify(row))));
  expect([...theirs].filter((row) => !own.has(row)).slice(0, 5)).toEqual([]);
  expect(spark.length).toBe(lab.length);
  expect(theirs.size).toBe(own.size);
}

describe('the same rows, scores and predictions', () => {
  const sparkWay = { cold: 'drop', clip: false };
  test.for([
    ['explicit ALS on ml-latest-small', { data: movieLens }],
    [
      'non-negative ALS on ml-latest-small',
      { data: movieLens, model: { model: 'als', nonnegative: true, iterations: 5 }, evaluation: sparkWay, seed: -3 },
    ],
    [
      'implicit ALS on ml-latest-small',
      { data: movieLens, model: { model: 'implicit', rank: 12, iterations: 5 }, seed: 42 },
    ],
    [
      'explicit ALS on text ids, for 100 iterations',
      { data: awkward, model: { model: 'als', rank: 3, iterations: 100 } },
    ],
  ] as const)('%s', async ([, settings]) => {
    const { experiment, dataset, exported } = await setUp({
      split: { kind: 'random', parts: [80, 0, 20] },
      ...settings,
    });
    const spark = await session.run(cellsOf(exported, 'dataframe', FITTED), ['rows', 'results', 'predictions']);
    const { result, trained } = await runExperiment(dataset, experiment);
    const [userOf, itemOf] = [indexOfIds(dataset.userIds), indexOfIds(dataset.itemIds)];
    const lab = trained.model.predict(
      Int32Array.from(spark.predictions, ([user]) => userOf.get(user) ?? -1),
      Int32Array.from(spark.predictions, ([, item]) => itemOf.get(item) ?? -1),
    );
    const largest = spark.predictions.reduce((gap, row, at) => Math.max(gap, Math.abs(row[2] - lab[at])), 0);
    const gap = (name: 'rmse' | 'ndcg') => Math.abs((spark.results.test[name] ?? 0) - (result.test[name] ?? 0));
    console.log(`Largest gaps: prediction ${largest}, RMSE ${gap('rmse')}, nDCG ${gap('ndcg')}`);

    expectSameRows(spark.rows, dataset, experiment);
    expectSameScores(spark.results.test, result.test);
    expect(lab.length).toBe(result.counts.test - result.test.cold);
    expect(largest).toBeLessThan(0.01);
  });
});

describe('the same rows in each part', () => {
  const parts = [55.5, 20, 24.5];
  const dated = rows.map(([user, item, stars, seconds]) => {
    const [, year, month, day, clock] = /(\d+)-(\d+)-(\d+)T([\d:]+)/.exec(new Date(seconds * 1000).toISOString()) ?? [];
    return [`${day}/${month}/${year} ${clock}`, String(stars).replace('.', ','), item, user];
  });
  const european = writeTable(
    join(folder, 'it\'s [a] "file".csv'),
    [['date', 'rating', 'item', 'user'], ...dated],
    ';',
  );
  const log = rows.map(([user, item, stars, seconds]) => [
    seconds * 1000,
    user,
    stars > 4 ? 'transaction' : 'view',
    item,
  ]);
  const events = writeTable(join(folder, 'events.csv'), [['timestamp', 'visitorid', 'event', 'itemid'], ...log]);
  const pieces = join(folder, 'pieces');
  mkdirSync(pieces);
  for (const half of [0, 1]) {
    const lines = rows
      .slice(1000 * half, 1000 * half + 1000)
      .map(([user, item, stars]) => `${user.length}${user.at(-1)?.charCodeAt(0)}::${item.length}::${stars}\n`);
    writeFileSync(join(pieces, `ratings-${half}.dat.gz`), gzipSync(lines.join('')));
  }
  const prepare = { binary: { min: 2.5 }, subsample: { share: 0.7, seed: -5 }, minUserRatings: 15, minItemRatings: 9 };

  test.for([
    [
      'by time, from dates and decimal commas',
      { data: { source: filesSource(european) }, split: { kind: 'time', parts } },
    ],
    [
      'by time within each user, from an event log',
      { data: { source: filesSource(events) }, split: { kind: 'user-time', parts } },
    ],
    ['by the last digit, after every filter', { data: { ...awkward, prepare }, split: { kind: 'digit' } }],
    [
      'in folds, from a folder of gzipped files',
      { data: { source: filesSource(pieces), read: { feedback: 'explicit' } }, search: { folds: 4 }, seed: -(2 ** 31) },
    ],
  ] as const)('%s', async ([, settings]) => {
    const { experiment, dataset, exported } = await setUp(settings);
    const cells = cellsOf(exported, 'dataframe', 'Split');
    expect(cells.join('')).not.toContain('for-spark.csv');
    expectSameRows((await session.run(cells, ['rows'])).rows, dataset, experiment);
  });

  test('from Parquet that Spark wrote, with awkward column names', async () => {
    const read = cellsOf((await setUp({ data: awkward })).exported, 'dataframe', 'Read the ratings');
    const columns =
      '"user_id AS `who.is ``it```", "item_id", "double(rating) AS rating", "timestamp_seconds(time) AS time"';
    await session.run([...read, `merged.selectExpr(${columns}).repartition(2).write.parquet("table")`], []);
    const data = { source: filesSource(join(folder, 'table')), read: { columns: { user: 'who.is `it`' } } };
    const { experiment, dataset, exported } = await setUp({ data, split: { kind: 'user-time', parts } });
    expectSameRows((await session.run(cellsOf(exported, 'dataframe', 'Split'), ['rows'])).rows, dataset, experiment);
  });
});

describe('a log with repeats and returns, cut by time', () => {
  const orders = rows.map(([user, item, stars, seconds], at) => [user, item, at % 9 ? 2 * stars : -2 * stars, seconds]);
  const data = {
    source: filesSource(writeTable(join(folder, 'orders.csv'), [['user', 'item', 'quantity', 'timestamp'], ...orders])),
  };
  const model = { model: 'implicit', rank: 4, iterations: 2 };
  const byDate = { kind: 'date', dates: ['2017-07-24', '2017-07-27'] };

  test.for([
    ['by date, with a refit and a half-life', { split: byDate, model: { ...model, halfLife: 4 } }],
    ['by each user’s last items', { split: { kind: 'leave-last', last: [2, 3] }, model, evaluation: { cold: 'drop' } }],
    ['by shares of the time, hiding validation items', { split: { kind: 'time', parts: [5, 60, 35] }, model }],
  ] as const)('%s', async ([, settings]) => {
    const { experiment, dataset, exported } = await setUp({ data, ...settings });
    const spark = await session.run(cellsOf(exported, 'dataframe', FITTED), ['rows', 'results']);
    const { result } = await runExperiment(dataset, experiment);
    expect(dataset.events).toBeDefined();
    expectSameRows(spark.rows, dataset, experiment);
    expect(spark.results.counts).toEqual(result.counts);
    expectSameScores(spark.results.validation, result.validation);
    expectSameScores(spark.results.test, result.test);
  });

  test('in rolling windows, with lists that may repeat', async () => {
    const settings = { data, split: byDate, model, evaluation: { seen: 'allow' }, search: { folds: 2 } };
    const { experiment, dataset, exported } = await setUp(settings);
    const { results } = await session.run(cellsOf(exported, 'dataframe'), ['results']);
    const lab = await runSweep(dataset, experiment);
    expect(results.trials[0].score).toBeCloseTo(Number(lab.trials[0].validation.ndcg), 4);
    expectSameScores(results.test, lab.test);
  });
});

describe('a notebook, cell by cell', () => {
  test('in the DataFrame API: biases first, a test file and titles, and its result predicts as the lab does', async () => {
    const catalogue = [...new Set(rows.map((row) => row[1]))].map((id) => [id, `Film ${id} (1999)`, 'Drama']);
    const items = writeTable(join(folder, 'movies.csv'), [['movieId', 'title', 'genres'], ...catalogue]);
    const held = [...awkwardRows(2).slice(0, 200), ['newcomer', 'u', 5, 1_500_000_000]];
    const testFile = writeTable(join(folder, 'held.csv'), [HEADER, ...held]);
    const { path, exported } = await setUp({
      data: { source: { ...awkward.source, items } },
      split: { kind: 'file', test: testFile },
      model: { model: 'biased', biases: 'first', rank: 3, iterations: 3 },
    });
    const spark = await session.run(cellsOf(exported, 'dataframe'), ['results', 'lists']);
    expectSameScores(spark.results.test, (await cliJson<Answer['results']>(['run', path])).test);

    const model = join(folder, 'biased.model');
    const flags = ['--model', 'biased', '--biases', 'first', '--rank', '3', '--iterations', '3', '--split', 'none'];
    await cliJson(['train', awkward.source.ratings[0], '--items', items, ...flags, '--out', model]);
    const [{ items: listed }] = await cliJson<{ items: { id: string; title: string }[] }[]>([
      'recommend',
      model,
      '--user',
      '🎬',
    ]);
    expect(spark.lists.filter(([user]) => user === '🎬').map((row) => row[2])).toEqual(listed.map(({ id }) => id));
    expect(spark.lists.every(([, , item, title]) => title === `Film ${item}`)).toBe(true);

    const [own, imported] = await Promise.all(
      [model, join(folder, 'spark-result')].map((from) =>
        cliJson<{ prediction: number }[]>(['predict', from, testFile, '--cold', 'drop']),
      ),
    );
    expect(imported.length).toBe(own.length);
    expect(Math.max(...own.map(({ prediction }, at) => Math.abs(prediction - imported[at].prediction)))).toBeLessThan(
      0.01,
    );
  });

  test('in the RDD API: a failed trial does not end the sweep', async () => {
    const { experiment, dataset, exported } = await setUp({
      data: awkward,
      model: { model: 'als', rank: 4, iterations: 2 },
      search: { space: { lambda: [0, 0.1] } },
    });
    const { results } = await session.run(cellsOf(exported, 'rdd'), ['results']);
    const lab = await runSweep(dataset, experiment);
    expect(results.trials[0].score).toBeNull();
    expect(results.trials[1].score).toBeCloseTo(Number(lab.trials[1].validation.rmse), 4);
    expectSameScores(results.test, lab.test);
  });
});
