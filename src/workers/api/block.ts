import { transfer } from 'comlink';
import { type PlainRequest, type PlainResult, readPlainBlock } from '../../core/data/read/rows/plain-block.ts';

export const blockApi = {
  read(request: PlainRequest): PlainResult | null {
    const result = readPlainBlock(request);
    if (!result) return null;
    const { users, items, values, times } = result.batch;
    return transfer(
      result,
      [users, items, values, ...(times ? [times] : [])].map(({ buffer }) => buffer as ArrayBuffer),
    );
  },
};
