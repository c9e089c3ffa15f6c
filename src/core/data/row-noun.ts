import { countOf } from '../format.ts';
import type { DatasetSummary } from './summary.ts';

/** What one pair of user and item is called. */
export const rowNoun = ({ feedback }: Pick<DatasetSummary, 'feedback'>): string =>
  feedback === 'explicit' ? 'rating' : 'interaction';

/** "100,004 ratings" */
export const countOfRows = (summary: DatasetSummary): string => countOf(summary.ratings, rowNoun(summary));
