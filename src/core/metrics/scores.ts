import type { MeasureName } from '../experiment/experiment.ts';

export type Interval = [low: number, high: number];

/** A model's scores on one part. A measure is null where it has no meaning, or was not asked for. */
export interface Scores extends Record<MeasureName, number | null> {
  /** Rows whose user or item has no training rating. */
  cold: number;
  /** The share of the catalogue that appears in anyone's list. */
  coverage: number | null;
  /** The mean number of training ratings of a listed item. */
  popularity: number | null;
  /** 95% intervals. */
  intervals: Partial<Record<MeasureName, Interval>>;
}

export const MEASURES: Record<MeasureName, { label: string; help: string; ranking: boolean }> = {
  rmse: { label: 'RMSE', help: 'The root of the mean squared error. Lower is better.', ranking: false },
  mae: { label: 'MAE', help: 'The mean size of the error. Lower is better.', ranking: false },
  precision: { label: 'Precision', help: 'The share of a list that is relevant. Higher is better.', ranking: true },
  recall: {
    label: 'Recall',
    help: 'The share of the relevant items that a list finds. Higher is better.',
    ranking: true,
  },
  map: { label: 'MAP', help: 'Mean average precision: hits count more near the top. Higher is better.', ranking: true },
  ndcg: {
    label: 'nDCG',
    help: 'Hits, discounted by position, against a perfect list. Higher is better.',
    ranking: true,
  },
};
