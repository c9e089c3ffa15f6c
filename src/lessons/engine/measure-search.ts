import { InputError } from '../../core/errors.ts';
import { protocolOf } from '../../core/experiment/experiment.ts';
import type { Job } from '../../core/job.ts';
import { predictRows } from '../../core/metrics/errors.ts';
import { createRandom } from '../../core/random.ts';
import { localEngine } from '../../core/run/local-engine.ts';
import { withSession } from '../../core/run/run.ts';
import { sweep } from '../../core/run/sweep.ts';
import { gridOf } from '../../core/search/space.ts';
import { PEEK_SIZES } from '../format/figures.ts';
import type { RunSpec } from '../format/lesson.ts';
import { type Bench, SAMPLED_USERS } from './bench.ts';
import { figuresOf, type Measurement } from './measurements.ts';

export async function measureSweep(bench: Bench, { experiment }: RunSpec, job: Job): Promise<Measurement<'sweep'>> {
  const dataset = await bench.dataset(experiment, job);
  const protocol = { ...protocolOf(experiment), ...bench.protocol(experiment), sampledUsers: SAMPLED_USERS.sweep };
  const { measure, trials, best, test, notes } = await withSession(dataset, protocol, (session) =>
    sweep(localEngine(session), experiment, { training: true }, job),
  );
  const scored = trials.map((one, at) => [
    at + 1,
    { train: one.training?.[measure], validation: one.validation[measure] },
  ]);
  const figures = figuresOf({
    best: { ...best.params, validation: best.validation[measure], test: test[measure] },
    trial: Object.fromEntries(scored),
  });
  return { measure, trials, best, notes, figures };
}

/** How many small test sets are drawn at each size. */
const DRAWS = 300;

/**
 * What it costs to choose a model on the ratings that it is then judged by. Small test sets are drawn from the held-out
 * rows. On each, the grid's winner promises its error there; its real error is the one on all the other held-out rows.
 */
export async function measurePeeking(bench: Bench, { experiment }: RunSpec, job: Job): Promise<Measurement<'peek'>> {
  const squares: number[][] = [];
  for (const model of gridOf(experiment)) {
    const { set, trained, validation, test } = await bench.fitted({ ...experiment, model }, job);
    const squaresOn = (rows: typeof test): number[] =>
      Array.from(
        predictRows(set, trained.model, rows, experiment.evaluation),
        (value, row) => (value - rows.values[row]) ** 2,
      );
    squares.push([...squaresOn(validation), ...squaresOn(test)].filter((square) => !Number.isNaN(square)));
  }
  const rows = squares[0].length;
  const sizes = PEEK_SIZES.filter((size) => 2 * size <= rows);
  if (sizes.length === 0) throw new InputError('Too few ratings are held out to measure peeking. Use more data.');
  const totals = squares.map((own) => own.reduce((sum, square) => sum + square));
  const random = createRandom(experiment.seed);
  const order = Int32Array.from(squares[0], (_, row) => row);
  let next = rows;
  const draw = (size: number): Int32Array => {
    if (next + size > rows) {
      random.shuffle(order);
      next = 0;
    }
    next += size;
    return order.subarray(next - size, next);
  };
  const points = sizes.map((size) => {
    let [promised, real] = [0, 0];
    for (let round = 0; round < DRAWS; round++) {
      const peeked = draw(size);
      const sums = squares.map((own) => peeked.reduce((sum, row) => sum + own[row], 0));
      const least = Math.min(...sums);
      promised += least / size;
      real += (totals[sums.indexOf(least)] - least) / (rows - size);
    }
    // Squares are averaged before the root, or small sets would look lucky even with one model to choose from.
    return { size, promised: Math.sqrt(promised / DRAWS), real: Math.sqrt(real / DRAWS) };
  });
  return { points, figures: figuresOf({ peek: Object.fromEntries(points.map((point) => [point.size, point])) }) };
}
