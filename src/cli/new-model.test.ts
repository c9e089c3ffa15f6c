import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { parseExperiment } from '../core/experiment/experiment.ts';
import { readLink, writeLink } from '../core/experiment/link.ts';
import { runSweep } from '../core/run/sweep.ts';
import { scratchFolder } from '../testing/cli.ts';
import { loadContents } from '../testing/load.ts';
import { createProgram } from './program.ts';

vi.mock('../core/models/registry.ts', async (original) => {
  const { MODEL_SPECS } = await original<typeof import('../core/models/registry.ts')>();
  return { MODEL_SPECS: { ...MODEL_SPECS, toy: (await import('../testing/toy-model.ts')).toySpec } };
});

/** As many 2s as 4s, so that a constant c has an RMSE of about √(1 + (c − 3)²). */
const RATINGS = `user,item,rating\n${Array.from({ length: 2000 }, (_, at) => `u${at % 50},i${Math.floor(at / 50)},${at % 2 ? 2 : 4}\n`).join('')}`;

test('a model that is added to the registry is swept from a link', async () => {
  const link = readLink('model=toy&search=grid&try-level=2,3,4');
  expect(writeLink(link)).toContain('try-level=2,3,4');
  const { trials, best } = await runSweep((await loadContents(RATINGS)).dataset, parseExperiment(link));
  expect([trials.length, best.params, best.validation.rmse]).toEqual([3, { model: 'toy', level: 3 }, 1]);
  expect(() => readLink('model=toy&search=grid&try-level=11')).toThrow('Level must be at most 10');
});

test.each(['--level 2..4:1', '--trials 20', '--search auto'])('and from the command, with %s', async (options) => {
  const path = join(scratchFolder(afterAll), 'ratings.csv');
  writeFileSync(path, RATINGS);
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  const words = ['sweep', path, '--model', 'toy', ...options.split(' '), '--threads', '1', '--json'];
  await createProgram().parseAsync(words, { from: 'user' });
  const { best } = JSON.parse(String(write.mock.lastCall?.[0]));
  write.mockRestore();
  expect(Math.abs(best.params.level - 3)).toBeLessThan(0.4);
});
