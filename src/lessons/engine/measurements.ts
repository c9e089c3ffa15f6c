import { createCache } from '../../core/cache.ts';
import type { CatalogueItem, Scale } from '../../core/data/dataset.ts';
import type { DatasetStatistics } from '../../core/data/statistics.ts';
import type { DatasetSummary } from '../../core/data/summary.ts';
import type { Job } from '../../core/job.ts';
import type { ErrorDetails } from '../../core/metrics/details.ts';
import type { Interval } from '../../core/metrics/estimate.ts';
import type { MeasureName } from '../../core/metrics/registry.ts';
import type { Scores } from '../../core/metrics/scores.ts';
import type { Recommendation } from '../../core/recommend/list.ts';
import type { Trial } from '../../core/search/trial.ts';
import type { CodeReport } from '../code/report.ts';
import type { Aspect } from '../format/figures.ts';
import type { RunSpec } from '../format/lesson.ts';

/** What the labs draw, for each aspect of a run. */
export interface Drawn {
  data: { summary: DatasetSummary; statistics: Pick<DatasetStatistics, 'values' | 'items'> };
  error: { measure: MeasureName; train: Scores; validation: Scores; test: Scores; warnings: string[] };
  ranking: { scores: Scores };
  testRanking: { scores: Scores };
  raw: { scale: Scale; details: ErrorDetails | null };
  curve: { measure: MeasureName; points: { iteration: number; train: number | null; validation: number | null }[] };
  sweep: { measure: MeasureName; trials: Trial[]; best: Trial; notes: string[] };
  peek: { points: { size: number; promised: number; real: number }[] };
  list: { lists: { user: string; items: (Recommendation & { rescaled: number | null })[] }[] };
  newcomer: {
    offered: CatalogueItem[];
    scale: Scale;
    ways: { name: 'foldIn' | 'retrain'; items: Recommendation[]; seconds: number }[];
  };
  matrix: { users: string[]; items: string[]; cells: (number | null)[][]; start: number[][] };
  loop: { points: { round: number; coverage: number; gini: number; sales: number }[] };
  abTest: Record<'offline' | 'online', Record<'current' | 'challenger', { value: number | null; interval?: Interval }>>;
  code: CodeReport;
}

/** `figures` holds what formulas may name; one that has no meaning on this run is absent or null. */
export type Measurement<A extends Aspect> = Drawn[A] & { figures: Map<string, number | null> };

export type Measure = <A extends Aspect>(aspect: A, run: RunSpec, job?: Job) => Promise<Measurement<A>>;

/** `figuresOf({ test: { rmse: 1 } })` holds "test.rmse". Whatever is not a number is left out. */
export function figuresOf(groups: object, prefix = ''): Map<string, number | null> {
  return new Map(
    Object.entries(groups).flatMap(([name, value]: [string, unknown]): [string, number | null][] => {
      if (typeof value === 'number') return [[prefix + name, value]];
      return typeof value === 'object' && value !== null ? [...figuresOf(value, `${prefix}${name}.`)] : [];
    }),
  );
}

const MEASUREMENTS_KEPT = 2000;

export function remembering(measure: Measure): Measure {
  const cache = createCache<unknown>(MEASUREMENTS_KEPT);
  return <A extends Aspect>(aspect: A, { version, experiment, ratings, code }: RunSpec, job?: Job) =>
    cache([aspect, version, experiment, aspect === 'newcomer' && ratings, code], () =>
      measure(aspect, { version, experiment, ratings, code }, job),
    ) as Promise<Measurement<A>>;
}
