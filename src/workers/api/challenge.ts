import { readDataset, writeDataset } from '../../core/data/dataset-file.ts';
import { summarise } from '../../core/data/summary.ts';
import { zipFiles } from '../../core/files/zip-files.ts';
import { checkpoint, type Job } from '../../core/job.ts';
import { readModel } from '../../core/models/model-file.ts';
import type { SplitSpec } from '../../core/splits/registry.ts';
import type { Challenge } from '../../lessons/challenge/challenge.ts';
import type { ChallengeScores } from '../../lessons/challenge/leaderboard.ts';
import { entryOfModel } from '../../lessons/challenge/model-entry.ts';
import { checkEntry, scoreEntries } from '../../lessons/challenge/score.ts';
import { holdsTestRows, pairsCsv, splitChallenge } from '../../lessons/challenge/split.ts';
import { type StudentFiles, studentFiles } from '../../lessons/challenge/student-files.ts';
import type { ChallengeEntry } from '../../lessons/class/records.ts';
import type { DatasetSize } from '../../lessons/format/attachments.ts';

/** A challenge with the files that students have of it. */
export interface ChallengeRequest {
  challenge: Challenge;
  train: Blob;
  pairs?: Blob;
}

const filesFor = async ({ challenge, train, pairs }: ChallengeRequest): Promise<StudentFiles> =>
  studentFiles(await readDataset(train), challenge, pairs);

export const challengeApi = {
  async split(
    { data, split, seed }: { data: Blob; split: SplitSpec; seed: number },
    job: Job,
  ): Promise<{ train: Blob; size: DatasetSize; test: Blob; pairs: Blob }> {
    const { train, test } = splitChallenge(await readDataset(data), split, seed);
    await checkpoint(job);
    return {
      train: (await writeDataset(train)).blob,
      size: summarise(train),
      test: (await writeDataset(test)).blob,
      pairs: new Blob([pairsCsv(test)]),
    };
  },

  holdsTestRows: async ({ data, test }: { data: Blob; test: Blob }): Promise<boolean> =>
    holdsTestRows(await readDataset(data, { times: false }), await readDataset(test)),

  files: filesFor,

  async zip(request: ChallengeRequest): Promise<Blob> {
    const { files } = await filesFor(request);
    return zipFiles(Object.entries(files).map(([name, text]) => ({ name, blob: new Blob([text]) })));
  },

  /** From a model file, or from a student's own CSV. */
  async entry(
    { challenge, train, pairs, from }: ChallengeRequest & { from: { model: Blob } | { csv: Blob } },
    job: Job,
  ): Promise<Omit<ChallengeEntry, 'source'>> {
    const csv = 'csv' in from ? from.csv : await entryOfModel(await readModel(from.model), challenge, pairs, job);
    return { csv, ...(await checkEntry(await readDataset(train), challenge, csv, pairs, job)) };
  },

  score: async (
    { challenge, train, test, entries }: ChallengeRequest & { test: Blob; entries: Blob[] },
    job: Job,
  ): Promise<ChallengeScores> =>
    scoreEntries(await readDataset(train), await readDataset(test), challenge, entries, job),
};
