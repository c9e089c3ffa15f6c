// Top-N lists: four users against eight items at a time. Items come longest first, so that a list is complete as
// soon as no item left is long enough to reach it (u · v ≤ |u| |v|).
import { addProduct, FLOAT, VECTOR } from './simd';

/** top.ts writes the fields in this order. */
@unmanaged
class Search {
  rank: usize;
  n: usize;
  userCount: usize;
  /** Blocks of four users, dimension by dimension. */
  users: usize;
  userLengths: usize;
  seenOffsets: usize;
  seenItems: usize;
  itemCount: usize;
  /** Blocks of eight items, dimension by dimension. */
  items: usize;
  /** Which item stands in each place. */
  order: usize;
  /** For each block of items, a bound on the length of any item from there on. */
  reach: usize;
  listItems: usize;
  listScores: usize;
  listLengths: usize;
}

function isWorse(score: f32, item: i32, otherScore: f32, otherItem: i32): bool {
  return score < otherScore || (score === otherScore && item > otherItem);
}

/** Puts an entry in the place of the root of a heap whose worst entry is on top. */
export function sink(scores: usize, items: usize, size: usize, score: f32, item: i32): void {
  let at: usize = 0;
  for (let child = FLOAT; child < size; child = 2 * at + FLOAT) {
    const hasSibling = child + FLOAT < size;
    const left = load<f32>(scores + child);
    if (
      hasSibling &&
      isWorse(load<f32>(scores + child, 4), load<i32>(items + child, 4), left, load<i32>(items + child))
    ) {
      child += FLOAT;
    }
    if (!isWorse(load<f32>(scores + child), load<i32>(items + child), score, item)) break;
    store<f32>(scores + at, load<f32>(scores + child));
    store<i32>(items + at, load<i32>(items + child));
    at = child;
  }
  store<f32>(scores + at, score);
  store<i32>(items + at, item);
}

// The scratch memory: each user's lowest listed score, a tile of 8 × 4 scores, then a byte of seen bits for each item.
const TILE: usize = 16;
const MARKS: usize = TILE + 8 * VECTOR;
const NOBODY = i32.MAX_VALUE;

function markSeen(search: Search, scratch: usize, user: usize, bit: i32): void {
  const end = search.seenItems + load<usize>(search.seenOffsets + user * FLOAT, 4) * FLOAT;
  for (let at = search.seenItems + load<usize>(search.seenOffsets + user * FLOAT) * FLOAT; at < end; at += FLOAT) {
    const mark = scratch + MARKS + load<usize>(at);
    store<u8>(mark, bit ? <i32>load<u8>(mark) | bit : 0);
  }
}

/** Offers the scores of the tile to the lists of the four users from `first` on. */
function offerTile(search: Search, scratch: usize, first: usize, place: usize): void {
  const size = search.n * FLOAT;
  for (let k: usize = 0; k < min<usize>(8, search.itemCount - place); k++) {
    const item = load<i32>(search.order + (place + k) * FLOAT);
    const tile = scratch + TILE + k * VECTOR;
    let lanes = i32x4.bitmask(f32x4.ge(v128.load(tile), v128.load(scratch))) & ~load<u8>(scratch + MARKS + item);
    for (; lanes; lanes &= lanes - 1) {
      const lane = <usize>ctz(lanes);
      const scores = search.listScores + (first + lane) * size;
      const items = search.listItems + (first + lane) * size;
      const score = load<f32>(tile + lane * FLOAT);
      if (!isWorse(load<f32>(scores), load<i32>(items), score, item)) continue;
      sink(scores, items, size, score, item);
      store<f32>(scratch + lane * FLOAT, load<f32>(scores));
    }
  }
}

/** Scores a tile, and says whether any of it reaches a list. */
function scoreTile(scratch: usize, users: usize, items: usize, rank: usize): bool {
  let sum0 = f32x4.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  let sum4 = sum0;
  let sum5 = sum0;
  let sum6 = sum0;
  let sum7 = sum0;
  for (const end = users + rank * VECTOR; users !== end; users += VECTOR, items += 2 * VECTOR) {
    const four = v128.load(users);
    sum0 = addProduct(sum0, four, v128.load32_splat(items));
    sum1 = addProduct(sum1, four, v128.load32_splat(items, 4));
    sum2 = addProduct(sum2, four, v128.load32_splat(items, 8));
    sum3 = addProduct(sum3, four, v128.load32_splat(items, 12));
    sum4 = addProduct(sum4, four, v128.load32_splat(items, 16));
    sum5 = addProduct(sum5, four, v128.load32_splat(items, 20));
    sum6 = addProduct(sum6, four, v128.load32_splat(items, 24));
    sum7 = addProduct(sum7, four, v128.load32_splat(items, 28));
  }
  v128.store(scratch, sum0, TILE);
  v128.store(scratch, sum1, TILE + 16);
  v128.store(scratch, sum2, TILE + 32);
  v128.store(scratch, sum3, TILE + 48);
  v128.store(scratch, sum4, TILE + 64);
  v128.store(scratch, sum5, TILE + 80);
  v128.store(scratch, sum6, TILE + 96);
  v128.store(scratch, sum7, TILE + 112);
  const low = f32x4.pmax(f32x4.pmax(sum0, sum1), f32x4.pmax(sum2, sum3));
  const high = f32x4.pmax(f32x4.pmax(sum4, sum5), f32x4.pmax(sum6, sum7));
  return !i32x4.all_true(f32x4.lt(f32x4.pmax(low, high), v128.load(scratch)));
}

function openList(search: Search, user: usize): void {
  for (let at = user * search.n * FLOAT, end = at + search.n * FLOAT; at < end; at += FLOAT) {
    store<f32>(search.listScores + at, -Infinity);
    store<i32>(search.listItems + at, NOBODY);
  }
}

/** Sorts the heap, best first, and clears the places that stayed empty. */
function closeList(search: Search, user: usize): void {
  const scores = search.listScores + user * search.n * FLOAT;
  const items = search.listItems + user * search.n * FLOAT;
  let length = 0;
  for (let last = search.n * FLOAT; last > 0; ) {
    last -= FLOAT;
    const score = load<f32>(scores);
    const item = load<i32>(items);
    sink(scores, items, last, load<f32>(scores + last), load<i32>(items + last));
    store<f32>(scores + last, item === NOBODY ? 0 : score);
    store<i32>(items + last, item === NOBODY ? 0 : item);
    length += <i32>(item !== NOBODY);
  }
  store<i32>(search.listLengths + user * FLOAT, length);
}

function listBlock(search: Search, scratch: usize, first: usize): void {
  const rank = search.rank;
  const end = min(first + 4, search.userCount);
  v128.store(scratch, f32x4.splat(NaN));
  for (let user = first; user < end; user++) {
    openList(search, user);
    markSeen(search, scratch, user, 1 << (<i32>(user - first)));
    store<f32>(scratch + (user - first) * FLOAT, -Infinity);
  }
  const lengths = v128.load(search.userLengths + first * FLOAT);
  for (let place: usize = 0; place < search.itemCount; place += 8) {
    const bound = f32x4.mul(lengths, v128.load32_splat(search.reach + (place / 8) * FLOAT));
    if (!v128.any_true(f32x4.ge(bound, v128.load(scratch)))) break;
    if (scoreTile(scratch, search.users + first * rank * FLOAT, search.items + place * rank * FLOAT, rank)) {
      offerTile(search, scratch, first, place);
    }
  }
  for (let user = first; user < end; user++) {
    closeList(search, user);
    markSeen(search, scratch, user, 0);
  }
}

export function topBytes(catalogue: usize): usize {
  return MARKS + catalogue;
}

export function topLists(scratch: usize, from: usize, to: usize, catalogue: usize, search: Search): void {
  memory.fill(scratch + MARKS, 0, catalogue);
  for (let block = from; block < to; block++) listBlock(search, scratch, block * 4);
}
