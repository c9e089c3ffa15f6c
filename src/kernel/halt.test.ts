import { expect, test } from 'vitest';
import { randomProblem } from '../testing/row-problems.ts';
import { haltWhenRaised } from './halt.ts';
import { solveRows } from './index.ts';

test('the kernel does no more work once its thread is being ended', () => {
  const flag = new Int32Array(new SharedArrayBuffer(4));
  haltWhenRaised(flag);
  const problem = randomProblem({ rank: 3, lengths: [4, 5] });
  const start = problem.out.read();
  flag[0] = 1;
  expect(() => solveRows(problem)).toThrow(expect.objectContaining({ name: 'AbortError' }));
  expect(problem.out.read()).toEqual(start);
  flag[0] = 0;
  solveRows(problem);
  expect(problem.out.read()).not.toEqual(start);
});
