import { formatNumber } from '../../core/format.ts';
import type { Job } from '../../core/job.ts';
import { type Challenge, challengeSchema } from '../../lessons/challenge/challenge.ts';
import { readKeyFile } from '../../lessons/challenge/key-file.ts';
import { filesOf } from '../../lessons/class/class-file.ts';
import type { Course } from '../../lessons/class/course.ts';
import { type ChallengeKey, type Records, recordsUnder } from '../../lessons/class/records.ts';
import { sizeInId } from '../../lessons/format/attachments.ts';
import { randomId } from '../../lessons/ids.ts';
import { withWorker } from '../../workers/browser/workers.ts';
import { attach, findAttachment, storeAttachments } from './attachments.ts';
import { currentRecords, forget, learnRecords } from './records.ts';

/* The teacher's side of a challenge. */

const KEYS = 'challenge/';

/** The oldest first. */
export const challengeKeys = (records: Records): ChallengeKey[] =>
  recordsUnder<ChallengeKey>(records, KEYS).map(([, key]) => key);

function storeKey(value: ChallengeKey): Promise<void> {
  const key = KEYS + value.challenge.id;
  return learnRecords.edit([
    { key, value, group: { id: key, name: `Challenge, with its test part: ${value.challenge.title}` } },
  ]);
}

export const deleteChallenge = ({ id, title }: Challenge): Promise<void> =>
  forget([KEYS + id], `Deleted the challenge “${title}”`);

export async function importKeyFile(blob: Blob): Promise<Challenge> {
  const { key, attachments } = await readKeyFile(blob);
  await storeAttachments(attachments);
  if (!currentRecords().has(KEYS + key.challenge.id)) await storeKey(key);
  return key.challenge;
}

export const HOLD_OUTS = {
  random: { label: 'At random', words: (share: string) => `a random ${share} of the rows` },
  'user-time': { label: 'Each user’s latest', words: (share: string) => `the latest ${share} of each user’s rows` },
  time: { label: 'The latest of all', words: (share: string) => `the latest ${share} of all the rows` },
};

export type ChallengePlan = Pick<Challenge, 'title' | 'task' | 'k' | 'seen' | 'points'> & {
  holdOut: keyof typeof HOLD_OUTS;
  percent: number;
};

export async function createChallenge(
  data: Blob,
  { holdOut, percent, ...plan }: ChallengePlan,
  job: Job,
): Promise<Challenge> {
  // The seed is never kept, so that nobody can draw the same split.
  const [seed] = crypto.getRandomValues(new Int32Array(1));
  const split = { kind: holdOut, parts: [100 - percent, 0, percent] as [number, number, number] };
  const rules = { ...plan, id: randomId(), heldOut: HOLD_OUTS[holdOut].words(`${formatNumber(percent)}%`) };
  const { train, size, test, pairs } = await withWorker('challenge', async (worker) => {
    const parts = await worker.call('split', { data, split, seed }, job);
    // A test part on which nothing can be scored is refused now, and not on the day of marking.
    await worker.call('score', { ...parts, challenge: { ...rules, data: '' }, entries: [] }, job);
    return parts;
  });
  const challenge = challengeSchema.parse({
    ...rules,
    data: await attach({ name: `${plan.title} (training part)`, blob: train }, size),
    pairs: plan.task === 'predictions' ? await attach({ name: `${plan.title} (pairs)`, blob: pairs }) : undefined,
  });
  await storeKey({ challenge, test });
  return challenge;
}

/** A dataset of a class that would give away the test part of a challenge. */
export interface Leak {
  dataset: string;
  challenge: Challenge;
}

/** Looks in each of the class's datasets for the test rows of each of the teacher's challenges. */
export async function leaksIn(course: Pick<Course, 'lessons' | 'challenge'>, job: Job): Promise<Leak[]> {
  const datasets = [...filesOf(course)].filter(([id]) => sizeInId(id));
  return withWorker('challenge', async (worker) => {
    const leaks: Leak[] = [];
    for (const { challenge, test } of challengeKeys(currentRecords())) {
      for (const [id, dataset] of datasets.filter(([id]) => id !== challenge.data)) {
        const data = findAttachment(id)?.blob;
        if (data && (await worker.call('holdsTestRows', { data, test }, job))) leaks.push({ dataset, challenge });
      }
    }
    return leaks;
  });
}
