import type { Model, Training } from '../model.ts';
import type { ModelSettings } from '../settings.ts';
import { paramsIn } from '../spec.ts';

export interface Iteration {
  step(done: number): void;
  /** `settings` has the iterations taken so far. */
  model(settings: ModelSettings): Model;
  objective?: Training['objective'];
  destroy(): void;
}

/** Counts the steps of an iterative fit. */
export function iterate(settings: ModelSettings, iteration: Iteration): Training {
  let done = 0;
  return {
    ...iteration,
    steps: paramsIn(settings).iterations,
    get done() {
      return done;
    },
    step() {
      iteration.step(done);
      done++;
    },
    model: () => iteration.model({ ...settings, iterations: Math.max(1, done) }),
  };
}
