import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { writeNotebook, writeProgram } from '../../src/spark/program/program.ts';
import { scratchFolder } from '../../src/testing/cli.ts';
import { SPARK_BIN } from '../../src/testing/spark.ts';
import { variedJobs } from '../../src/testing/spark-jobs.ts';

const folder = scratchFolder(afterAll);
for (const [at, job] of variedJobs().entries()) {
  writeFileSync(join(folder, `job_${at}.py`), writeProgram(job));
  writeFileSync(join(folder, `job_${at}.ipynb`), writeNotebook(job));
}

const OWN_FILES = ['src/cli/spark_driver.py', 'e2e/spark/session.py', 'scripts/record_spark_fixtures.py'].map((path) =>
  resolve(path),
);

test.for([
  [
    'ruff',
    'check',
    '--no-cache',
    '--line-length=120',
    '--extend-select=E,F,I,B,UP,ANN',
    '--ignore=ANN401',
    '--output-format=concise',
  ],
  ['mypy', '--disallow-untyped-defs', '--ignore-missing-imports', `--cache-dir=${resolve('.cache/spark-mypy')}`],
])('generated programs and notebooks pass %s', ([tool, ...args]) => {
  const { status, stdout } = spawnSync(join(SPARK_BIN, tool), [...args, '.', ...OWN_FILES], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect(status, stdout).toBe(0);
});
