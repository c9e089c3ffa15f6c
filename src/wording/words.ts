import type { DatasetSummary } from '../core/data/summary.ts';
import { countOf } from '../core/format.ts';

/** What one pair of user and item is called. */
export const rowNoun = ({ feedback }: Pick<DatasetSummary, 'feedback'>): string =>
  feedback === 'explicit' ? 'rating' : 'interaction';

/** "100,004 ratings" */
export const countOfRows = (summary: DatasetSummary): string => countOf(summary.ratings, rowNoun(summary));

/** "Rate films", or "Pick products" where there is no scale to rate on. */
export const ratePrompt = ({ feedback, itemKind }: DatasetSummary): string =>
  `${feedback === 'explicit' ? 'Rate' : 'Pick'} ${itemKind}s`;
