import { runtime, type ScratchAllocator } from './runtime.ts';
import type { Dense, SeenItems, TopLists } from './types.ts';

const USER_BLOCK = 4;
const ITEM_BLOCK = 8;
/** Rounding can lift a float32 dot product a little above the product of the lengths. */
const SLACK = 1.001;
/** Users are copied into the kernel's memory this many at a time. */
const BATCH = 16_384;

export function topN(
  userFactors: Dense,
  itemFactors: Dense,
  users: Int32Array,
  n: number,
  seen: SeenItems,
  allowed?: Uint8Array,
): TopLists {
  const lists = {
    n,
    items: new Int32Array(users.length * n),
    scores: new Float32Array(users.length * n),
    lengths: new Int32Array(users.length),
  };
  if (n === 0 || users.length === 0) return lists;
  const kernel = runtime();
  const { heap } = kernel;
  const { rank } = itemFactors;
  const catalogue = itemFactors.values.length / rank;
  kernel.borrow((itemLender) => {
    const itemFields = uploadItems(itemFactors, allowed, itemLender);
    for (let first = 0; first < users.length; first += BATCH) {
      const batch = users.subarray(first, first + BATCH);
      kernel.borrow((lender) => {
        const size = batch.length * n;
        const [items, scores, lengths] = [size, size, batch.length].map((length) => lender.allocate(4 * length));
        // The fields of `Search` in assembly/top.ts.
        const fields = [
          rank,
          n,
          ...uploadUsers(userFactors, batch, seen, lender),
          ...itemFields,
          items,
          scores,
          lengths,
        ];
        const rows = Math.ceil(batch.length / USER_BLOCK);
        const work = { rows, scratchBytes: kernel.exports.topBytes(catalogue), cost: batch.length * catalogue * rank };
        kernel.run('topLists', work, catalogue, lender.upload(Int32Array.from(fields)));
        lists.items.set(heap.integers(items, size), first * n);
        lists.scores.set(heap.floats(scores, size), first * n);
        lists.lengths.set(heap.integers(lengths, batch.length), first);
      });
    }
  });
  return lists;
}

function lengthOf({ values, rank }: Dense, row: number): number {
  let sum = 0;
  for (let at = row * rank; at < (row + 1) * rank; at++) sum += values[at] * values[at];
  return Math.sqrt(sum) || 0;
}

/** Copies the rows in blocks, each block dimension by dimension. */
function uploadBlocks({ values, rank }: Dense, rows: Int32Array, block: number, lender: ScratchAllocator): number {
  const length = Math.ceil(rows.length / block) * block * rank;
  const address = lender.allocate(4 * length);
  const packed = runtime().heap.floats(address, length);
  for (let place = 0; place < rows.length; place++) {
    const lane = place % block;
    const from = rows[place] * rank;
    const to = (place - lane) * rank + lane;
    for (let j = 0; j < rank; j++) packed[to + j * block] = values[from + j];
  }
  return address;
}

function uploadUsers(factors: Dense, users: Int32Array, seen: SeenItems, lender: ScratchAllocator): number[] {
  const lengths = new Float32Array(users.length);
  const offsets = new Int32Array(users.length + 1);
  for (let q = 0; q < users.length; q++) {
    lengths[q] = lengthOf(factors, users[q]);
    offsets[q + 1] = offsets[q] + (seen.offsets[users[q] + 1] - seen.offsets[users[q]] || 0);
  }
  const seenAt = lender.allocate(4 * offsets[users.length]);
  const items = runtime().heap.integers(seenAt, offsets[users.length]);
  // Consecutive users' items lie together, and are copied together.
  for (let q = 0, end = 1; q < users.length; q = end++) {
    while (end < users.length && users[end] === users[end - 1] + 1) end++;
    const from = seen.offsets[users[q]] ?? 0;
    items.set(seen.items.subarray(from, from + offsets[end] - offsets[q]), offsets[q]);
  }
  const blocks = uploadBlocks(factors, users, USER_BLOCK, lender);
  return [users.length, blocks, lender.upload(lengths), lender.upload(offsets), seenAt];
}

function uploadItems(factors: Dense, allowed: Uint8Array | undefined, lender: ScratchAllocator): number[] {
  const lengths = new Float32Array(factors.values.length / factors.rank);
  for (let item = 0; item < lengths.length; item++) lengths[item] = lengthOf(factors, item);
  const order = roughlyLongestFirst(lengths, allowed);
  const reach = new Float32Array(Math.ceil(order.length / ITEM_BLOCK));
  for (let place = order.length - 1, longest = 0; place >= 0; place--) {
    longest = Math.max(longest, lengths[order[place]]);
    reach[Math.floor(place / ITEM_BLOCK)] = longest * SLACK;
  }
  const blocks = uploadBlocks(factors, order, ITEM_BLOCK, lender);
  return [order.length, blocks, lender.upload(order), lender.upload(reach)];
}

/** A counting sort on the leading bits of the lengths, which orders them to within 3%. */
function roughlyLongestFirst(lengths: Float32Array, allowed?: Uint8Array): Int32Array {
  const buckets = 1 << 13;
  const keys = new Int32Array(lengths.buffer).map((bits) => buckets - 1 - (bits >> 18));
  const starts = new Int32Array(buckets + 1);
  for (let item = 0; item < keys.length; item++) if (!allowed || allowed[item]) starts[keys[item] + 1]++;
  for (let key = 0; key < buckets; key++) starts[key + 1] += starts[key];
  const order = new Int32Array(starts[buckets]);
  for (let item = 0; item < keys.length; item++) if (!allowed || allowed[item]) order[starts[keys[item]]++] = item;
  return order;
}
