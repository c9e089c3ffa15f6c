import type { Job } from '../../core/job.ts';
import type { Aspect } from '../format/figures.ts';
import type { RunSpec } from '../format/lesson.ts';
import { type Bench, createBenches, type LoadFile } from './bench.ts';
import { measureCurve, measureData, measureError, measureRanking, measureRaw } from './measure-fit.ts';
import { measureAbTest, measureLoop } from './measure-loop.ts';
import { measureLists, measureMatrix, measureNewcomer } from './measure-people.ts';
import { measurePeeking, measureSweep } from './measure-search.ts';
import { type Measure, type Measurement, remembering } from './measurements.ts';

const MEASURERS: { [A in Aspect]: (bench: Bench, run: RunSpec, job: Job) => Promise<Measurement<A>> } = {
  data: measureData,
  error: measureError,
  ranking: (bench, run, job) => measureRanking('validation', bench, run, job),
  testRanking: (bench, run, job) => measureRanking('test', bench, run, job),
  raw: measureRaw,
  curve: measureCurve,
  sweep: measureSweep,
  peek: measurePeeking,
  list: measureLists,
  newcomer: measureNewcomer,
  matrix: measureMatrix,
  loop: measureLoop,
  abTest: measureAbTest,
  code: async (bench, run, job) => (await import('./measure-code.ts')).measureCode(bench, run, job),
};

/** Measures runs on the lab's own models and evaluator. It runs the kernel, so a page reaches it through a worker. */
export function createEngine(load: LoadFile): Measure {
  const benchOf = createBenches(load);
  return remembering((aspect, run, job = {}) => MEASURERS[aspect](benchOf(run.version), run, job));
}
