// Chooses the rows that assembly/lockstep.ts solves side by side, and deals them into groups.
import type { KernelFactors, KernelRows } from './matrices.ts';

/** About what a core's second-level cache can hold beside everything else. */
const CACHE_BYTES = 256 * 1024;
/** Below this size, the neighbours stay close enough at hand. */
const LEAST_FIXED_BYTES = 2 * 1024 * 1024;
/** A group has about this many ratings for each neighbour, which is how often it uses what it has fetched. */
const REUSE = 8;
const MAX_MEMBERS = 512;

export interface Lockstep {
  /** Rows with at least this many ratings are in a group. It depends on the data alone, and so do the results. */
  leastLength: number;
  /** Into how many stretches a pass is cut. */
  stages: number;
  rows: Int32Array;
  edges: Int32Array;
  mostMembers: number;
  entries: number;
}

export function planLockstep(ratings: KernelRows, fixed: KernelFactors, threads: number): Lockstep | null {
  const rowBytes = 4 * fixed.stride;
  const leastLength = Math.ceil(CACHE_BYTES / rowBytes);
  if (fixed.rows * rowBytes < LEAST_FIXED_BYTES || ratings.longest < leastLength) return null;
  const { offsets } = ratings.view();
  const lengthOf = (row: number): number => offsets[row + 1] - offsets[row];
  const long: number[] = [];
  for (let row = 0; row < ratings.rows; row++) if (lengthOf(row) >= leastLength) long.push(row);
  long.sort((a, b) => lengthOf(b) - lengthOf(a));
  const entries = long.reduce((sum, row) => sum + lengthOf(row), 0);

  const wanted = Math.max(entries / (REUSE * fixed.rows), long.length / MAX_MEMBERS);
  const groups = Array.from({ length: threads * Math.ceil(wanted / threads) }, (): number[] => []);
  // Dealt back and forth, longest first, so that the groups get about as much work each.
  long.forEach((row, place) => {
    const seat = place % (2 * groups.length);
    groups[Math.min(seat, 2 * groups.length - 1 - seat)].push(row);
  });
  const edges = new Int32Array(groups.length + 1);
  for (const [at, { length }] of groups.entries()) edges[at + 1] = edges[at] + length;
  return {
    leastLength,
    stages: Math.ceil((fixed.rows * rowBytes) / CACHE_BYTES),
    rows: Int32Array.from(groups.flat()),
    edges,
    mostMembers: Math.ceil(long.length / groups.length),
    entries,
  };
}
