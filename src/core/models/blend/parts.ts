import { solveRows } from '../../../kernel/index.ts';
import { type Dataset, selectRows } from '../../data/dataset.ts';
import { checkpoint, type Job } from '../../job.ts';
import { alternate, type Solver } from '../factors/alternate.ts';
import type { Dense, Model, ModelLibrary } from '../model.ts';
import type { ModelSettings } from '../settings.ts';
import { createTrainingSet, type TrainingSet, withValues } from '../training-set.ts';
import { type ExposureModel, fitExposure } from './exposure.ts';
import { isLike, type Liking, preferenceOf } from './liking.ts';
import { sampleUsers } from './panel.ts';

/** The fitted pieces that the blend weighs against each other. */
export interface Parts {
  liking: Liking;
  /** Implicit ALS on what people liked. */
  likes: { users: Dense; items: Dense; lambda: number };
  /** ALS with biases on the ratings; null on implicit data. */
  stars: Model | null;
  /** The users that a newcomer is compared with. */
  panel: Int32Array;
  exposure: ExposureModel;
}

export type Fitting = { seed: number } & Pick<ModelLibrary, 'fit'>;

const RANK = 40;
const LIKE_ITERATIONS = 6;
const PANEL = { least: 1, users: 2500, ratings: 500_000 };

/** Not the `cg` solver, whose numbers may change between releases: a seed keeps giving the same blend. */
const plainConjugate: Solver = (problem) => solveRows({ ...problem, cgSteps: 3 });

/** A job whose progress runs from `from` to `to` under one label. */
export const stage = (job: Job, label: string, from: number, to: number): Job => ({
  signal: job.signal,
  onProgress: ({ fraction = 0 }) => job.onProgress?.({ label, fraction: from + fraction * (to - from) }),
});

export async function fitParts(
  set: TrainingSet,
  liking: Liking,
  { seed, fit, starIterations }: Fitting & { starIterations: number },
  job: Job,
): Promise<Parts> {
  const likes = await fitLikes(set.data, liking, seed, stage(job, 'Learning what people like', 0, 0.45));
  const starJob = stage(job, 'Learning the ratings that people give', 0.45, 0.9);
  const stars =
    set.data.feedback === 'explicit'
      ? await fit(set, { model: 'biased', iterations: starIterations }, seed, starJob)
      : null;
  const panel = sampleUsers(set, PANEL, seed);
  const profiles = Array.from(panel, (user) => set.ratingsOf(user));
  const exposure = await fitExposure(profiles, set.itemCounts, seed, stage(job, 'Learning who rates what', 0.9, 1));
  return { liking, likes, stars, panel, exposure };
}

async function fitLikes(data: Dataset, liking: Liking, seed: number, job: Job): Promise<Parts['likes']> {
  const liked = selectRows({ ...data, times: null }, (row) => isLike(liking, data.ratings.values[row]));
  const rows = liked.ratings.values.length > 0 ? liked : data;
  // Rows that were selected are a copy already.
  const values = rows.ratings === data.ratings ? data.ratings.values.slice() : rows.ratings.values;
  for (let row = 0; row < values.length; row++) values[row] = preferenceOf(liking, values[row]);
  const set = createTrainingSet(withValues(rows, values));
  try {
    const [users, items] = [set.userCounts, set.itemCounts].map((counts) => counts.filter(Boolean).length);
    const count = rows.ratings.values.length;
    // About the largest singular value of pure noise with as many entries: directions weaker than that are damped away.
    const lambda =
      (Math.sqrt(count / users) + Math.sqrt(count / items)) * Math.max(0.2, 1 - count / users / items) * 0.9;
    const rank = Math.max(2, Math.min(RANK, users >> 1, items >> 1));
    const settings: ModelSettings = { model: 'implicit', rank, lambda, lambdaScaling: 'none' };
    const { step, read, destroy } = alternate(set, settings, seed, { alpha: 1 }, plainConjugate);
    try {
      for (let done = 0; done < LIKE_ITERATIONS; done++) {
        await checkpoint(job, { label: '', fraction: done / LIKE_ITERATIONS });
        step();
      }
      const [userFactors, itemFactors] = read();
      return { users: userFactors, items: itemFactors, lambda };
    } finally {
      destroy();
    }
  } finally {
    set.destroy();
  }
}
