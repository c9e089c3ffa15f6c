import { isInputError, messageOf } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { Challenge } from '../../lessons/challenge/challenge.ts';
import { type ChallengeBoard, challengeBoard, type Entrant } from '../../lessons/challenge/leaderboard.ts';
import type { Gradebook } from '../../lessons/class/gradebook.ts';
import { withWorker } from '../../workers/browser/workers.ts';
import type { DroppedFile } from '../app/open-files.ts';
import { requestFor } from './challenge.ts';
import { challengeKeys } from './challenge-keys.ts';
import { currentRecords } from './records.ts';

export interface ChallengeResults {
  boards: ChallengeBoard[];
  /** Why some entries could not be scored at all. */
  problems: string[];
  /** The challenge that the plain CSV files were scored in. */
  plainIn?: Challenge;
}

/**
 * Scores the entries in the hand-ins, and plain CSV files, which go by their names. These name no challenge, so they
 * count in the one with the id `chosen`, or else in that of the hand-ins, or else in the teacher's latest.
 */
export async function scoreChallenges(
  { entries }: Gradebook,
  plain: readonly DroppedFile[],
  chosen: string | undefined,
  job: Job,
): Promise<ChallengeResults> {
  const keys = challengeKeys(currentRecords());
  const named = new Map(
    entries.flatMap(({ handIn: { challenge } }) => (challenge ? [[challenge.id, challenge.title] as const] : [])),
  );
  const problems = [...named]
    .filter(([id]) => !keys.some(({ challenge }) => challenge.id === id))
    .map(([, title]) => `The test part of “${title}” is not in this browser. Add the key file that you saved with it.`);
  const all = keys.map(({ challenge }) => challenge);
  const plainIn =
    plain.length > 0
      ? (all.find(({ id }) => id === chosen) ?? all.find(({ id }) => named.has(id)) ?? all.at(-1))
      : undefined;
  if (plain.length > 0 && !plainIn)
    problems.push('Some files hold lists or predictions, but this browser has no challenge. Add its key file.');

  const boards: ChallengeBoard[] = [];
  for (const { challenge, test } of keys.filter(({ challenge }) => named.has(challenge.id) || challenge === plainIn)) {
    const given: (Entrant & { csv: Blob })[] = [
      ...entries
        .filter(({ handIn }) => handIn.challenge?.id === challenge.id)
        .map(({ file, handIn: { student, identifier, challenge } }) => ({
          file,
          student,
          identifier,
          csv: new Blob([challenge?.csv ?? '']),
        })),
      ...(challenge === plainIn ? plain : []).map(({ name, blob }) => ({
        file: name,
        student: name.replace(/\.\w+$/, ''),
        csv: blob,
      })),
    ];
    try {
      const request = { ...requestFor(challenge), test, entries: given.map(({ csv }) => csv) };
      const scores = await withWorker('challenge', (worker) => worker.call('score', request, job));
      boards.push(challengeBoard(challenge, given, scores));
    } catch (error) {
      if (!isInputError(error)) throw error;
      problems.push(messageOf(error));
    }
  }
  return { boards, problems, plainIn };
}
