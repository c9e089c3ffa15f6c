import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { expect } from 'vitest';
import { type Experiment, parseExperiment, writeExperimentFile } from '../../src/core/experiment/experiment.ts';
import type { Scores } from '../../src/core/metrics/scores.ts';
import { createRandom } from '../../src/core/random.ts';
import { cliJson } from '../../src/testing/cli.ts';
import { asConf, QUICK_SETTINGS, quickEnv, SPARK_BIN } from '../../src/testing/spark.ts';

export interface Answer {
  rows: [user: string, item: string, rating: number, part: string, fold?: number][];
  predictions: [user: string, item: string, prediction: number][];
  lists: [user: string, rank: number, item: string, title: string, score: number][];
  results: { counts: object; settings: object; validation: Scores; test: Scores; trials: { score: number | null }[] };
}

/** One Python process with one Spark session, in `folder`: its own Spark, or that of a Spark Connect server. */
export function startSession(folder: string, remote?: string) {
  const submitArguments = ['--master', 'local[2]', ...asConf(QUICK_SETTINGS), 'pyspark-shell'].join(' ');
  const python = spawn(join(SPARK_BIN, 'python'), [resolve('e2e/spark/session.py')], {
    cwd: folder,
    env: { ...quickEnv, ...(remote ? { SPARK_REMOTE: remote } : { PYSPARK_SUBMIT_ARGS: submitArguments }) },
  });
  let log = '';
  python.stderr.on('data', (chunk) => {
    log = (log + chunk).replace(/^\s+at .*\n/gm, '').slice(-4000);
  });
  const lines = createInterface({ input: python.stdout })[Symbol.asyncIterator]();
  return {
    async run(cells: string[], wants: (keyof Answer)[]): Promise<Answer> {
      const path = join(folder, 'answer.json');
      python.stdin.write(`${JSON.stringify({ cells, wants, answer: path })}\n`);
      for (let line = await lines.next(); line.value !== 'Answered'; line = await lines.next()) {
        if (line.done) throw new Error(`The Spark session ended:\n${log}`);
      }
      const answer = JSON.parse(readFileSync(path, 'utf8'));
      if (answer.error) throw new Error(`${answer.error}\n${log}`);
      return answer;
    },
    async stop() {
      python.stdin.end();
      if (python.exitCode === null) await once(python, 'exit');
    },
  };
}

let saved = 0;

export function saveExperiment(folder: string, settings: object): { path: string; experiment: Experiment } {
  const experiment = parseExperiment(settings);
  const path = join(folder, `experiment-${++saved}.json`);
  writeFileSync(path, writeExperimentFile(experiment));
  return { path, experiment };
}

/** Runs `latent-lab export`, and returns its folder. */
export async function exportTo(experimentPath: string) {
  const folder = experimentPath.replace(/\.json$/, '');
  await cliJson(['export', experimentPath, '--to', folder]);
  return folder;
}

/** An exported notebook's code cells, up to the end of the step with that title. */
export function cellsOf(folder: string, api: 'dataframe' | 'rdd', lastStep = 'Save'): string[] {
  const { cells } = JSON.parse(readFileSync(join(folder, `als_${api}.ipynb`), 'utf8')) as {
    cells: { cell_type: string; source: string[] }[];
  };
  const heading = cells.findIndex(({ source }) => source[0] === `## ${lastStep}\n`);
  expect(heading).toBeGreaterThan(0);
  return cells.slice(0, heading + 2).flatMap(({ cell_type, source }) => (cell_type === 'code' ? source.join('') : []));
}

export function expectSameScores(spark: Partial<Scores>, lab: Scores) {
  expect(spark.cold).toBe(lab.cold);
  for (const name of ['rmse', 'mae', 'precision', 'recall', 'map', 'ndcg'] as const) {
    const expected = lab[name];
    if (expected === null) expect(spark[name] ?? null, name).toBeNull();
    else expect(Math.abs(Number(spark[name]) - expected), name).toBeLessThan(1e-4);
  }
}

const AWKWARD = ['007', '7', 'Amélie', '🎬', '～', '__proto__', 'a "b", c', '9223372036854775807', 'x;y'];
const idsOf = (prefix: string, count: number) => [...AWKWARD, ...Array.from({ length: count }, (_, n) => prefix + n)];

/** Half stars from two tastes, with text ids, repeated pairs, equal times, and a user and an item that few rows have. */
export function awkwardRows(seed = 1): [user: string, item: string, stars: number, seconds: number][] {
  const random = createRandom(seed);
  const withTaste = (id: string) => ({ id, x: random.gaussian(), y: random.gaussian() });
  const [users, items] = [idsOf('u', 41).map(withTaste), idsOf('item ', 71).map(withTaste)];
  return Array.from({ length: 2000 }, (_, row) => {
    const [user, item] = [users[random.below(users.length)], items[random.below(items.length)]];
    const stars = Math.round(2 * (3.2 + 0.7 * (user.x * item.x + user.y * item.y) + 0.3 * random.gaussian())) / 2;
    const time = 1_500_000_000 + 3607 * random.below(400);
    return [
      row % 97 ? user.id : `rare ${row}`,
      row % 89 ? item.id : `rare ${row}`,
      Math.min(5, Math.max(0.5, stars)),
      time,
    ];
  });
}

export function writeTable(path: string, rows: (string | number)[][], separator = ',') {
  const cell = (value: string | number) =>
    /[",;]/.test(String(value)) ? `"${String(value).replaceAll('"', '""')}"` : value;
  writeFileSync(path, rows.map((row) => `${row.map(cell).join(separator)}\n`).join(''));
  return path;
}

export const filesSource = (ratings: string, items?: string) => ({ kind: 'files', ratings: [ratings], items });
