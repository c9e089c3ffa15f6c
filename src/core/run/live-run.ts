import { checkpoint, type Job } from '../job.ts';
import type { MeasureName } from '../metrics/registry.ts';
import type { Model } from '../models/model.ts';
import type { ModelSettings } from '../models/settings.ts';
import type { Step } from '../models/train.ts';
import { bestPoint, type CurvePoint } from './curve.ts';
import type { Session } from './session.ts';

/** A fit that goes on when asked to, and is scored after every iteration. */
export interface LiveRun {
  /** Trains as far as that iteration, if it is not there yet. */
  pointAt(iteration: number, job?: Job): Promise<{ point: CurvePoint; steps: number }>;
  modelAt(iteration: number, job?: Job): Promise<Model>;
  destroy(): void;
}

export function startLiveRun(session: Session, settings: ModelSettings, measure: MeasureName): LiveRun {
  const points: CurvePoint[] = [];
  let best: { iteration: number; model: Model } | undefined;
  let fit: { steps: AsyncGenerator<Step>; latest: Step } | undefined;

  function destroy(): void {
    void fit?.steps.return(null);
    fit = undefined;
  }

  /** Only the first step is taken under the job, so that cancelling a later call leaves the fit where it is. */
  async function begin(job: Job): Promise<NonNullable<typeof fit>> {
    const starting = { ...job };
    const steps = session.steps(settings, starting);
    const { value: latest } = await steps.next();
    Object.assign(starting, { signal: undefined, onProgress: undefined });
    return { steps, latest };
  }

  async function reach(iteration: number, job: Job): Promise<Step> {
    if (fit && fit.latest.iteration > iteration) destroy();
    fit ??= await begin(job);
    for (;;) {
      const step: Step = fit.latest;
      if (step.iteration > points.length) {
        const model = step.model();
        points.push(session.curvePoint(step, measure, model));
        if (bestPoint(points, measure) === points.at(-1)) best = { iteration: step.iteration, model };
      }
      if (step.iteration >= Math.min(iteration, step.steps)) return step;
      await checkpoint(job);
      // A step that fails ends its fit, so the next call must start again.
      const { steps }: NonNullable<typeof fit> = fit;
      fit = undefined;
      fit = { steps, latest: (await steps.next()).value };
    }
  }

  return {
    destroy,
    async pointAt(iteration, job = {}) {
      const { steps } = fit && iteration <= points.length ? fit.latest : await reach(iteration, job);
      return { point: points[iteration - 1], steps };
    },
    modelAt: async (iteration, job = {}) =>
      best?.iteration === iteration ? best.model : (await reach(iteration, job)).model(),
  };
}
