import { map, ndcg, precision, recall } from './accuracy.ts';
import { coverage } from './coverage.ts';
import { mae, rmse } from './error.ts';
import type { Metric } from './metric.ts';

const METRICS = { rmse, mae, precision, recall, map, ndcg, coverage };

export type MeasureName = keyof typeof METRICS;
export const MEASURES: Record<MeasureName, Metric> = METRICS;
export const MEASURE_NAMES = Object.keys(MEASURES) as MeasureName[];

export const needsLists = (measure: MeasureName): boolean => MEASURES[measure].input === 'lists';
