// One thread's working memory. Each thread has its own instance of the module, and so its own globals.
import { FLOAT, roundUp, VECTOR } from './simd';

/** A long row's neighbours are taken a panel at a time, which stays in the first-level cache. */
const PANEL_BYTES: usize = 24 * 1024;
/** The lists below hold at least this many entries. */
export const LEAST_LIST: usize = 256;

export let rank: usize = 0;
/** Bytes in a padded row of factors. */
export let width: usize = 0;
/** Bytes between the rows of `system` and `second`: never a power of two, which would crowd a few cache sets. */
export let pitch: usize = 0;
/** The length of a panel's list of addresses. */
export let panelLength: usize = 0;

export let system: usize = 0;
/** The transposed neighbours of the dual solver, or the smaller system of the non-negative one. */
export let second: usize = 0;
/** The float64 system and its factor, or CG's vectors. */
export let spare: usize = 0;
/** A panel's rows, each times √c, and their addresses. */
export let weighted: usize = 0;
export let weightedRows: usize = 0;

// One entry for each of the row's ratings, padded to a whole vector. The row solves (B + Σ c y yᵀ) x = Σ t y.
/** The address of y. */
export let neighbours: usize = 0;
/** c */
export let weights: usize = 0;
/** t */
export let targets: usize = 0;
/** Free for a solver's own use. */
export let perRating: usize = 0;

let vectors: usize = 0;
const VECTOR_COUNT: usize = 14;

/** Room for `rank` float64s. Those from 4 to 11 are a solver's own; the rest are named here. */
export function vector(index: usize): usize {
  return vectors + index * 2 * width;
}

export let zeros: usize = 0;
/** The diagonal part of B. */
export let diagonal: usize = 0;
/** The right side, and in the end the solution. */
export let solution: usize = 0;
/** The addresses of the rows of the dense part of B. */
export let baseRows: usize = 0;
export let systemRows: usize = 0;
export let secondRows: usize = 0;

/** Lays the workspace out from `start`, and returns its size. */
export function layOut(start: usize, dimensions: usize, longestRow: usize): usize {
  rank = dimensions;
  width = roundUp(rank * FLOAT);
  pitch = width | VECTOR;
  panelLength = FLOAT * min<usize>(256, max<usize>(32, (PANEL_BYTES / width) & ~3));
  const side = width / FLOAT;
  const listBytes = roundUp(max(longestRow, LEAST_LIST) * FLOAT) + VECTOR;
  vectors = start;
  zeros = vector(0);
  diagonal = vector(1);
  solution = vector(2);
  baseRows = vector(3);
  systemRows = vector(12);
  secondRows = vector(13);
  system = vector(VECTOR_COUNT);
  second = system + side * pitch;
  spare = second + side * pitch;
  weighted = spare + 4 * side * pitch;
  weightedRows = weighted + side * panelLength;
  neighbours = weightedRows + panelLength;
  weights = neighbours + listBytes;
  targets = weights + listBytes;
  perRating = targets + listBytes;
  return perRating + listBytes - start;
}

/** Lists the addresses of `count` rows that lie `step` bytes apart. */
export function listRows(list: usize, first: usize, step: usize, count: usize): void {
  for (let k: usize = 0; k < count; k++) store<usize>(list + k * FLOAT, first + k * step);
}
