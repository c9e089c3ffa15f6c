import { sparkNumbers } from '../../data/ids.ts';
import { murmur3 } from '../../murmur.ts';
import type { Dense } from '../model.ts';
import type { TrainingSet } from '../training-set.ts';

const BLOCKS = 10;
const HASH_SEED = 0x3c074a61;
const GOLDEN = 0x9e3775cd9e3775cdn;

function bigEndian(value: bigint): DataView {
  const bytes = new DataView(new ArrayBuffer(8));
  bytes.setBigUint64(0, value);
  return bytes;
}

/** Scala's `byteswap64`. */
const mix = (value: bigint): bigint => bigEndian(value * GOLDEN).getBigUint64(0, true) * GOLDEN;

/** Spark's `XORShiftRandom`, with its 64-bit state in two halves because BigInt is slow. */
class XorShiftRandom {
  /** The low half, then the high. Fields would box any number beyond 31 bits. */
  private readonly state = new Int32Array(2);
  /** The second number of the last pair, or NaN once it is used. */
  private readonly spare = Float64Array.of(Number.NaN);

  constructor(seed: bigint) {
    const bytes = new Uint8Array(bigEndian(seed).buffer);
    const low = murmur3(bytes, HASH_SEED);
    this.state.set([low, murmur3(bytes, low)]);
  }

  /** x ^= x << 21; x ^= x >>> 35; x ^= x << 4; then its low half. */
  private next(): number {
    const { state } = this;
    const high = state[1] ^ ((state[1] << 21) | (state[0] >>> 11));
    const low = state[0] ^ (state[0] << 21) ^ (high >>> 3);
    state[1] = high ^ ((high << 4) | (low >>> 28));
    state[0] = low ^ (low << 4);
    return state[0];
  }

  long(): bigint {
    return (BigInt(this.next()) << 32n) + BigInt(this.next());
  }

  private double(): number {
    return ((this.next() & 0x3ffffff) * 2 ** 27 + (this.next() & 0x7ffffff)) / 2 ** 53;
  }

  /** Fills a stretch of `values` by the polar method, as in `java.util.Random`. */
  fillGaussian(values: Float32Array, start: number, end: number): void {
    let at = start;
    if (!Number.isNaN(this.spare[0])) values[at++] = this.spare[0];
    this.spare[0] = Number.NaN;
    while (at < end) {
      const first = 2 * this.double() - 1;
      const second = 2 * this.double() - 1;
      const square = first * first + second * second;
      if (square >= 1 || square === 0) continue;
      const multiplier = Math.sqrt((-2 * Math.log(square)) / square);
      values[at++] = first * multiplier;
      if (at < end) values[at++] = second * multiplier;
      else this.spare[0] = second * multiplier;
    }
  }
}

/** The users' starting factors in Spark: unit Gaussian vectors, drawn in id order from one generator for each block. */
export function sparkStart({ data, userCounts }: TrainingSet, rank: number, seed: number): Dense {
  const userSeed = new XorShiftRandom(BigInt(seed)).long();
  const blocks = Array.from({ length: BLOCKS }, (_, block) => new XorShiftRandom(mix(userSeed ^ BigInt(block))));
  const values = new Float32Array(userCounts.length * rank);
  sparkNumbers(data.userIds).forEach((id, user) => {
    if (userCounts[user] === 0) return;
    const random = blocks[((id % BLOCKS) + BLOCKS) % BLOCKS];
    const start = user * rank;
    random.fillGaussian(values, start, start + rank);
    let squares = 0;
    for (let at = start; at < start + rank; at++) squares += values[at] * values[at];
    const scale = Math.fround(1 / Math.fround(Math.sqrt(squares)));
    for (let at = start; at < start + rank; at++) values[at] *= scale;
  });
  return { values, rank };
}
