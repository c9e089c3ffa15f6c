import { assemble } from '../../data/assemble.ts';
import type { Dataset } from '../../data/dataset.ts';

/** Each user's and item's cluster, −1 for one without ratings. A side that is absent is left whole. */
export interface Groups {
  users?: Int32Array;
  items?: Int32Array;
}

/** Padded, so that their order as text is their order as numbers. */
function clusterIds(groups: Int32Array, side: string): string[] {
  const count = groups.reduce((most, group) => Math.max(most, group + 1), 0);
  return Array.from({ length: count }, (_, at) => `${side}-cluster-${String(at + 1).padStart(`${count}`.length, '0')}`);
}

export const regroup = (indices: Int32Array, groups: Int32Array | undefined): Int32Array =>
  groups ? indices.map((index) => groups[index] ?? -1) : indices;

/** The matrix of clusters: each cell is the mean of the ratings that fall in it. */
export function mergeGroups(data: Dataset, groups: Groups): Dataset {
  const { users, items, values } = data.ratings;
  const rows = {
    userIds: groups.users ? clusterIds(groups.users, 'user') : data.userIds,
    itemIds: groups.items ? clusterIds(groups.items, 'item') : data.itemIds,
    users: regroup(users, groups.users),
    items: regroup(items, groups.items),
    times: null,
  };
  // Assembling implicit rows sums the repeated pairs.
  const sums = assemble({ ...rows, values }, 'implicit').dataset;
  const counts = assemble({ ...rows, values: values.map(() => 1) }, 'implicit').dataset.ratings.values;
  return {
    ...data,
    userIds: sums.userIds,
    itemIds: sums.itemIds,
    ratings: { ...sums.ratings, values: sums.ratings.values.map((sum, row) => sum / counts[row]) },
    times: null,
    events: undefined,
    catalogue: groups.items ? null : data.catalogue,
  };
}
