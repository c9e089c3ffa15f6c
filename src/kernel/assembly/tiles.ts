// Register tiles. The Gram matrix, the dual system and the Cholesky factor all spend their time here.
// A tile reads its rows where they lie, through a list of addresses: copying them together first was slower.
import { addProduct, addTo, FLOAT, VECTOR } from './simd';
import { pitch, solution } from './workspace';

/** What a band adds up: y yᵀ, −y yᵀ, or y yᵀ and also t y, which goes to `solution`. */
enum Term {
  Plus,
  Minus,
  WithTargets,
}

/** out[i][j] += Σ y[left + i] y[right + j] over the listed rows y, for i < 4 and j < 8 (or 4, unless `wide`). */
function addTile(
  out: usize,
  list: usize,
  end: usize,
  left: usize,
  right: usize,
  wide: bool,
  term: Term,
  targets: usize,
): void {
  let low0 = f32x4.splat(0);
  let low1 = low0;
  let low2 = low0;
  let low3 = low0;
  let high0 = low0;
  let high1 = low0;
  let high2 = low0;
  let high3 = low0;
  let lowSum = low0;
  let highSum = low0;
  do {
    const row = load<usize>(list);
    const factors = row + left;
    const low = v128.load(row + right);
    const high = wide ? v128.load(row + right, 16) : low;
    let factor = v128.load32_splat(factors);
    low0 = addProduct(low0, factor, low);
    if (wide) high0 = addProduct(high0, factor, high);
    factor = v128.load32_splat(factors, 4);
    low1 = addProduct(low1, factor, low);
    if (wide) high1 = addProduct(high1, factor, high);
    factor = v128.load32_splat(factors, 8);
    low2 = addProduct(low2, factor, low);
    if (wide) high2 = addProduct(high2, factor, high);
    factor = v128.load32_splat(factors, 12);
    low3 = addProduct(low3, factor, low);
    if (wide) high3 = addProduct(high3, factor, high);
    if (term === Term.WithTargets) {
      factor = v128.load32_splat(targets);
      lowSum = addProduct(lowSum, factor, low);
      if (wide) highSum = addProduct(highSum, factor, high);
      targets += FLOAT;
    }
    list += FLOAT;
  } while (list !== end);
  inline.always(addColumn(out + right, term, low0, low1, low2, low3));
  if (wide) inline.always(addColumn(out + right + VECTOR, term, high0, high1, high2, high3));
  if (term === Term.WithTargets) {
    addTo(solution + right, lowSum);
    if (wide) addTo(solution + right + VECTOR, highSum);
  }
}

function addColumn(out: usize, term: Term, a: v128, b: v128, c: v128, d: v128): void {
  const step = pitch;
  addTo(out, term === Term.Minus ? f32x4.neg(a) : a);
  addTo(out + step, term === Term.Minus ? f32x4.neg(b) : b);
  addTo(out + 2 * step, term === Term.Minus ? f32x4.neg(c) : c);
  addTo(out + 3 * step, term === Term.Minus ? f32x4.neg(d) : d);
}

/** Updates four rows of a matrix, from their diagonal (`at` bytes in) onwards. The list must not be empty. */
function updateBand(
  matrix: usize,
  list: usize,
  length: usize,
  at: usize,
  width: usize,
  term: Term,
  targets: usize = 0,
): void {
  const out = matrix + (at / FLOAT) * pitch;
  let right = at + ((width - at) & VECTOR);
  if (right !== at) inline.always(addTile(out, list, list + length, at, at, false, term, targets));
  for (; right < width; right += 2 * VECTOR)
    inline.always(addTile(out, list, list + length, at, right, true, term, targets));
}

export function subtractBand(matrix: usize, list: usize, length: usize, at: usize, width: usize): void {
  inline.always(updateBand(matrix, list, length, at, width, Term.Minus));
}

/** One tile of four rows and eight columns, for a caller that has packed its rows. */
export function subtractTile(out: usize, list: usize, end: usize, left: usize, right: usize): void {
  inline.always(addTile(out - right, list, end, left, right, true, Term.Minus, 0));
}

/** Adds Σ y yᵀ to the upper triangle of a matrix. */
export function addGram(matrix: usize, list: usize, length: usize, width: usize): void {
  if (length === 0) return;
  for (let at: usize = 0; at < width; at += VECTOR)
    inline.always(updateBand(matrix, list, length, at, width, Term.Plus));
}

/** Also adds Σ t y to `solution`, in the first band, which reads all of y anyway. */
export function addGramAndTargets(matrix: usize, list: usize, targets: usize, length: usize, width: usize): void {
  inline.always(updateBand(matrix, list, length, 0, width, Term.WithTargets, targets));
  for (let at = VECTOR; at < width; at += VECTOR) inline.always(updateBand(matrix, list, length, at, width, Term.Plus));
}

export function clearTriangle(matrix: usize, width: usize): void {
  const zero = f32x4.splat(0);
  const step = pitch;
  for (let first: usize = 0; first < width; first += VECTOR, matrix += 4 * step) {
    for (let at = matrix + first; at < matrix + width; at += VECTOR) {
      v128.store(at, zero);
      v128.store(at + step, zero);
      v128.store(at + 2 * step, zero);
      v128.store(at + 3 * step, zero);
    }
  }
}
