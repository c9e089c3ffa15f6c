// Non-negative least squares by block principal pivoting (Júdice and Pires): solve on a guess of the free
// dimensions, then exchange every dimension that breaks the optimality conditions.
import { factor, substituteBack } from './cholesky';
import { combine } from './gathered';
import { addScaled, copy, dot, FLOAT, fill, roundUp } from './simd';
import { pitch, rank, second, secondRows, solution, system, vector, width } from './workspace';

const MAX_EXCHANGES = 24;
/** A slope below this share of the right side is rounding noise. */
const FLAT: f32 = 5e-7;

function mirrorSystem(): void {
  for (let i: usize = 4; i < width / FLOAT; i++) {
    const row = system + i * pitch;
    let column = system + i * FLOAT;
    for (let at: usize = 0, end = (i & ~3) * FLOAT; at < end; at += FLOAT, column += pitch) {
      store<f32>(row + at, load<f32>(column));
    }
  }
}

/** Solves the system of the free dimensions. `offsets` and `rows` locate them in `system`. */
function solveFree(offsets: usize, rows: usize, x: usize, length: usize): bool {
  const padded = roundUp(length);
  for (let i: usize = 0, out = second; i < padded; i += FLOAT, out += pitch) {
    if (i < length) {
      const row = load<usize>(rows + i);
      for (let j = i; j < length; j += FLOAT) store<f32>(out + j, load<f32>(row + load<usize>(offsets + j)));
      for (let j = length; j < padded; j += FLOAT) store<f32>(out + j, 0);
      store<f32>(x + i, load<f32>(solution + load<usize>(offsets + i)));
    } else {
      fill(out, 0, padded);
      store<f32>(out + i, 1);
      store<f32>(x + i, 0);
    }
  }
  if (!factor(secondRows, x, padded)) return false;
  substituteBack(second, x, padded);
  return true;
}

/** Works on what `buildSystem` left. False if the exchanges do not settle. */
export function solveNonnegative(start: usize): bool {
  const guess = vector(4);
  const offsets = vector(5);
  const rows = vector(6);
  const x = vector(7);
  const slope = vector(8);
  const flat = FLAT * sqrt<f32>(dot(solution, solution, width) / <f32>rank);
  mirrorSystem();
  copy(guess, start, width);
  for (let exchange = 0; exchange < MAX_EXCHANGES; exchange++) {
    let length: usize = 0;
    for (let j: usize = 0; j < rank; j++) {
      store<usize>(offsets + length, j * FLOAT);
      store<usize>(rows + length, system + j * pitch);
      length += FLOAT * <usize>(load<f32>(guess + j * FLOAT) > 0);
    }
    if (!solveFree(offsets, rows, x, length)) return false;
    fill(slope, 0, width);
    combine(slope, rows, x, length, width);
    addScaled(slope, slope, -1, solution, width);

    let broken = 0;
    for (let at: usize = 0, free = x; at < rank * FLOAT; at += FLOAT) {
      if (load<f32>(guess + at) > 0) {
        const value = load<f32>(free);
        free += FLOAT;
        store<f32>(guess + at, max<f32>(value, 0));
        broken += <i32>(value < 0);
      } else {
        const falls = load<f32>(slope + at) < -flat;
        store<f32>(guess + at, <f32>falls);
        broken += <i32>falls;
      }
    }
    if (broken === 0) {
      copy(solution, guess, width);
      return true;
    }
  }
  return false;
}
