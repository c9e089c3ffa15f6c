// The plain ways of doing the lab's work in a browser, and the arithmetic that it cannot avoid.
import Papa from 'papaparse';
import { denseOf } from '../../src/core/models/dense.ts';
import { factorisationOf, factorState } from '../../src/core/models/factors/factor-model.ts';
import { sparkStart } from '../../src/core/models/factors/spark-start.ts';
import type { Model } from '../../src/core/models/model.ts';
import { familyOf } from '../../src/core/models/train.ts';
import type { TrainingSet } from '../../src/core/models/training-set.ts';
import { createFactors } from '../../src/kernel/index.ts';
import { referenceSolve, referenceSystems } from '../../src/kernel/reference.ts';
import type { Factors, SparseRows } from '../../src/kernel/types.ts';
import { type Fit, SEED, settingsOf } from '../task.ts';

/** Streams four columns of numbers into typed arrays, and does nothing else with them. Resolves to the row count. */
export function readWithPapa(file: File): Promise<number> {
  const room = Math.ceil(file.size / 16);
  const columns = [new Int32Array(room), new Int32Array(room), new Float32Array(room), new Uint32Array(room)];
  const [users, items, values, times] = columns;
  let count = 0;
  return new Promise((resolve, reject) =>
    Papa.parse<string[]>(file, {
      delimiter: ',',
      newline: '\n',
      chunkSize: 1 << 20,
      chunk({ data }) {
        for (const row of data) {
          const user = Number(row[0]);
          if (!user) continue;
          users[count] = user;
          items[count] = Number(row[1]);
          values[count] = Number(row[2]);
          times[count++] = Number(row[3]);
        }
      },
      complete: () => resolve(count),
      error: reject,
    }),
  );
}

/** Explicit ALS from the same start, with every row solved by ml-matrix. */
export async function iterateWithReference(set: TrainingSet, fit: Fit): Promise<Model> {
  const [users, items] = [set.byUser, set.byItem].map(({ rows }) => createFactors(rows, fit.rank));
  users.write(sparkStart(set, fit.rank, SEED).values);
  const solve = (ratings: SparseRows, counts: Int32Array, fixed: Factors, out: Factors): void => {
    const systemOf = referenceSystems({ ratings, fixed, out, penalty: fit.penalty, scaleByCount: true });
    counts.forEach((count, row) => {
      if (count > 0) out.view().set(referenceSolve(systemOf(row)), row * out.stride);
    });
  };
  for (let iteration = 0; iteration < fit.iterations; iteration++) {
    solve(set.byItem, set.itemCounts, users, items);
    solve(set.byUser, set.userCounts, items, users);
  }
  const settings = settingsOf(fit);
  return (await familyOf(settings)).restore(
    settings,
    factorState(factorisationOf(set, denseOf(users), denseOf(items))),
    set,
  );
}

/**
 * The multiplications that one exact explicit iteration needs, each with an addition: a triangle of the smaller of a
 * row's two systems, its Cholesky factor, two substitutions and a pass over the neighbours. Padding is not counted.
 */
export function multiplicationsOf({ userCounts, itemCounts }: TrainingSet, rank: number): number {
  return [...userCounts, ...itemCounts].reduce((sum, count) => {
    const [side, depth] = [Math.min(count, rank), Math.max(count, rank)];
    return sum + (depth * side * (side + 1)) / 2 + side ** 3 / 6 + side ** 2 + count * rank;
  }, 0);
}
