// The package's public entry. All that it exports is kept in every later release.
// Reading and training load when first called, so that a page which only serves a model stays small.

import type { CompareOptions, EvaluateOptions, SweepOptions, TrainOptions } from './library/experiments.ts';
import type { Model } from './library/model.ts';
import type { Ratings, RatingsSource, ReadRatingsOptions } from './library/ratings.ts';
import type { CompareReport, RunReport, SweepReport } from './library/reports.ts';

export { loadModel } from './library/model.ts';
export type { Model, Ratings };

/** Reads ratings or a log, in any form that the command reads. */
export const readRatings = async (source: RatingsSource, options?: ReadRatingsOptions): Promise<Ratings> =>
  (await import('./library/ratings.ts')).readRatings(source, options);

/** Fits a model on all the ratings. */
export const train = async (ratings: Ratings, options?: TrainOptions): Promise<Model> =>
  (await import('./library/experiments.ts')).train(ratings, options);

/** Splits the ratings, fits one model and scores it: what `latent-lab train --json` prints. */
export const evaluate = async (ratings: Ratings, options?: EvaluateOptions): Promise<RunReport> =>
  (await import('./library/experiments.ts')).evaluate(ratings, options);

/** Picks settings on validation data, and tests the winner: what `latent-lab sweep --json` prints. */
export const sweep = async (ratings: Ratings, options?: SweepOptions): Promise<SweepReport> =>
  (await import('./library/experiments.ts')).sweep(ratings, options);

/** Tunes every model that suits the data, names the winner, and tests each once: what `latent-lab compare --json` prints. */
export const compare = async (ratings: Ratings, options?: CompareOptions): Promise<CompareReport> =>
  (await import('./library/experiments.ts')).compare(ratings, options);
