import { InputError } from '../../core/errors.ts';
import type { CodeAuthor } from '../../lessons/code/report.ts';
import { createEngine } from '../../lessons/engine/engine.ts';
import type { Measurement } from '../../lessons/engine/measurements.ts';
import type { Aspect } from '../../lessons/format/figures.ts';
import type { RunSpec } from '../../lessons/format/lesson.ts';
import type { WorkerJob } from '../transport/endpoint.ts';

interface MeasureRequest {
  aspect: Aspect;
  run: RunSpec;
  /** The zip of the built-in films, or the lesson's own dataset, if the run uses one. */
  file?: Blob;
}

let latestFile: Blob | undefined;

const engine = createEngine(async () => {
  if (!latestFile) throw new InputError('The lesson’s data did not load. Reload the lab.');
  return latestFile;
});

export const lessonApi = {
  measure({ aspect, run, file }: MeasureRequest, job: WorkerJob<CodeAuthor>): Promise<Measurement<Aspect>> {
    latestFile = file;
    return engine(aspect, run, job);
  },
};
