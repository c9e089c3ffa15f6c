import { create } from 'zustand';
import type { Job, Progress } from '../../core/job.ts';
import { type Measure, type Measurement, remembering } from '../../lessons/engine/measurements.ts';
import type { Aspect } from '../../lessons/format/figures.ts';
import type { RunSpec } from '../../lessons/format/lesson.ts';
import { createWorker } from '../../workers/browser/workers.ts';
import { fetchSample } from '../data/read.ts';

const bridge = createWorker('lesson');

const STARTING: Progress = { label: 'Computing' };

/** All the work that the page's labs and figures are waiting for. They share one worker, and one progress bar. */
export const useLessonWork = create(() => ({ waiting: 0, progress: STARTING }));

export const stopLessonWork = (): void => bridge.stop();

let fetched: Blob | undefined;

async function sampleBlob(): Promise<Blob> {
  fetched ??= (await fetchSample({})).blob;
  return fetched;
}

async function inWorker<A extends Aspect>(aspect: A, run: RunSpec, { signal }: Job = {}): Promise<Measurement<A>> {
  useLessonWork.setState(({ waiting }) => ({ waiting: waiting + 1 }));
  try {
    const sample = run.experiment.data.source.kind === 'sample' ? await sampleBlob() : undefined;
    const onProgress = (progress: Progress): void => useLessonWork.setState({ progress });
    return (await bridge.call('measure', { aspect, run, sample }, { signal, onProgress })) as unknown as Measurement<A>;
  } finally {
    useLessonWork.setState(({ waiting }) => ({ waiting: waiting - 1, progress: STARTING }));
  }
}

export const measure: Measure = remembering(inWorker);
