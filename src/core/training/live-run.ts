import type { MeasureName } from '../experiment/experiment.ts';
import type { ModelSettings } from '../experiment/models.ts';
import { checkpoint, type Job } from '../job.ts';
import { MEASURES } from '../metrics/scores.ts';
import type { Model, Training } from '../models/model.ts';
import { startTraining } from '../models/train.ts';
import { bestPoint, type CurvePoint } from './curve.ts';
import type { Workbench } from './workbench.ts';

/** A curve of a ranking measure makes lists for at most this many users at each iteration. */
const CURVE_USERS = 1000;

/** A fit that goes on when asked to, and is scored after every iteration. */
export interface LiveRun {
  readonly steps: number;
  /** Trains as far as that iteration, if it is not there yet. */
  pointAt(iteration: number, job?: Job): Promise<CurvePoint>;
  modelAt(iteration: number, job?: Job): Promise<Model>;
  destroy(): void;
}

export async function startLiveRun(
  bench: Workbench,
  settings: ModelSettings,
  measure: MeasureName,
  job: Job = {},
): Promise<LiveRun> {
  const start = (under: Job): Promise<Training> => startTraining(bench.set, settings, bench.seed, under);
  const began = performance.now();
  let training = await start(job);
  let seconds = (performance.now() - began) / 1000;
  const options = { ranking: MEASURES[measure].ranking, maxUsers: CURVE_USERS };
  const points: CurvePoint[] = [];
  let best: { iteration: number; model: Model } | undefined;

  function record(): void {
    const model = training.model();
    const point = {
      iteration: training.done,
      train: bench.onTrain.score(model, options)[measure],
      validation: bench.onValidation.score(model, options)[measure],
      objective: training.objective?.(),
      seconds,
    };
    points.push(point);
    if (bestPoint(points, measure) === point) best = { iteration: point.iteration, model };
  }

  async function reach(iteration: number, under: Job): Promise<void> {
    while (training.done < iteration) {
      await checkpoint(under);
      const before = performance.now();
      training.step();
      if (training.done <= points.length) continue;
      seconds += (performance.now() - before) / 1000;
      record();
    }
  }

  return {
    steps: training.steps,
    async pointAt(iteration, under = {}) {
      if (iteration > points.length) await reach(iteration, under);
      return points[iteration - 1];
    },
    async modelAt(iteration, under = {}) {
      if (best?.iteration === iteration) return best.model;
      if (training.done > iteration) {
        const again = await start(under);
        training.destroy();
        training = again;
      }
      await reach(iteration, under);
      return training.model();
    },
    destroy: () => training.destroy(),
  };
}
