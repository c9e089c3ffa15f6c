import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import type { Ratings } from '../src/core/data/dataset.ts';
import { factorisationOf, factorState } from '../src/core/models/factors/factor-model.ts';
import type { ModelSettings } from '../src/core/models/settings.ts';
import { familyOf } from '../src/core/models/train.ts';
import { loadPaths } from '../src/testing/load.ts';
import { CACHE, type DataName, pathOf } from './datasets.ts';
import { createTask, type Fit, type ListOutcome, type Outcome, settingsOf, type Task, THREADS } from './task.ts';

/** irspack's other ways to an approximate solve. Under its own name, it takes its default of three CG steps. */
export const IRSPACK_VARIANTS = ['irspack, 2 steps', 'irspack, 1 step', 'iALS++ by 16', 'iALS++ by 32'] as const;

export type PeerName = 'irspack' | (typeof IRSPACK_VARIANTS)[number] | 'implicit' | 'cmfrec' | 'LensKit' | 'Spark';

/** The native libraries in a Python process, with one dataset split as the lab splits it. */
export interface Peers {
  trainingRows: number;
  fit(peer: PeerName, fit: Fit): Promise<Outcome>;
  /** A fit and its validation RMSE, both by Spark. */
  sparkTrial(fit: Fit): Promise<{ seconds: number; rmse: number }>;
  /** Every user's top 10, by `implicit`. */
  lists(fit: Fit): Promise<{ seconds: number }>;
  /** Every item's ten most similar, by `implicit`. */
  similar(fit: Fit): Promise<{ seconds: number }>;
  /** `item-knn` or `ease`, by irspack. */
  itemModel(settings: ModelSettings): Promise<ListOutcome>;
  /** irspack's own search over its ALS, on the training and validation parts. */
  tuneAls(trials: number): Promise<{ seconds: number }>;
}

const REQUIREMENTS = 'bench/peers/requirements.txt';
const VENV = resolve('.cache/bench-venv');
const PYTHON = join(VENV, 'bin', 'python');
const LOG = join(CACHE, 'peers.log');

/** The libraries and BLAS kernels that have run so far. */
export const peerVersions = new Set<string>();

function install(): void {
  const installed = join(VENV, 'requirements.txt');
  if (existsSync(installed) && readFileSync(installed, 'utf8') === readFileSync(REQUIREMENTS, 'utf8')) return;
  console.error(`Installing the peers in ${VENV}. cmfrec is compiled for this processor, which takes a few minutes.`);
  execFileSync(process.env.PYTHON ?? 'python3', ['-m', 'venv', VENV], { stdio: 'inherit' });
  execFileSync(PYTHON, ['-m', 'pip', 'install', '--quiet', '-r', REQUIREMENTS], { stdio: 'inherit' });
  copyFileSync(REQUIREMENTS, installed);
}

function environment(): NodeJS.ProcessEnv {
  // Where these two are set, they hold OpenBLAS to an older processor's kernels.
  const { OPENBLAS_CORETYPE: _type, OPENBLAS_L2_SIZE: _size, ...rest } = process.env;
  const threads = { LK_NUM_THREADS: `${THREADS}`, LK_NUM_BACKEND_THREADS: '1', RAYON_NUM_THREADS: `${THREADS}` };
  return { ...rest, ...threads, SPARK_LOCAL_IP: '127.0.0.1', PYSPARK_PYTHON: PYTHON };
}

function writeColumns(path: string, { users, items, values }: Ratings): void {
  const columns = [users, items, values].map(({ buffer, byteOffset, byteLength }) =>
    Buffer.from(buffer, byteOffset, byteLength),
  );
  writeFileSync(path, Buffer.concat(columns));
}

/** Scores the factors that a peer left in a file with the lab's evaluator. */
async function scoreFactors(path: string, { set, score }: Task, fit: Fit): Promise<number> {
  const values = new Float32Array(new Uint8Array(readFileSync(path)).buffer);
  const cut = set.userCounts.length * fit.rank;
  const [users, items] = [values.subarray(0, cut), values.subarray(cut)].map((values) => ({ values, rank: fit.rank }));
  const settings = settingsOf(fit);
  return score(
    await (await familyOf(settings)).restore(settings, factorState(factorisationOf(set, users, items)), set),
  );
}

export async function withPeers<T>(data: DataName, use: (peers: Peers) => Promise<T>): Promise<T> {
  install();
  const task = createTask(await loadPaths(pathOf(data)));
  const folder = join(CACHE, 'split');
  mkdirSync(folder, { recursive: true });
  writeColumns(join(folder, 'train.bin'), task.train.ratings);
  writeColumns(join(folder, 'test.bin'), task.validation);
  const split = { folder, users: task.validation.userCount, items: task.validation.itemCount };

  const python = spawn(PYTHON, ['bench/peers/serve.py'], {
    env: environment(),
    stdio: ['pipe', 'pipe', openSync(LOG, 'w')],
  });
  const ended = once(python, 'exit');
  const answers = createInterface(python.stdout as NodeJS.ReadableStream)[Symbol.asyncIterator]();
  async function ask<Answer>(method: string, request: object = {}): Promise<Answer> {
    python.stdin?.write(`${JSON.stringify({ method, ...request })}\n`);
    const { value, done } = await answers.next();
    if (done) throw new Error(`The peers stopped:\n${readFileSync(LOG, 'utf8').slice(-2000)}`);
    return JSON.parse(value);
  }
  try {
    for (const version of (await ask<{ versions: string[] }>('describe')).versions) peerVersions.add(version);
    return await use({
      trainingRows: task.train.ratings.values.length,
      async fit(peer, fit) {
        const { seconds } = await ask<Outcome>('fit', { split, peer, fit });
        return { seconds, accuracy: await scoreFactors(join(folder, 'factors.bin'), task, fit) };
      },
      sparkTrial: (fit) => ask('sparkTrial', { split, fit }),
      lists: (fit) => ask('lists', { split, fit }),
      similar: (fit) => ask('similar', { split, fit }),
      tuneAls: (trials) => ask('tuneAls', { split, trials }),
      async itemModel(settings) {
        const timed = await ask<ListOutcome>('itemModel', { split, settings });
        const lists = new Int32Array(new Uint8Array(readFileSync(join(folder, 'lists.bin'))).buffer);
        return { ...timed, accuracy: task.scoreLists(lists) };
      },
    });
  } finally {
    python.stdin?.end();
    await ended;
  }
}
