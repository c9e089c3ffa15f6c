/** Runs a small sweep on Spark, and keeps its result as a fixture. */
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { writeExperimentFile } from '../src/core/experiment/experiment.ts';
import { DEFAULT_OUTPUT } from '../src/spark/bundle.ts';
import { cliJson } from '../src/testing/cli.ts';
import { asConf, QUICK_SETTINGS, quickEnv } from '../src/testing/spark.ts';
import { RESULT_ZIP, recordedFiles, recordedSweep } from '../src/testing/spark-recorded.ts';

const cwd = mkdtempSync(join(tmpdir(), 'latent-lab-'));
try {
  const files = { ...recordedFiles, 'sweep.json': writeExperimentFile(recordedSweep) };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  await cliJson(['run', 'sweep.json', '--engine', 'spark', ...asConf(QUICK_SETTINGS)], { cwd, env: quickEnv });
  const parts = readdirSync(cwd, { recursive: true, encoding: 'utf8' }).filter(
    (path) => path.startsWith(DEFAULT_OUTPUT) && path.includes('/part-'),
  );
  writeFileSync(RESULT_ZIP, zipSync(Object.fromEntries(parts.map((path) => [path, readFileSync(join(cwd, path))]))));
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
