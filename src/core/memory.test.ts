import { afterEach, expect, test, vi } from 'vitest';
import { createFactors } from '../kernel/index.ts';
import { loadContents } from '../testing/load.ts';
import { generateDataset } from './data/generate.ts';
import { checkFits, estimateFitBytes, workersThatFit } from './memory.ts';

const LARGE = { ratings: 32e6, users: 200_000, items: 85_000 };
const onDeviceWith = (gibibytes: number): unknown => vi.stubGlobal('navigator', { deviceMemory: gibibytes });

afterEach(() => void vi.unstubAllGlobals());

test('a fit that is too large is refused with its size and the ways out, and each way out works', () => {
  const settings = { model: 'als', rank: 200 } as const;
  const budget = 1.6e9;
  let message = '';
  try {
    checkFits(LARGE, settings, budget);
  } catch (error) {
    message = (error as Error).message;
  }
  expect(message).toMatch(/^Training on 32,000,000 ratings needs about 2.11 GB of memory, and 1.6 GB can be.*Spark/);
  const [share, rank] = [/about (\d+)% of the users/, /rank to (\d+)/].map((way) => Number(way.exec(message)?.[1]));
  const subsample = { ...LARGE, ratings: (LARGE.ratings * share) / 100, users: (LARGE.users * share) / 100 };
  expect(() => checkFits(subsample, settings, budget)).not.toThrow();
  expect(() => checkFits(LARGE, { ...settings, rank }, budget)).not.toThrow();
  expect(() => checkFits(LARGE, { ...settings, rank: rank + 1 }, budget)).toThrow();
});

test('a lower rank is not offered where none would do', () => {
  expect(() => checkFits(LARGE, { model: 'als' }, 1e9)).toThrow(/of the users or run/);
});

test('what may be used follows the device', () => {
  onDeviceWith(8);
  expect(() => checkFits(LARGE, { model: 'als', rank: 32 })).not.toThrow();
  onDeviceWith(2);
  expect(() => checkFits(LARGE, { model: 'als', rank: 32 })).toThrow(/1.07 GB can be had/);
});

test('a sweep gets as many workers as fit, and is refused if none does', () => {
  const bytes = estimateFitBytes(LARGE, { model: 'als' });
  expect([1.5, 3.2, 100].map((fits) => workersThatFit(LARGE, { model: 'als' }, 8, fits * bytes))).toEqual([1, 3, 8]);
  expect(() => workersThatFit(LARGE, { model: 'als' }, 8, 0.9 * bytes)).toThrow(/Subsample/);
});

test('data that would not fit is refused before it is read or generated', async () => {
  const text = Array.from({ length: 5000 }, (_, row) => `${row % 70},${row % 71},${1 + (row % 5)}\n`).join('');
  const source = {
    kind: 'generated',
    users: 100,
    items: 100,
    rank: 2,
    noise: 0,
    density: 0.5,
    mean: 0,
    seed: 1,
  } as const;
  const refusal = /Loading about 5,000 ratings needs .* of memory.* Load a part of the data, up to about 1,500.*Spark/;
  onDeviceWith(0.0001);
  await expect(loadContents(text)).rejects.toThrow(refusal);
  await expect(generateDataset(source)).rejects.toThrow(refusal);
});

test('the kernel refuses what its memory cannot hold, and goes on working', () => {
  expect(() => createFactors(10_000_000, 200)).toThrow(/8.0 GB of working memory.*Subsample/);
  expect([...createFactors(1, 2).read()]).toEqual([0, 0]);
});
