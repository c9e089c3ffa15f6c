import { pollRows } from '../../../kernel/index.ts';
import type { PollProblem } from '../../../kernel/neighbours.ts';
import type { SparseRows } from '../../../kernel/types.ts';
import { withRows } from '../item-weights/model.ts';
import { type Sparse, sparseRow, stackRows } from './sparse.ts';

/** The matrices of `PollProblem`, in ordinary memory. `left` has a row for each user. */
export interface Ballot {
  left: Sparse;
  right: Sparse;
  lists?: Sparse;
}

/** The kernel scores about so many pairs at a time. */
const BATCH_SCORES = 1 << 20;

/** Lends `use` a function that gives what the neighbours add to every item, for each of `users` in turn. */
export function withPoll<Result>(
  ballot: Ballot,
  options: Pick<PollProblem, 'columnCount' | 'quorum' | 'epsilon'>,
  users: Int32Array,
  use: (next: () => Float32Array) => Result,
): Result {
  const { columnCount } = options;
  const batchSize = Math.max(16, Math.floor(BATCH_SCORES / columnCount));
  function run(right: SparseRows, lists?: SparseRows): Result {
    let means: Float32Array;
    let query = 0;
    return use(() => {
      const place = query++ % batchSize;
      if (place === 0) {
        const batch = Array.from(users.subarray(query - 1, query - 1 + batchSize), (user) =>
          sparseRow(ballot.left, user),
        );
        means = withRows(stackRows(batch), (left) => pollRows({ ...options, left, right, lists }));
      }
      return means.subarray(place * columnCount, (place + 1) * columnCount);
    });
  }
  return withRows(ballot.right, (right) =>
    ballot.lists ? withRows(ballot.lists, (lists) => run(right, lists)) : run(right),
  );
}
