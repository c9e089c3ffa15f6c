import { toJson, write } from './output.ts';

/** Prints a long result a block at a time. Nothing is printed before the first block, so an early error leaves nothing. */
export interface BlockWriter<T> {
  add(block: readonly T[]): Promise<void>;
  end(): Promise<void>;
}

export function csvWriter<T>(header: string, rowsOf: (block: readonly T[]) => string): BlockWriter<T> {
  let before = header;
  const add = (block: readonly T[]): Promise<void> => {
    const text = before + rowsOf(block);
    before = '';
    return write(text);
  };
  return { add, end: () => add([]) };
}

export function jsonArrayWriter<T>(fieldsOf: (entry: T) => unknown = (entry) => entry): BlockWriter<T> {
  let before = '[';
  return {
    async add(block) {
      if (block.length === 0) return;
      const text = before + block.map((entry) => toJson(fieldsOf(entry))).join(',\n');
      before = ',\n';
      await write(text);
    },
    end: () => write(before === '[' ? '[]\n' : ']\n'),
  };
}

export async function writeBlocks<T>(
  blocks: AsyncIterable<readonly T[]> | Iterable<readonly T[]>,
  output: BlockWriter<T>,
): Promise<void> {
  for await (const block of blocks) await output.add(block);
  await output.end();
}
