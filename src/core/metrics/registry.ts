import { hit, map, mrr, ndcg, precision, recall } from './accuracy.ts';
import { coverage, gini, novelty } from './coverage.ts';
import { mae, rmse } from './error.ts';
import type { Metric } from './metric.ts';

const METRICS = { rmse, mae, precision, recall, map, ndcg, hit, mrr, coverage, novelty, gini };

export type MeasureName = keyof typeof METRICS;
export const MEASURES: Record<MeasureName, Metric> = METRICS;
export const MEASURE_NAMES = Object.keys(MEASURES) as MeasureName[];

export const needsLists = (measure: MeasureName): boolean => MEASURES[measure].input === 'lists';
