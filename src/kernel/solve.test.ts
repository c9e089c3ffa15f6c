import fc from 'fast-check';
import { inverse, Matrix, pseudoInverse } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../core/random.ts';
import { randomFactors, randomProblem, rowsOf } from '../testing/row-problems.ts';
import { paysToRotate } from './eigenbasis.ts';
import { createFactors, createSparseRows, improveRows, solveRows, transpose } from './index.ts';
import { planLockstep } from './lockstep.ts';
import type { KernelFactors, KernelRows } from './matrices.ts';
import { type RowSystem, referenceConjugate, referenceSolve, referenceSystems } from './reference.ts';
import type { RowProblem } from './types.ts';

type Options = (problem: RowProblem) => Partial<RowProblem>;

const ramp = (length: number): Float32Array => Float32Array.from({ length }, (_, i) => 0.05 + (i % 5) / 2);

function priorOf({ out }: RowProblem): NonNullable<RowProblem['prior']> {
  const random = createRandom(1);
  const root = Matrix.from1DArray(out.rank, out.rank, randomFactors(random, out.rank, out.rank).read());
  const precision = Float32Array.from(root.transpose().mmul(root).add(Matrix.eye(out.rank)).to1DArray());
  return { precision, means: randomFactors(random, out.rows, out.rank), weight: 1.7 };
}

const OPTIONS: Record<string, Options> = {
  plain: () => ({}),
  'scaled by count': () => ({ scaleByCount: true }),
  'a penalty for each dimension, and offsets': ({ fixed }) => ({
    penalty: ramp(fixed.rank),
    columnOffsets: ramp(fixed.rows),
  }),
  'scaled, but for the last dimension': () => ({ scaleByCount: true, unscaledLast: true }),
  implicit: () => ({ implicit: { alpha: 3 } }),
  'implicit, logarithmic, scaled': () => ({ implicit: { alpha: 10, logarithmic: true }, scaleByCount: true }),
  'implicit at alpha 0': () => ({ implicit: { alpha: 0 } }),
  'implicit, a penalty for each dimension': ({ fixed }) => ({ implicit: { alpha: 1 }, penalty: ramp(fixed.rank) }),
};

/** Rows on both sides of the change from the dual to the primal system, and one longer than a panel. */
const lengthsFor = (rank: number): number[] => [1, 2, 3, 5, (rank >> 1) + 1, rank, rank + 133];

function problemOf(rank: number, options: Options, seed = rank): RowProblem {
  const problem = randomProblem({ rank, seed, lengths: lengthsFor(rank) });
  return { ...problem, ...options(problem) };
}

/** Solves, checks that the padding stayed zero, and hands each row to `check`. */
function checkRows(problem: RowProblem, check: (x: number[], system: RowSystem, start: number[]) => void): void {
  const starts = rowsOf(problem.out);
  solveRows(problem);
  const { rank, stride } = problem.out;
  expect(problem.out.view().every((value, at) => at % stride < rank || value === 0)).toBe(true);
  const systemOf = referenceSystems(problem);
  for (const [row, x] of rowsOf(problem.out).entries()) check(x, systemOf(row), starts[row]);
}

function expectNear(x: number[], expected: number[], tolerance: number): void {
  const distance = Math.hypot(...x.map((value, j) => value - expected[j]));
  expect(distance).toBeLessThanOrEqual(tolerance * Math.hypot(...expected) + 1e-6);
}

const expectExact = (x: number[], system: RowSystem): void => expectNear(x, referenceSolve(system), 3e-4);

/** The Karush–Kuhn–Tucker conditions: x ≥ 0, no slope where x > 0, and no way down where x = 0. */
function expectNonnegativeOptimum(x: number[], { left, right }: RowSystem): void {
  const slopes = left.mmul(Matrix.columnVector(x)).sub(right).to1DArray();
  expect(Math.min(...x)).toBeGreaterThanOrEqual(0);
  const worst = Math.max(...slopes.map((slope, j) => (x[j] > 0 ? Math.abs(slope) : -slope)));
  expect(worst).toBeLessThanOrEqual(3e-5 * right.norm() + 1e-9);
}

/** Checks small ranks at random, and a few large ones. */
function forRanks(check: (rank: number, seed: number) => void): void {
  fc.assert(fc.property(fc.integer({ min: 1, max: 40 }), fc.nat(), check), { seed: 5, numRuns: 20 });
  for (const rank of [1, 8, 16, 32, 64, 99]) check(rank, rank);
}

test('a case worked on paper', () => {
  // y = (1, 0) and (1, 1), rated 3 and 5, penalty 1: [[3, 1], [1, 2]] x = (8, 5), so x = (2.2, 1.4).
  const fixed = createFactors(2, 2);
  const out = createFactors(2, 2);
  fixed.write(Float32Array.of(1, 0, 1, 1));
  out.write(Float32Array.of(9, 9, 9, 9));
  const ratings = createSparseRows(Int32Array.of(1, 1), Int32Array.of(0, 1), Float32Array.of(3, 5), 2);
  solveRows({ ratings, fixed, out, penalty: 1 });
  expectNear([...out.read()], [0, 0, 2.2, 1.4], 1e-6);
});

test('every rank from 1 to 200 matches the reference', () => {
  for (let rank = 1; rank <= 200; rank++) {
    const problem = randomProblem({ rank, lengths: [Math.min(rank, 7), 9] });
    // A penalty of 0 on one dimension rules out the dual system.
    const penalty = rank % 3 ? 0.1 : ramp(rank).fill(0, 0, 1);
    checkRows({ ...problem, penalty }, expectExact);
  }
});

test.each([150, 199, 200])('long rows at rank %i', (rank) => {
  checkRows(problemOf(rank, OPTIONS.plain), expectExact);
  checkRows({ ...problemOf(rank, OPTIONS.implicit) }, expectExact);
  checkRows({ ...problemOf(rank, OPTIONS['scaled by count']), nonnegative: true }, expectNonnegativeOptimum);
});

describe.each(Object.entries(OPTIONS))('%s', (_name, options) => {
  test('the exact solve matches the reference', () => {
    forRanks((rank, seed) => checkRows(problemOf(rank, options, seed), expectExact));
  });

  test('two CG steps match the textbook’s', () => {
    forRanks((rank, seed) =>
      checkRows({ ...problemOf(rank, options, seed), cgSteps: 2 }, (x, system, start) => {
        const expected = referenceConjugate(system, start, 2);
        expectNear([1, ...x], [1, ...expected], 2e-3);
      }),
    );
  });

  test('the non-negative solve is optimal', () => {
    forRanks((rank, seed) =>
      checkRows({ ...problemOf(rank, options, seed), nonnegative: true }, expectNonnegativeOptimum),
    );
  });
});

test.each([8, 21, 40])('many short implicit rows, which are solved in the eigenbasis, at rank %i', (rank) => {
  const lengths = [...Array.from({ length: 600 }, (_, row) => 1 + (row % 3)), rank, 2 * rank];
  for (const [name, options] of Object.entries(OPTIONS)) {
    if (!name.startsWith('implicit')) continue;
    const problem = randomProblem({ rank, lengths });
    expect(paysToRotate(problem.ratings as KernelRows, problem.fixed as KernelFactors)).toBe(true);
    checkRows({ ...problem, ...options(problem) }, expectExact);
  }
  // With fewer columns than factors YᵀY is singular.
  checkRows(
    { ...randomProblem({ rank, lengths: lengths.slice(0, -2) }), implicit: { alpha: 40 }, penalty: 1 },
    expectExact,
  );
});

test('CG on long rows, which are solved side by side, matches the textbook’s', () => {
  const shape = { rank: 7, columns: 70_000, lengths: [8192, 30, 9001, 0, 8191] };
  for (const name of ['a penalty for each dimension, and offsets', 'implicit, logarithmic, scaled']) {
    const problem = randomProblem(shape);
    const plan = planLockstep(problem.ratings as KernelRows, problem.fixed as KernelFactors, 1);
    expect([...(plan?.rows ?? [])]).toEqual([2, 0]);
    checkRows({ ...problem, ...OPTIONS[name](problem), cgSteps: 2 }, (x, system, start) => {
      if (system.right.norm() > 0) expectNear(x, referenceConjugate(system, start, 2), 2e-3);
    });
  }
});

test('implicit rows whose ratings are all alike match the reference', () => {
  forRanks((rank, seed) => {
    const likes = randomProblem({ rank, seed, lengths: lengthsFor(rank), value: () => 2 });
    checkRows({ ...likes, implicit: { alpha: 1.5 } }, expectExact);
  });
});

describe.each(Object.entries(OPTIONS).filter(([name]) => !name.includes('each dimension')))(
  'preconditioned CG, %s',
  (_name, options) => {
    const improve = (problem: RowProblem): void => improveRows(problem, transpose(problem.ratings, problem.fixed.rows));
    const scoresOf = ({ fixed, out }: RowProblem): number[][] =>
      new Matrix(rowsOf(out)).mmul(new Matrix(rowsOf(fixed)).transpose()).to2DArray();

    test('keeps the scores of rows that it does not solve, however it turns them', () => {
      forRanks((rank, seed) => {
        const problem = { ...problemOf(rank, options, seed), out: randomFactors(createRandom(seed), 9, rank) };
        const before = scoresOf(problem)[8];
        improve(problem);
        expectNear(scoresOf(problem)[8], before, 1e-4);
      });
    });

    test('settles where the exact solve would leave the rows', () => {
      for (const rank of [1, 6, 21]) {
        const problem = problemOf(rank, options);
        const transposed = transpose(problem.ratings, problem.fixed.rows);
        for (let round = 0; round < 150; round++) {
          improveRows({ ...problem, ratings: transposed, fixed: problem.out, out: problem.fixed }, problem.ratings);
          improveRows(problem, transposed);
        }
        const systemOf = referenceSystems(problem);
        for (const [row, x] of rowsOf(problem.out).entries()) expectNear(x, referenceSolve(systemOf(row)), 0.02);
      }
    });
  },
);

test('many CG steps reach the exact solution and stay there', () => {
  checkRows({ ...problemOf(12, OPTIONS.implicit), cgSteps: 200 }, expectExact);
});

describe('extremes', () => {
  const SOLVERS = [{}, { nonnegative: true }, { cgSteps: 3 }, { improves: true }];

  test.each([0, 1e-30, 1e-9, 1e9, 1e38, 1e300])('a penalty of %d leaves an ALS run finite', (penalty) => {
    for (const extra of SOLVERS.flatMap((solver) => [solver, { ...solver, implicit: { alpha: 40 } }])) {
      const problem = randomProblem({ rank: 21, lengths: [0, 1, 4, 9, 9, 9, 3, 2, 7], columns: 9 });
      const { fixed, out } = problem;
      for (let half = 0; half < 12; half++) {
        const sides = half % 2 ? { fixed: out, out: fixed } : {};
        const solve = 'improves' in extra ? improveRows : solveRows;
        solve({ ...problem, ...extra, ...sides, penalty, scaleByCount: true }, problem.ratings);
      }
      expect([...fixed.read(), ...out.read()].every(Number.isFinite)).toBe(true);
    }
  });

  test('a tiny or an enormous penalty still gives the right answer', () => {
    for (const penalty of [1e-7, 1e9])
      forRanks((rank) =>
        checkRows(
          problemOf(rank, () => ({ penalty })),
          (x, system) => expectNear(x, referenceSolve(system), 5e-3),
        ),
      );
  });

  test('at penalty 0 a short row gets the shortest solution, and any row a solution', () => {
    checkRows({ ...randomProblem({ rank: 12, lengths: [1, 5] }), penalty: 0 }, (x, { left, right }) =>
      expectNear(x, pseudoInverse(left, 1e-9).mmul(right).to1DArray(), 1e-4),
    );
    checkRows({ ...randomProblem({ rank: 12, lengths: [10, 11, 12, 30] }), penalty: 0 }, (x, { left, right }) =>
      expectNear(left.mmul(Matrix.columnVector(x)).to1DArray(), right.to1DArray(), 1e-4),
    );
    forRanks((rank) =>
      checkRows(
        problemOf(rank, () => ({ penalty: 0, nonnegative: true })),
        expectNonnegativeOptimum,
      ),
    );
  });

  test('play counts up to 350,000 at alpha 40 give the right answer', () => {
    for (const rank of [3, 10, 32, 65]) {
      const counts = randomProblem({ rank, lengths: lengthsFor(rank), value: (random) => 350_000 ** random.next() });
      const problem = { ...counts, implicit: { alpha: 40 } };
      checkRows(problem, (x, system) => expectNear(x, referenceSolve(system), 1e-2));
      checkRows({ ...problem, nonnegative: true }, expectNonnegativeOptimum);
    }
  });

  test('matrices that do not fit together, or were destroyed, are refused', () => {
    const problem = randomProblem({ rank: 4, lengths: [5] });
    expect(() => solveRows({ ...problem, fixed: createFactors(2, 4) })).toThrow(/shapes/);
    problem.fixed.destroy();
    expect(() => solveRows(problem)).toThrow(/destroyed/);
  });
});

describe('a prior', () => {
  test('gives the posterior mean', () => {
    forRanks((rank, seed) => {
      const problem = randomProblem({ rank, seed, lengths: [0, ...lengthsFor(rank)] });
      checkRows({ ...problem, prior: priorOf(problem), columnOffsets: ramp(problem.fixed.rows) }, expectExact);
    });
  });

  test.each([0, 3])('draws for rows of %i ratings have the posterior’s mean, covariance and tails', (count) => {
    const [rank, rows] = [5, 40_000];
    const rowOf = Int32Array.from({ length: rows * count }, (_, at) => Math.floor(at / count));
    const columns = rowOf.map((_, at) => at % count);
    const ratings = createSparseRows(rowOf, columns, Float32Array.from(columns), rows);
    const problem = {
      ratings,
      fixed: randomFactors(createRandom(2), 3, rank),
      out: createFactors(rows, rank),
      penalty: 0,
    };
    const prior = priorOf(problem);
    prior.means.write(new Float32Array(rows * rank).fill(0.5));
    const draw = (noiseSeed: number): Matrix => {
      solveRows({ ...problem, prior: { ...prior, noiseSeed } });
      return new Matrix(rowsOf(problem.out));
    };
    const system = referenceSystems({ ...problem, prior })(0);
    const covariance = inverse(system.left);
    const draws = draw(7).subRowVector(referenceSolve(system));
    // Each bound is about four standard errors.
    expect(Math.max(...draws.mean('column').map(Math.abs))).toBeLessThan(0.02);
    expect(draws.transpose().mmul(draws).div(rows).sub(covariance).abs().max()).toBeLessThan(0.025);
    const beyond = draws.getColumn(0).filter((value) => value * value > 1.96 ** 2 * covariance.get(0, 0));
    expect(Math.abs(beyond.length / rows - 0.05)).toBeLessThan(0.0045);
    expect(draw(7).getRow(9)).toEqual(draw(7).getRow(9));
    expect(Math.abs(draw(8).subRowVector(referenceSolve(system)).mul(draws).mean())).toBeLessThan(0.01);
  });
});
