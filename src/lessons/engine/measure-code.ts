import { createCache } from '../../core/cache.ts';
import { labObject } from '../code/lab-object.ts';
import { type Case, type CodeJob, casesOf, runChecks } from '../code/run-checks.ts';
import type { CodeTask, RunSpec } from '../format/lesson.ts';
import type { Bench } from './bench.ts';
import { measureCurve } from './measure-fit.ts';
import type { Measurement } from './measurements.ts';

/** A student runs one exercise many times, on the same cases. */
const recentCases = createCache<Case[]>(8);

async function prepareCases(bench: Bench, run: RunSpec, task: CodeTask, job: CodeJob): Promise<Case[]> {
  const { experiment } = run;
  const { setup, checks } = task.exercise;
  // The sandbox cannot wait, so what its code may ask for is fitted beforehand.
  const code = JSON.stringify([setup, checks.map(({ input, expect }) => [input, expect])]);
  const hasCurve = /\bcurve\b/.test(code) && experiment.model.iterations;
  const curve = hasCurve ? (await measureCurve(bench, run, job)).points : undefined;
  const lab = /\blab\b/.test(code) ? labObject(await bench.fitted(experiment, job), experiment, curve) : undefined;
  job.emit?.('lesson');
  return casesOf(task, { seed: task.seed, lab });
}

export async function measureCode(bench: Bench, run: RunSpec, job: CodeJob): Promise<Measurement<'code'>> {
  const { code: task, version, experiment } = run;
  if (!task) throw new Error('The run has no code.');
  const cases = await recentCases([version, experiment, task.exercise, task.given, task.seed], () =>
    prepareCases(bench, run, task, job),
  );
  return { ...(await runChecks(task, cases, job)), figures: new Map() };
}
