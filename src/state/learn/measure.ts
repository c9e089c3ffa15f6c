import { create } from 'zustand';
import { InputError } from '../../core/errors.ts';
import type { DataSource } from '../../core/experiment/data-spec.ts';
import type { Job, Progress } from '../../core/job.ts';
import type { CodeAuthor } from '../../lessons/code/report.ts';
import { type Measure, type Measurement, remembering } from '../../lessons/engine/measurements.ts';
import type { Aspect } from '../../lessons/format/figures.ts';
import type { RunSpec } from '../../lessons/format/lesson.ts';
import { createWorker } from '../../workers/browser/workers.ts';
import type { CallOptions } from '../../workers/transport/bridge.ts';
import { fetchSample } from '../data/read.ts';
import { findAttachment } from './attachments.ts';
import { withTimeLimit } from './time-limit.ts';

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

async function fileOf(source: DataSource): Promise<Blob | undefined> {
  if (source.kind !== 'files') return source.kind === 'sample' ? sampleBlob() : undefined;
  const attachment = findAttachment(source.ratings[0]);
  if (attachment) return attachment.blob;
  throw new InputError('The lesson’s own dataset is not in this browser. Drop the class file on this page.');
}

async function inWorker<A extends Aspect>(aspect: A, run: RunSpec, { signal }: Job = {}): Promise<Measurement<A>> {
  useLessonWork.setState(({ waiting }) => ({ waiting: waiting + 1 }));
  try {
    const file = await fileOf(run.experiment.data.source);
    const onProgress = (progress: Progress): void => useLessonWork.setState({ progress });
    const call = (options: CallOptions<CodeAuthor>) =>
      bridge.call('measure', { aspect, run, file }, { ...options, onProgress });
    return (await (run.code ? withTimeLimit(call, signal) : call({ signal }))) as unknown as Measurement<A>;
  } finally {
    useLessonWork.setState(({ waiting }) => ({ waiting: waiting - 1, progress: STARTING }));
  }
}

export const measure: Measure = remembering(inWorker);
