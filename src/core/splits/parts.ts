import type { Dataset, Ratings } from '../data/dataset.ts';

/** Disjoint parts of one dataset, in one index space. A part of 0% has no rows. */
export interface Parts {
  train: Dataset;
  validation: Ratings;
  /** A separate test file's unknown users and items are numbered after the training data's, and so are cold. */
  test: Ratings;
}
