import type { DatasetSummary } from '../core/data/summary.ts';

/** "Rate films", or "Pick products" where there is no scale to rate on. */
export const ratePrompt = ({ feedback, itemKind }: DatasetSummary): string =>
  `${feedback === 'explicit' ? 'Rate' : 'Pick'} ${itemKind}s`;
