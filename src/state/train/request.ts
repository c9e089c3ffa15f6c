import type { BenchRequest } from '../../workers/api/train.ts';
import { coreCount } from '../../workers/browser/spawn.ts';
import type { LoadedDataset } from '../data/dataset.ts';
import { experimentOf } from '../experiment/experiment.ts';

/** The split that the Train page's settings ask for. */
export function benchRequest({ ref }: LoadedDataset): BenchRequest {
  const { split, evaluation, seed } = experimentOf('train');
  return { data: ref, split, evaluation, seed, threads: coreCount() };
}

/** Equal for requests whose scores can be compared. The measure only chooses among them. */
export const benchKey = ({ data, split, evaluation, seed }: Omit<BenchRequest, 'threads'>): string =>
  JSON.stringify([data.id, split, evaluation.k, evaluation.cold, evaluation.clip, seed]);
