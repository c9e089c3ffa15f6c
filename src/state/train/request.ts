import type { SessionRequest } from '../../workers/api/session.ts';
import { coreCount } from '../../workers/browser/spawn.ts';
import type { LoadedDataset } from '../data/dataset.ts';
import { protocolOn } from '../data/protocol.ts';
import { experimentOf } from '../experiment/experiment.ts';

/** The split that the Train page's settings ask for. */
export function sessionRequest(dataset: LoadedDataset): SessionRequest {
  return { data: dataset.ref, protocol: protocolOn(dataset, experimentOf('train')), threads: coreCount() };
}

/** Equal for requests whose scores can be compared. The measure only chooses among them. */
export const sessionKey = ({ data, protocol: { split, evaluation, seed } }: Omit<SessionRequest, 'threads'>): string =>
  JSON.stringify([
    data.id,
    split,
    evaluation.k,
    evaluation.cold,
    evaluation.clip,
    seed,
    ...(evaluation.seen ? [evaluation.seen] : []),
    ...(evaluation.listUsers ? [evaluation.listUsers] : []),
  ]);
