import type { Model, Training } from './model.ts';

/** The Training of a model that has no iterations, and is ready by the time it starts. */
export function finished(model: Model): Training {
  let done = 0;
  return {
    steps: 1,
    get done() {
      return done;
    },
    step() {
      done = 1;
    },
    model: () => model,
    destroy() {},
  };
}
