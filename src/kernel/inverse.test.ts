import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { copySparseRows, createFactors, topProducts, withRidgeInverse } from './index.ts';

/** Small whole numbers on about a fifth of the places, so that sums are exact and ties are common. */
function sparseMatrix(rows: number, columns: number, seed: number) {
  let state = seed;
  const next = () => {
    state = (state * 48271) % 2147483647;
    return state % 15;
  };
  const dense = Matrix.zeros(rows, columns);
  const [offsets, indices, values] = [[0], [] as number[], [] as number[]];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const value = [1, 2, -1][next()];
      if (!value) continue;
      dense.set(row, column, value);
      indices.push(column);
      values.push(value);
    }
    offsets.push(indices.length);
  }
  return { dense, rows: copySparseRows(Int32Array.from(offsets), Int32Array.from(indices), Float32Array.from(values)) };
}

describe('withRidgeInverse', () => {
  it.each([
    [1, 3],
    [64, 5],
    [150, 5],
    [150, 0],
  ])('inverts %i columns at lambda %d as ml-matrix does', async (size, asked) => {
    const { dense, rows } = sparseMatrix(100, size, size);
    const pause = async () => {};
    await withRidgeInverse(rows, size, asked, pause, async ({ lambda, view }) => {
      expect(asked ? lambda === asked : lambda > 0 && lambda < 0.1).toBe(true);
      const expected = inverse(dense.transpose().mmul(dense).add(Matrix.eye(size).mul(lambda))).mul(-lambda);
      const { upper, stride } = view();
      let gap = 0;
      for (let i = 0; i < size; i++) {
        for (let j = i; j < size; j++) gap = Math.max(gap, Math.abs(upper[i * stride + j] - expected.get(i, j)));
      }
      expect(gap).toBeLessThan(asked ? 1e-5 : 1e-3);
    });
  });
});

describe('topProducts', () => {
  const [left, right] = [sparseMatrix(30, 21, 1), sparseMatrix(21, 37, 2)];
  const product = left.dense.mmul(right.dense);
  const terms = left.dense.clone().abs().sign().mmul(right.dense.clone().abs().sign());
  const allowed = new Uint8Array(37).map((_, column) => Number(column !== 5));
  const offsets = new Int32Array(31).map((_, row) => row);
  const dense = createFactors(21, 37);
  dense.write(Float32Array.from(right.dense.clone().flipRows().to1DArray()));
  const reversed = { dense, columns: new Int32Array(37).map((_, at) => 36 - at) };

  it.each([
    ['sparse', { right: right.rows, n: 7 }],
    ['dense', { right: reversed, n: 50 }],
    ['positive and shrunk', { right: right.rows, n: 9, positive: true, shrinkage: 2 }],
  ])('lists the best of each row: %s', (_, options) => {
    const { n, positive = false, shrinkage = 0 } = options as { n: number; positive?: boolean; shrinkage?: number };
    const lists = topProducts({ left: left.rows, allowed, hidden: { offsets, items: offsets }, ...options });
    for (let row = 0; row < 30; row++) {
      const expected = product
        .getRow(row)
        .map((sum, column) => {
          const count = Math.max(1, terms.get(row, column));
          return { column, score: Math.fround(sum * Math.fround(count / (count + shrinkage))) + 0 };
        })
        .filter(({ column, score }) => column !== 5 && column !== row && (!positive || score > 0))
        .sort((a, b) => b.score - a.score)
        .slice(0, n);
      const listed = Array.from({ length: lists.lengths[row] }, (_, at) => ({
        column: lists.items[row * n + at],
        score: lists.scores[row * n + at],
      }));
      expect(listed).toEqual(expected);
    }
  });
});
