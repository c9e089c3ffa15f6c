import { type Dataset, type Merging, selectRows } from './dataset.ts';
import { rejectRows } from './rejected.ts';

/** Leaves out the pairs that come to 0 or less. Those below 0 count as rejected, and with `zeroRejects` those at 0. */
export function withoutCancelled(dataset: Dataset, zeroRejects: boolean): Dataset {
  const rest = zeroRejects ? dataset : selectRows(dataset, (row) => dataset.ratings.values[row] !== 0);
  const kept = rejectRows(rest, (row) => rest.ratings.values[row] <= 0);
  return withMerging(kept, { cancels: { zeroRejects } });
}

/** Values of at least `min` become 1, and the other pairs count as rejected. */
export function binarise(dataset: Dataset, min?: number): Dataset {
  // Values are float32, in which 4.1 is a little less than the 4.1 that was typed.
  const least = Math.fround(min ?? Number.NEGATIVE_INFINITY);
  const kept = withMerging(
    rejectRows(dataset, (row) => dataset.ratings.values[row] < least),
    { binary: { min } },
  );
  const values = new Float32Array(kept.ratings.values.length).fill(1);
  return { ...kept, ratings: { ...kept.ratings, values }, feedback: 'implicit', statedScale: null };
}

/** The events stay as they were read, with a note of what was done to their sums. */
function withMerging(dataset: Dataset, step: Partial<Merging>): Dataset {
  const { events } = dataset;
  return events ? { ...dataset, events: { ...events, merging: { ...events.merging, ...step } } } : dataset;
}
