import type { Estimate } from './estimate.ts';

interface Described {
  label: string;
  help: string;
  better: 'low' | 'high';
  /** The most that it can be, which bounds its interval. */
  max?: number;
}

/** A mean over the held-out rows. */
export interface PairMetric extends Described {
  input: 'pairs';
  /** The sum of one user's losses, given their first `count` errors. */
  compute(errors: Float64Array, count: number): number;
  /** From the mean loss to the score. */
  finish?(mean: Estimate): Estimate;
}

/** One user's list, held against the items that are relevant to them. */
export interface JudgedList {
  /** The places, from 0, that hold a relevant item. */
  hits: readonly number[];
  /** How many items are relevant; never 0. */
  relevant: number;
  k: number;
}

/** A judged list with what it holds. */
export interface FullList extends JudgedList {
  items: ArrayLike<number>;
  /** The share of the training users who have an item; never 0. */
  shareOf(item: number): number;
}

/** A mean over the users who have a relevant item. */
export interface ListMetric<List = JudgedList> extends Described {
  input: 'lists';
  /** NaN leaves the user out. */
  compute(list: List): number;
}

/** For each item that a list may hold, how many lists hold it and how many training ratings it has. */
export interface Exposure {
  timesListed: Int32Array;
  itemCounts: Int32Array;
}

/** A measure of all the lists together. It has no interval. */
export interface CatalogueMetric extends Described {
  input: 'lists';
  overall(exposure: Exposure): number;
}

export type Metric = PairMetric | ListMetric<FullList> | CatalogueMetric;
