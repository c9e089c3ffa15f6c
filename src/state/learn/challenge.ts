import { InputError, unlessRefused } from '../../core/errors.ts';
import { formatBytes } from '../../core/format.ts';
import type { Job } from '../../core/job.ts';
import { type Challenge, MAX_ENTRY_BYTES } from '../../lessons/challenge/challenge.ts';
import { readClassLink } from '../../lessons/class/link.ts';
import type { ChallengeEntry } from '../../lessons/class/records.ts';
import { textOf } from '../../lessons/class/text-file.ts';
import type { ChallengeRequest } from '../../workers/api/challenge.ts';
import { withWorker } from '../../workers/browser/workers.ts';
import type { DroppedFile } from '../app/open-files.ts';
import { navigate } from '../app/route.ts';
import { loadFiles } from '../data/load.ts';
import type { LibraryModel } from '../models/library.ts';
import { createTask } from '../tasks/task.ts';
import { findAttachment } from './attachments.ts';
import { type Enrolment, enrol, entryKey } from './progress.ts';
import { currentRecords, learnRecords } from './records.ts';

/* A student's side of a challenge. */

export function requestFor(challenge: Challenge): ChallengeRequest {
  const [train, pairs] = [challenge.data, challenge.pairs].map((id) => (id ? findAttachment(id)?.blob : undefined));
  if (train && (pairs || !challenge.pairs)) return { challenge, train, pairs };
  throw new InputError(`The data of “${challenge.title}” is not in this browser. Drop the class file on this page.`);
}

export const challengeZip = (challenge: Challenge, job: Job): Promise<Blob> =>
  withWorker('challenge', (worker) => worker.call('zip', requestFor(challenge), job));

/** Makes the training part the lab's dataset, as if its files had been dropped. */
export async function openChallengeData(challenge: Challenge, job: Job): Promise<void> {
  const { files, read } = await withWorker('challenge', (worker) => worker.call('files', requestFor(challenge), job));
  const names = { 'train.csv': `${challenge.title.replace(/[/\\]/g, '-')}.csv`, 'items.csv': 'items.csv' };
  const dropped = Object.entries(names).flatMap(([given, name]) =>
    files[given] ? [{ name, blob: new Blob([files[given]]) }] : [],
  );
  navigate('data');
  await loadFiles(dropped, read);
}

async function csvOf({ name, blob }: DroppedFile): Promise<Blob> {
  if (blob.size > MAX_ENTRY_BYTES) {
    throw new InputError(
      `${name} is larger than ${formatBytes(MAX_ENTRY_BYTES)}. Keep only the rows and columns that are asked for.`,
    );
  }
  const text = await textOf(blob);
  if (text.includes('\0')) throw new InputError(`${name} is not a text file. Save it as CSV.`);
  return new Blob([text]);
}

export const useEntering = createTask();

/** Checks lists or predictions, and keeps them for the hand-in. An entry that they replace can be brought back. */
export const enter = (enrolment: Enrolment, challenge: Challenge, given: DroppedFile | LibraryModel): Promise<void> =>
  useEntering.getState().run('Checking your entry', (job) => checkAndKeep(enrolment, challenge, given, job));

/** For a file that is dropped on a challenge's page. False if that page does not show a challenge yet. */
export async function enterDropped(link: string, file: DroppedFile): Promise<boolean> {
  const course = unlessRefused(() => readClassLink(link));
  const enrolment = course && enrol(currentRecords(), course, link);
  if (!enrolment || !course.challenge || (course.assignment && !enrolment.student.name)) return false;
  await enter(enrolment, course.challenge, file);
  return true;
}

async function checkAndKeep(
  { scope, group }: Enrolment,
  challenge: Challenge,
  given: DroppedFile | LibraryModel,
  job: Job,
): Promise<void> {
  const [source, from] =
    'blob' in given ? [given.name, { csv: await csvOf(given) }] : [given.label, { model: given.ref.blob }];
  const checked = await withWorker('challenge', (worker) =>
    worker.call('entry', { ...requestFor(challenge), from }, job),
  );
  if (checked.csv.size > MAX_ENTRY_BYTES)
    throw new InputError(`The entry is larger than ${formatBytes(MAX_ENTRY_BYTES)}, which a hand-in cannot hold.`);
  const key = entryKey(scope, challenge);
  const undo = currentRecords().has(key) ? { label: `Replaced your entry in “${challenge.title}”` } : undefined;
  await learnRecords.edit([{ key, value: { source, ...checked } satisfies ChallengeEntry, group }], undo);
}
