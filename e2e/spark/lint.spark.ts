import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { writeNotebook, writeProgram } from '../../src/spark/program/program.ts';
import { scratchFolder } from '../../src/testing/cli.ts';
import { SPARK_BIN } from '../../src/testing/spark.ts';
import { variedJobs } from '../../src/testing/spark-jobs.ts';

const generated = scratchFolder(afterAll);
for (const [at, job] of variedJobs().entries()) {
  writeFileSync(join(generated, `job_${at}.py`), writeProgram(job));
  writeFileSync(join(generated, `job_${at}.ipynb`), writeNotebook(job));
}

const SOURCE = ['src', 'scripts', 'bench', generated];

test.for([
  ['ruff', 'check', '--config=ruff.toml', '--output-format=concise', 'e2e'],
  ['mypy', '--config-file=mypy.ini'],
])("the project's Python, and the programs that it generates, pass %s", ([tool, ...args]) => {
  const { status, stdout, stderr } = spawnSync(join(SPARK_BIN, tool), [...args, ...SOURCE], { encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
});
