import { secondRowsBytes } from '../costs.ts';
import { HALF_LIFE_UNLESS_REDUCED, NEIGHBOURS, REDUCE } from '../shared-parameters.ts';
import type { ModelSpec } from '../spec.ts';

export interface NeighbourParams {
  neighbours: number;
  shrinkage: number;
  reduce: string;
  halfLife: number;
}

/** On ratings, more candidates are kept than are asked, since only some of them will have the rating that is needed. */
const CANDIDATES_PER_NEIGHBOUR = 15;
const MAX_KEPT = 4_000_000;

export const candidatesFor = (neighbours: number, rows: number): number =>
  Math.min(CANDIDATES_PER_NEIGHBOUR * neighbours, Math.floor(MAX_KEPT / rows));

/** What the two neighbour models share. Finding similarities takes Σ n² steps over the rows of the other side. */
export const neighbourSpec = (
  otherSide: 'users' | 'items',
): Pick<ModelSpec<NeighbourParams>, 'params' | 'bytes' | 'cost'> => ({
  params: {
    neighbours: { ...NEIGHBOURS, default: 40 },
    shrinkage: {
      kind: 'number',
      label: 'Shrinkage',
      help: 'Discounts a similarity that rests on few shared ratings.',
      min: 0,
      max: 1e6,
      slider: { min: 0, max: 500 },
      search: { ends: [0, 500], grid: [0, 10, 100], steps: [5, 2] },
      default: 100,
    },
    reduce: { ...REDUCE, default: undefined },
    halfLife: HALF_LIFE_UNLESS_REDUCED,
  },
  // A similarity takes 8 bytes, as found, as kept, in the kernel and in a saved file.
  bytes(size, { neighbours }) {
    const rows = size[otherSide === 'users' ? 'items' : 'users'];
    return secondRowsBytes(size) + 32 * rows * Math.min(rows, Math.max(neighbours, candidatesFor(neighbours, rows)));
  },
  cost(size, { neighbours }) {
    const { ratings, users, items, feedback } = size;
    const pairs = ratings ** 2 / size[otherSide];
    // Interactions need one sum for each pair where ratings need several, and keep no spare candidates.
    return feedback === 'implicit'
      ? { fit: 200 * ratings + 4 * pairs, lists: 2 * neighbours * ratings + 2 * users * items }
      : { fit: 1000 * ratings + 15 * pairs, lists: 50 * neighbours * ratings + 30 * users * items };
  },
});
