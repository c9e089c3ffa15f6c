// Weighted means of the first few votes that each column gets.
import { addProduct, FLOAT, fill, roundUp, sumLanes, VECTOR } from './simd';

/** neighbours.ts writes the fields in this order. */
@unmanaged
class Poll {
  leftOffsets: usize;
  leftColumns: usize;
  leftValues: usize;
  rightOffsets: usize;
  rightColumns: usize;
  rightValues: usize;
  /** The transposed right side, best first, or 0 if the left side is the one that holds the weights. */
  listOffsets: usize;
  listColumns: usize;
  listValues: usize;
  columnCount: usize;
  quorum: u32;
  out: usize;
  epsilon: f32;
}

/** Walking along a list takes this many times less for each entry than spreading does. */
const WALK_SPEED: u64 = 6;

function offsetOf(offsets: usize, row: usize): usize {
  return load<usize>(offsets + row * FLOAT) * FLOAT;
}

/** A column's cell is Σ weight × vote, Σ weight, and the number of votes. It is closed once that reaches the quorum. */
function spread(poll: Poll, row: usize, cells: usize, leftWeighs: bool): void {
  const columns = poll.rightColumns;
  const values = poll.rightValues;
  const quorum = f32x4.splat(<f32>poll.quorum);
  const last = offsetOf(poll.leftOffsets, row + 1);
  for (let own = offsetOf(poll.leftOffsets, row); own < last; own += FLOAT) {
    const other = load<usize>(poll.leftColumns + own);
    const left = load<f32>(poll.leftValues + own);
    const factors = f32x4(left, leftWeighs ? 0 : 1, 0, 0);
    const constants = f32x4(0, leftWeighs ? left : 0, 1, 0);
    const end = offsetOf(poll.rightOffsets, other + 1);
    for (let at = offsetOf(poll.rightOffsets, other); at < end; at += FLOAT) {
      const cell = cells + load<usize>(columns + at) * VECTOR;
      let terms = addProduct(constants, factors, v128.load32_splat(values + at));
      if (leftWeighs) terms = v128.and(terms, f32x4.lt(v128.load32_splat(cell, 8), quorum));
      v128.store(cell, f32x4.add(v128.load(cell), terms));
    }
  }
}

/** Goes down a column's list, four entries at a time, until it has met enough votes. NaN is no vote. */
function walk(poll: Poll, column: usize, votes: usize): f32 {
  const end = offsetOf(poll.listOffsets, column + 1);
  const columns = poll.listColumns;
  const values = poll.listValues;
  let at = offsetOf(poll.listOffsets, column);
  let wanted = <i32>poll.quorum;
  let sums = f32x4.splat(0);
  let weights = sums;
  for (; at + VECTOR <= end; at += VECTOR) {
    let four = v128.load32_zero(votes + load<usize>(columns + at) * FLOAT);
    four = v128.load32_lane(votes + load<usize>(columns + at, 4) * FLOAT, four, 1);
    four = v128.load32_lane(votes + load<usize>(columns + at, 8) * FLOAT, four, 2);
    four = v128.load32_lane(votes + load<usize>(columns + at, 12) * FLOAT, four, 3);
    const isCast = f32x4.eq(four, four);
    const cast = popcnt(i32x4.bitmask(isCast));
    if (cast > wanted) break;
    wanted -= cast;
    sums = addProduct(sums, v128.load(values + at), v128.and(four, isCast));
    weights = f32x4.add(weights, v128.and(v128.load(values + at), isCast));
  }
  let sum = sumLanes(sums);
  let weight = sumLanes(weights);
  for (; at < end && wanted > 0; at += FLOAT) {
    const vote = load<f32>(votes + load<usize>(columns + at) * FLOAT);
    if (!isFinite(vote)) continue;
    wanted--;
    sum += load<f32>(values + at) * vote;
    weight += load<f32>(values + at);
  }
  return sum / (weight + poll.epsilon);
}

/** Lays out a row's votes by column. True if they would reach so many entries that walking all lists is quicker. */
function layOutVotes(poll: Poll, row: usize, votes: usize): bool {
  fill(votes, f32.NaN, roundUp(poll.columnCount * FLOAT));
  let reach: u64 = 0;
  const last = offsetOf(poll.leftOffsets, row + 1);
  for (let own = offsetOf(poll.leftOffsets, row); own < last; own += FLOAT) {
    const column = load<usize>(poll.leftColumns + own);
    store<f32>(votes + column * FLOAT, load<f32>(poll.leftValues + own));
    reach += offsetOf(poll.rightOffsets, column + 1) - offsetOf(poll.rightOffsets, column);
  }
  return (
    reach * WALK_SPEED > offsetOf(poll.listOffsets, poll.columnCount) && reach > <u64>poll.quorum * poll.columnCount
  );
}

export function pollRows(cells: usize, from: usize, to: usize, poll: Poll): void {
  const count = poll.columnCount;
  const votes = cells + count * VECTOR;
  for (let row = from; row < to; row++) {
    const walksAll = poll.listOffsets !== 0 && layOutVotes(poll, row, votes);
    fill(cells, 0, count * VECTOR);
    if (!poll.listOffsets) inline.always(spread(poll, row, cells, true));
    else if (!walksAll) inline.always(spread(poll, row, cells, false));
    for (let column: usize = 0, cell = cells; column < count; column++, cell += VECTOR) {
      const walks = walksAll || load<f32>(cell, 8) > <f32>poll.quorum;
      const mean = walks ? walk(poll, column, votes) : load<f32>(cell) / (load<f32>(cell, 4) + poll.epsilon);
      store<f32>(poll.out + (row * count + column) * FLOAT, mean);
    }
  }
}
