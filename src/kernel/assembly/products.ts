import { combine } from './gathered';
import { listNeighbours } from './problem';
import { copy, FLOAT, fill } from './simd';
import { addGram, clearTriangle } from './tiles';
import {
  baseRows,
  LEAST_LIST,
  layOut,
  listRows,
  neighbours,
  panelLength,
  pitch,
  solution,
  system,
  weights,
  width,
} from './workspace';

/** So many rows are summed in float32, and those sums in float64. */
const GRAM_ROWS = LEAST_LIST;

/** Each part is the upper triangle of FᵀF over `partRows` rows. */
export function gramParts(
  scratch: usize,
  from: usize,
  to: usize,
  rank: usize,
  factors: usize,
  rows: usize,
  partRows: usize,
  parts: usize,
): void {
  layOut(scratch, rank, 0);
  for (let part = from; part < to; part++) {
    const end = min(rows, (part + 1) * partRows);
    for (let first = part * partRows; first < end; first += GRAM_ROWS) {
      const length = min(GRAM_ROWS, end - first) * FLOAT;
      listRows(neighbours, factors + first * width, width, length / FLOAT);
      clearTriangle(system, width);
      for (let at: usize = 0; at < length; at += panelLength) {
        addGram(system, neighbours + at, min(length - at, panelLength), width);
      }
      for (let i: usize = 0; i < rank; i++) {
        const sums = parts + (part * rank + i) * rank * 8;
        const line = system + i * pitch;
        for (let j = i; j < rank; j++) store<f64>(sums + j * 8, load<f64>(sums + j * 8) + load<f32>(line + j * FLOAT));
      }
    }
  }
}

/** out = S × dense. Without `values`, every entry of S is 1. */
export function multiplyRows(
  scratch: usize,
  from: usize,
  to: usize,
  rank: usize,
  longest: usize,
  offsets: usize,
  columns: usize,
  values: usize,
  dense: usize,
  out: usize,
): void {
  layOut(scratch, rank, longest);
  for (let row = from; row < to; row++) {
    const first = load<usize>(offsets + row * FLOAT) * FLOAT;
    const length = load<usize>(offsets + row * FLOAT, 4) * FLOAT - first;
    listNeighbours(columns + first, length, dense);
    if (!values) fill(weights, 1, length);
    fill(out + row * width, 0, width);
    combine(out + row * width, neighbours, values ? values + first : weights, length, width);
  }
}

/** out = factors × square. It may work in place. */
export function transformRows(
  scratch: usize,
  from: usize,
  to: usize,
  rank: usize,
  factors: usize,
  square: usize,
  out: usize,
): void {
  layOut(scratch, rank, 0);
  listRows(baseRows, square, width, rank);
  for (let row = from; row < to; row++) {
    fill(solution, 0, width);
    combine(solution, baseRows, factors + row * width, rank * FLOAT, width);
    copy(out + row * width, solution, width);
  }
}
