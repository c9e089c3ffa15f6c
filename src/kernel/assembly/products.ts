import { combine } from './gathered';
import { listNeighbours } from './problem';
import { copy, FLOAT, fill } from './simd';
import { addGram, clearTriangle } from './tiles';
import { layOut, neighbours, panel, panelRows, pitch, system, weights, width } from './workspace';

/** Each part is the upper triangle of FᵀF over `partRows` rows: float32 within a panel, float64 across panels. */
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
    for (let first = part * partRows; first < end; first += panelRows) {
      const count = min(panelRows, end - first);
      for (let k: usize = 0; k < count; k++) copy(panel + k * pitch, factors + (first + k) * width, width);
      clearTriangle(system, width, pitch);
      addGram(system, panel, count, width, pitch);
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
