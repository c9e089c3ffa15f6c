/** Makes the virtual environment of the Spark tests, unless it is up to date. */
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { SPARK_BIN } from '../src/testing/spark.ts';

const REQUIREMENTS = 'e2e/spark/requirements.txt';
const folder = dirname(SPARK_BIN);
const installed = join(folder, 'requirements.txt');

function must(remedy: string, command: string, ...args: string[]): void {
  const { status, stderr } = spawnSync(command, args, { encoding: 'utf8' });
  if (status === 0) return;
  console.error(`${stderr ?? ''}${remedy}`);
  process.exit(1);
}

const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin', 'java') : 'java';
must('The Spark tests need Java 17 or later. On Debian or Ubuntu, install default-jre-headless.', java, '-version');

if (!existsSync(installed) || readFileSync(installed, 'utf8') !== readFileSync(REQUIREMENTS, 'utf8')) {
  console.log(`Installing PySpark in ${folder}`);
  const needsPython = 'The Spark tests need Python 3.11 or later, with venv. Set PYTHON to choose one.';
  must(needsPython, process.env.PYTHON ?? 'python3', '-m', 'venv', '--clear', folder);
  must(`PySpark could not be installed. ${needsPython}`, join(SPARK_BIN, 'pip'), 'install', '-r', REQUIREMENTS);
  copyFileSync(REQUIREMENTS, installed);
}
