import type { Dataset } from '../../core/data/dataset.ts';
import { allItemIds, idFinder } from '../../core/data/ids.ts';
import { readSubmission, type Submission } from '../../core/data/read/submission.ts';
import { summarise } from '../../core/data/summary.ts';
import { InputError, isInputError, messageOf } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import { checkpoint, type Job } from '../../core/job.ts';
import { baselinesFor } from '../../core/metrics/baselines.ts';
import type { Pair } from '../../core/models/predict-pairs.ts';
import { MODELS } from '../../core/models/settings.ts';
import { assessSubmission, checkSubmission, describeProblem } from '../../core/run/score-submission.ts';
import { Session } from '../../core/run/session.ts';
import type { ChallengeEntry } from '../class/records.ts';
import { type Challenge, evaluationOf, measureOf } from './challenge.ts';
import type { ChallengeScores, EntryScore } from './leaderboard.ts';
import { readPairsCsv } from './split.ts';

async function readEntry(blob: Blob, { task }: Challenge, job: Job): Promise<Submission> {
  if (blob.size === 0) throw new InputError(`It holds no ${task}.`);
  const submission = await readSubmission({ name: 'The file', blob }, task, job);
  if (submission.values.length === 0) throw new InputError(`It holds no ${task}.`);
  return submission;
}

function pairsCovered({ userIds, itemIds, users, items, values }: Submission, pairs: Pair[]): number {
  const [userOf, itemOf] = [idFinder(pairs.map(({ user }) => user)), idFinder(pairs.map(({ item }) => item))];
  const [userAt, itemAt] = [userIds.map(userOf), itemIds.map(itemOf)];
  const given = new Set(
    values.flatMap((value, row) => (Number.isFinite(value) ? `${userAt[users[row]]} ${itemAt[items[row]]}` : [])),
  );
  return pairs.filter(({ user, item }) => given.has(`${userOf(user)} ${itemOf(item)}`)).length;
}

/** What a student can be told of an entry without the test part. One that covers nothing is refused. */
export async function checkEntry(
  train: Dataset,
  challenge: Challenge,
  csv: Blob,
  pairsFile: Blob | undefined,
  job: Job,
): Promise<Pick<ChallengeEntry, 'note' | 'faultless'>> {
  const submission = await readEntry(csv, challenge, job);
  const pairs = pairsFile && readPairsCsv(await pairsFile.text());
  const items = [...new Set([...allItemIds(train), ...(pairs ?? []).map(({ item }) => item)])];
  const listed = new Set(submission.userIds.map(idFinder(train.userIds)));
  listed.delete(undefined);
  const [covered, wanted, what] = pairs
    ? [pairsCovered(submission, pairs), pairs.length, 'pairs']
    : [listed.size, train.userIds.length, 'users'];
  if (covered === 0) {
    throw new InputError(
      `It has ${challenge.task} for none of the challenge’s ${what}. Make them from the challenge’s own data, with its ids.`,
    );
  }
  const share = covered === wanted ? 'all' : `only ${formatCount(covered)} of the`;
  const problems = checkSubmission(submission, { users: train.userIds, items }).map(describeProblem);
  const note = [`It has ${challenge.task} for ${share} ${formatCount(wanted)} ${what}.`, ...problems].join(' ');
  return { note, faultless: covered === wanted && problems.length === 0 };
}

/** Scores the baselines and every entry on the test part. An entry that cannot be read does not stop the others. */
export async function scoreEntries(
  train: Dataset,
  test: Dataset,
  challenge: Challenge,
  files: readonly Blob[],
  job: Job,
): Promise<ChallengeScores> {
  const protocol = { split: { kind: 'none' } as const, seed: 0, evaluation: evaluationOf(challenge) };
  const session = Session.open(train, protocol).withTestFile(test);
  const measure = measureOf(challenge);
  const ranking = challenge.task === 'lists';
  const quiet = { signal: job.signal };

  async function scoreOf(file: Blob): Promise<EntryScore> {
    try {
      const { estimates, problems } = assessSubmission(session, await readEntry(file, challenge, quiet));
      const estimate = estimates[measure];
      return estimate
        ? { estimate, note: problems.map(describeProblem).join(' ') || undefined }
        : { problem: 'Nothing in it can be scored.' };
    } catch (error) {
      if (!isInputError(error)) throw error;
      return { problem: messageOf(error) };
    }
  }

  try {
    const scores: ChallengeScores = { baselines: [], entries: [] };
    for (const name of baselinesFor(summarise(train)).filter((one) => MODELS[one].predictsValues !== ranking)) {
      const { model } = await session.fit({ model: name }, quiet);
      const estimate = session.score(model, 'test', { ranking, errors: !ranking }).estimates[measure];
      if (estimate) scores.baselines.push({ label: MODELS[name].label, estimate });
    }
    if (scores.baselines.length === 0) {
      throw new InputError(
        `No list can be right in “${challenge.title}”: its test part holds nothing that a user liked and did not have. Keep back other rows.`,
      );
    }
    for (const [at, file] of files.entries()) {
      await checkpoint(job, { label: `Scoring ${challenge.title}`, fraction: at / files.length });
      scores.entries.push(await scoreOf(file));
    }
    return scores;
  } finally {
    session.dispose();
  }
}
