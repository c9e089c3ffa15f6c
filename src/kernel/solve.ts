import { fitting, type KernelFactors } from './matrices.ts';
import { gram } from './products.ts';
import { runtime } from './runtime.ts';
import type { RowProblem } from './types.ts';

const LARGEST_FLOAT = 3.4e38;

export function solveRows(problem: RowProblem): void {
  const [ratings, fixed, out] = fitting(problem.ratings, problem.fixed, problem.out);
  const { rank, stride } = fixed;
  const { implicit, prior, nonnegative } = problem;
  const kernel = runtime();
  const { heap } = kernel;
  kernel.borrow((allocate) => {
    const upload = (values: ArrayLike<number>): number => {
      const address = allocate(4 * values.length);
      heap.floats(address, values.length).set(values);
      return address;
    };
    const base = prior?.precision ?? (implicit && gram(fixed));
    const cgSteps = nonnegative || prior ? 0 : (problem.cgSteps ?? 0);
    // The fields of `Problem` in assembly/problem.ts.
    const fields = [
      ratings.address,
      ratings.columnsAddress,
      ratings.valuesAddress,
      fixed.address,
      out.address,
      problem.columnOffsets ? upload(problem.columnOffsets) : 0,
      ...diagonalOf(problem).map(upload),
      base ? upload(padRows(base, rank, stride)) : 0,
      prior ? (prior.means as KernelFactors).address : 0,
      ...[implicit, implicit?.logarithmic, nonnegative].map((flag) => (flag ? 1 : 0)),
      cgSteps,
      prior?.noiseSeed === undefined ? 0 : 1,
      prior?.noiseSeed ?? 0,
    ];
    const address = allocate(4 * (fields.length + 1));
    heap.integers(address, fields.length).set(fields);
    heap.floats(address, fields.length + 1)[fields.length] = implicit?.alpha ?? prior?.weight ?? 1;
    const { rows, longest, entries } = ratings;
    const work = { rows, scratchBytes: kernel.exports.layOut(0, rank, longest), cost: entries * stride * stride };
    kernel.run('solveRows', work, rank, longest, address);
  });
}

/** The penalties that grow with a row's count, and those that do not. The padding gets 1, to keep it solvable. */
function diagonalOf({ penalty, prior, fixed, scaleByCount, unscaledLast }: RowProblem): Float32Array[] {
  const { rank, stride } = fixed;
  const [scaled, constant] = [new Float32Array(stride), new Float32Array(stride).fill(1, rank)];
  for (let j = 0; j < rank && !prior; j++) {
    const part = scaleByCount && !(unscaledLast && j === rank - 1) ? scaled : constant;
    part[j] = Math.min(LARGEST_FLOAT, typeof penalty === 'number' ? penalty : penalty[j]);
  }
  return [scaled, constant];
}

function padRows(square: Float32Array | Float64Array, rank: number, stride: number): Float32Array {
  const padded = new Float32Array(rank * stride);
  for (let i = 0; i < rank; i++) padded.set(square.subarray(i * rank, (i + 1) * rank), i * stride);
  return padded;
}
