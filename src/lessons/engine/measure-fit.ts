import { clip } from '../../core/data/dataset.ts';
import { describeDataset } from '../../core/data/statistics.ts';
import { summarise } from '../../core/data/summary.ts';
import { checkpoint, type Job } from '../../core/job.ts';
import { isWarm, predictRows } from '../../core/metrics/errors.ts';
import type { PartName } from '../../core/run/session.ts';
import { FLATTERY_WARNING, isCollapsed } from '../../core/run/warnings.ts';
import type { RunSpec } from '../format/lesson.ts';
import type { Bench } from './bench.ts';
import { figuresOf, type Measurement } from './measurements.ts';

export async function measureData(bench: Bench, { experiment }: RunSpec, job: Job): Promise<Measurement<'data'>> {
  const dataset = await bench.dataset(experiment, job);
  const summary = summarise(dataset);
  const { values, users, items } = describeDataset(dataset);
  const tails = {
    medianPerUser: users.median,
    medianPerItem: items.median,
    singleItems: items.singles,
    topTenthShare: items.topTenthShare,
  };
  return {
    summary,
    statistics: { values, items },
    figures: figuresOf({ data: { ...summary, ...summary.scale, ...tails } }),
  };
}

export async function measureError(bench: Bench, { experiment }: RunSpec, job: Job): Promise<Measurement<'error'>> {
  const { session, trained } = await bench.fitted(experiment, job);
  const eachPart = <T>(of: (part: PartName) => T): Record<PartName, T> => ({
    train: of('train'),
    validation: of('validation'),
    test: of('test'),
  });
  const scores = eachPart((part) => session.score(trained.model, part, { ranking: false }).scores);
  const counts = eachPart((part) => session.evaluator(part).rows);
  const measure = session.measureFor([experiment.model.model]);
  const warnings = session
    .warnings({ measure, collapsed: isCollapsed(session.set, trained.model) })
    // It advises another split, which is the author's choice and not the student's.
    .filter((warning) => warning !== FLATTERY_WARNING);
  return { ...scores, measure, warnings, figures: figuresOf({ ...scores, counts }) };
}

export async function measureRanking(
  part: 'validation' | 'test',
  bench: Bench,
  { experiment }: RunSpec,
  job: Job,
): Promise<Measurement<'ranking'>> {
  const { session, trained } = await bench.fitted(experiment, job);
  await checkpoint(job, { label: 'Making everyone’s list' });
  const scores = session.evaluator(part).score(trained.model);
  return { scores, figures: figuresOf({ [part]: scores }) };
}

/** The validation predictions before any clipping, and what each way of bringing them into the scale does. */
export async function measureRaw(bench: Bench, { experiment }: RunSpec, job: Job): Promise<Measurement<'raw'>> {
  const { session, set, trained, validation } = await bench.fitted(experiment, job);
  const { scale } = set;
  const predictions = predictRows(set, trained.model, validation, { cold: experiment.evaluation.cold, clip: false });
  const rows = [...predictions.keys()].filter((row) => !Number.isNaN(predictions[row]));
  const lowest = rows.reduce((least, row) => Math.min(least, predictions[row]), Number.POSITIVE_INFINITY);
  const highest = rows.reduce((most, row) => Math.max(most, predictions[row]), Number.NEGATIVE_INFINITY);
  const rmse = (over: number[], shown: (raw: number) => number): number =>
    Math.sqrt(
      over.reduce((sum, row) => sum + (shown(predictions[row]) - validation.values[row]) ** 2, 0) / over.length,
    );
  const clipped = (raw: number): number => clip(raw, scale);
  const warm = (row: number): boolean => isWarm(set, validation.users[row], validation.items[row]);
  const raw = {
    lowest,
    highest,
    outside: rows.filter((row) => clipped(predictions[row]) !== predictions[row]).length / rows.length,
    rmse: rmse(rows, (value) => value),
    clippedRmse: rmse(rows, clipped),
    rescaledRmse: rmse(rows, (value) => scale.min + ((value - lowest) / (highest - lowest)) * (scale.max - scale.min)),
    warmRmse: rmse(rows.filter(warm), clipped),
    coldRmse: rmse(
      rows.filter((row) => !warm(row)),
      clipped,
    ),
  };
  const details = session.evaluator('validation').details(trained.model);
  return { scale, details, figures: figuresOf({ raw }) };
}

export async function measureCurve(bench: Bench, { experiment }: RunSpec, job: Job): Promise<Measurement<'curve'>> {
  const session = await bench.session(experiment, job);
  const measure = session.measureFor([experiment.model.model]);
  const points = [];
  for await (const step of session.steps(experiment.model, job)) {
    const { objective, seconds: _, ...point } = session.curvePoint(step, measure);
    points.push({ ...point, objective: objective && objective.fit + objective.penalty });
  }
  const curve = Object.fromEntries(points.map((point) => [point.iteration, point]));
  return { measure, points, figures: figuresOf({ curve }) };
}
