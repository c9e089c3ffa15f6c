// One thread's working memory. Each thread has its own instance of the module, and so its own globals.
import { FLOAT, roundUp, VECTOR } from './simd';

/** A panel of this size stays in the first-level cache. */
const PANEL_BYTES: usize = 24 * 1024;

export let rank: usize = 0;
/** Bytes in a padded row of factors. */
export let width: usize = 0;
/** Bytes between the rows of `system` and `panel`: never a power of two, which would crowd a few cache sets. */
export let pitch: usize = 0;
export let panelRows: usize = 0;

export let system: usize = 0;
export let panel: usize = 0;
/** A copy of the system that the non-negative solver keeps, or the float64 system and its factor. */
export let spare: usize = 0;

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
const VECTOR_COUNT: usize = 12;

/** Room for `rank` float64s. Below 4 they are named here; from 4 on they are a solver's own. */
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

/** Lays the workspace out from `start`, and returns its size. */
export function layOut(start: usize, dimensions: usize, longestRow: usize): usize {
  rank = dimensions;
  width = roundUp(rank * FLOAT);
  pitch = width | VECTOR;
  panelRows = min<usize>(128, max<usize>(32, (PANEL_BYTES / pitch) & ~3));
  const side = width / FLOAT;
  const listBytes = roundUp(longestRow * FLOAT) + VECTOR;
  vectors = start;
  zeros = vector(0);
  diagonal = vector(1);
  solution = vector(2);
  baseRows = vector(3);
  system = vector(VECTOR_COUNT);
  panel = system + side * pitch;
  spare = panel + max(side, panelRows) * pitch;
  neighbours = spare + 4 * side * pitch;
  weights = neighbours + listBytes;
  targets = weights + listBytes;
  perRating = targets + listBytes;
  return perRating + listBytes - start;
}
