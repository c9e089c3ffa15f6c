import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { createRandom } from '../core/random.ts';
import { randomFactors, randomProblem, rowsOf } from '../testing/row-problems.ts';
import { copySparseRows, createSparseRows, dotPairs, gram, multiply, topN, transpose, weightedSum } from './index.ts';

const RANKS = [1, 3, 8, 13, 28, 61, 200];

test('entries are grouped by row and keep their order', () => {
  const rows = createSparseRows(Int32Array.of(2, 0, 2), Int32Array.of(5, 6, 1), Float32Array.of(1, 2, 3), 4);
  expect(Object.values(rows.view()).map((array) => [...array])).toEqual([
    [0, 1, 1, 3, 3],
    [6, 5, 1],
    [2, 1, 3],
  ]);
});

test('a weighted sum takes rows singly or together, of any number and width', () => {
  const parts = [Float32Array.of(1, 2, 3), Float32Array.of(4, 5, 6, 7, 8, 9, 0, 1, 0, 1, 0, 0)];
  expect([...weightedSum(parts, [1, 10, -1, 0.5, 2 ** -30], 3)]).toEqual([34 + 2 ** -30, 44.5, 54]);
  expect([...weightedSum([], [], 2)]).toEqual([0, 0]);
});

test('a transposed matrix is the same entries grouped by column', () => {
  const lengths = fc.array(fc.nat(12), { maxLength: 400, size: 'max' });
  const property = fc.property(lengths, fc.integer({ min: 1, max: 30 }), (counts, width) => {
    const random = createRandom(width);
    const rowOf = Int32Array.from(counts.flatMap((count, row) => new Array(count).fill(row)));
    const columns = rowOf.map(() => random.below(width));
    const values = Float32Array.from(rowOf, (_, at) => at);
    const offsets = createSparseRows(rowOf, columns, values, counts.length).view().offsets.slice();
    const [found, expected] = [
      transpose(copySparseRows(offsets, columns, values), width),
      createSparseRows(columns, rowOf, values, width),
    ].map((sparse) => Object.values(sparse.view()).join(' '));
    expect(found).toBe(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
  expect(() => transpose(copySparseRows(Int32Array.of(0, 1), Int32Array.of(-1), Float32Array.of(1)), 9)).toThrow();
});

test.each(RANKS)('the Gram matrix at rank %i', (rank) => {
  const factors = randomFactors(createRandom(rank), 777, rank);
  const F = new Matrix(rowsOf(factors));
  const expected = F.transpose().mmul(F);
  expect(Matrix.from1DArray(rank, rank, gram(factors)).sub(expected).norm()).toBeLessThan(1e-6 * expected.norm());
});

test.each(RANKS)('a sparse matrix times a dense one at rank %i', (rank) => {
  const { ratings, fixed, out } = randomProblem({ rank, lengths: [3, 0, 50, 1] });
  for (const pattern of [false, true]) {
    multiply(ratings, fixed, out, pattern);
    const { offsets, columns, values } = ratings.view();
    const S = Matrix.zeros(ratings.rows, fixed.rows);
    for (let row = 0; row < ratings.rows; row++) {
      for (let at = offsets[row]; at < offsets[row + 1]; at++) S.set(row, columns[at], pattern ? 1 : values[at]);
    }
    expect(
      S.mmul(new Matrix(rowsOf(fixed)))
        .sub(rowsOf(out))
        .norm(),
    ).toBeLessThan(1e-4);
  }
});

test.each(RANKS)('dot products of few and of many pairs at rank %i, with NaN for a missing row', (rank) => {
  const random = createRandom(rank);
  const [U, V] = [5, 60].map((rows) =>
    Array.from({ length: rows }, () => Array.from({ length: rank }, () => random.below(9) - 4)),
  );
  const [left, right] = [U, V].map((rows) => ({ values: Float32Array.from(rows.flat()), rank }));
  for (const length of [0, 1, 7, 201]) {
    const [users, items] = [7, 62].map((range) => Int32Array.from({ length }, () => random.below(range) - 1));
    const expected = Array.from(users, (user, pair) =>
      U[user] && V[items[pair]] ? U[user].reduce((sum, value, k) => sum + value * V[items[pair]][k], 0) : Number.NaN,
    );
    expect(Array.from(dotPairs(left, right, users, items), (dot) => dot + 0)).toEqual(expected);
  }
});

test('top lists equal a full sort, ties included', () => {
  const upTo = (max: number): fc.Arbitrary<number> => fc.integer({ min: 1, max });
  const property = fc.property(upTo(20), upTo(90), upTo(30), fc.nat(), fc.boolean(), (rank, items, n, seed, filter) => {
    const random = createRandom(seed);
    // Small whole numbers make the sums exact, and ties common; the scales make some items too short to matter.
    const rowOf = (scale: number): number[] => Array.from({ length: rank }, () => (random.below(5) - 1) * scale);
    const U = Array.from({ length: 11 }, () => rowOf(random.below(3)));
    const V = Array.from({ length: items }, () => rowOf(4 ** random.below(3)));
    const seenBy = U.map((_, user) => [...V.keys()].filter(() => random.next() < user / 10));
    const offsets = Int32Array.from({ length: 12 }, (_, user) => seenBy.slice(0, user).flat().length);
    const allowed = filter ? Uint8Array.from(V, () => random.below(2)) : undefined;
    const users = Int32Array.of(10, 0, 1, 2, 7, 7, 4, 5, 9).subarray(random.below(9));
    const [left, right] = [U, V].map((rows) => ({ values: Float32Array.from(rows.flat()), rank }));
    const lists = topN(left, right, users, n, { offsets, items: Int32Array.from(seenBy.flat()) }, allowed);
    for (const [q, user] of users.entries()) {
      const expected = V.map((y, item) => ({ item, score: y.reduce((sum, value, j) => sum + value * U[user][j], 0) }))
        .filter(({ item }) => !seenBy[user].includes(item) && allowed?.[item] !== 0)
        .sort((a, b) => b.score - a.score || a.item - b.item)
        .slice(0, n);
      const listed = [...lists.items.subarray(q * n, q * n + lists.lengths[q])];
      expect(listed.map((item, at) => ({ item, score: lists.scores[q * n + at] }))).toEqual(expected);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

test('top lists for more users than one batch holds', () => {
  const users = Int32Array.from({ length: 20_001 }, (_, user) => user);
  const signs = { values: Float32Array.from(users, (user) => (user % 3 ? 1 : -1)), rank: 1 };
  const nothingSeen = { offsets: new Int32Array(users.length + 1), items: new Int32Array() };
  const { items } = topN(signs, { values: Float32Array.of(-1, 1), rank: 1 }, users, 1, nothingSeen);
  expect(items).toEqual(users.map((user) => (user % 3 ? 1 : 0)));
});
