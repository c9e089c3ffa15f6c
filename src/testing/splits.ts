import type { Dataset } from '../core/data/dataset.ts';
import { withValues } from '../core/models/training-set.ts';
import { partitionOf, type SplitSpec } from '../core/splits/registry.ts';
import type { Parts } from '../core/splits/splitter.ts';
import { renumber } from '../core/splits/test-file.ts';

export const [TRAIN, TEST] = [0, 2];

export function splitDataset(data: Dataset, split: SplitSpec, seed: number, testData?: Dataset): Parts {
  const parts = partitionOf(data, split, seed).holdout();
  return testData ? { ...parts, ...renumber(testData, data) } : parts;
}

/** No split looks at a value, so each row can carry its own number through it. */
const numbered = (data: Dataset): Dataset =>
  withValues(
    data,
    data.ratings.values.map((_, row) => row),
  );

/** Each row's part: 0 for training, 1 for validation and 2 for the test. */
export const labelParts = (data: Dataset, split: SplitSpec, seed: number): Uint8Array =>
  partitionOf(data, split, seed).labels;

export function labelFolds(data: Dataset, count: number, seed: number): Uint8Array {
  const labels = new Uint8Array(data.ratings.values.length);
  for (const [fold, parts] of partitionOf(numbered(data), { kind: 'none' }, seed).folds(count).entries()) {
    for (const row of parts().validation.values) labels[row] = fold;
  }
  return labels;
}
