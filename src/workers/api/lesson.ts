import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { createEngine } from '../../lessons/engine/engine.ts';
import type { Measurement } from '../../lessons/engine/measurements.ts';
import type { Aspect } from '../../lessons/format/figures.ts';
import type { RunSpec } from '../../lessons/format/lesson.ts';

interface MeasureRequest {
  aspect: Aspect;
  run: RunSpec;
  /** The zip of the built-in films, if the run uses them. */
  sample?: Blob;
}

let latestSample: Blob | undefined;

const engine = createEngine(async () => {
  if (!latestSample) throw new InputError('The built-in films did not load. Reload the lab.');
  return latestSample;
});

export const lessonApi = {
  measure({ aspect, run, sample }: MeasureRequest, job: Job): Promise<Measurement<Aspect>> {
    latestSample = sample;
    return engine(aspect, run, job);
  },
};
