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
  private low: number;
  private high: number;
  private spare: number | undefined;

  constructor(seed: bigint) {
    const bytes = new Uint8Array(bigEndian(seed).buffer);
    this.low = murmur3(bytes, HASH_SEED);
    this.high = murmur3(bytes, this.low);
  }

  /** x ^= x << 21; x ^= x >>> 35; x ^= x << 4; then its low half. */
  private next(): number {
    this.high ^= (this.high << 21) | (this.low >>> 11);
    this.low ^= this.low << 21;
    this.low ^= this.high >>> 3;
    this.high ^= (this.high << 4) | (this.low >>> 28);
    this.low ^= this.low << 4;
    return this.low;
  }

  long(): bigint {
    return (BigInt(this.next()) << 32n) + BigInt(this.next());
  }

  private double(): number {
    return ((this.next() & 0x3ffffff) * 2 ** 27 + (this.next() & 0x7ffffff)) / 2 ** 53;
  }

  /** The polar method, as in `java.util.Random`. */
  gaussian(): number {
    const { spare } = this;
    this.spare = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const first = 2 * this.double() - 1;
      const second = 2 * this.double() - 1;
      const square = first * first + second * second;
      if (square >= 1 || square === 0) continue;
      const multiplier = Math.sqrt((-2 * Math.log(square)) / square);
      this.spare = second * multiplier;
      return first * multiplier;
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
    let squares = 0;
    for (let at = start; at < start + rank; at++) {
      values[at] = random.gaussian();
      squares += values[at] * values[at];
    }
    const scale = Math.fround(1 / Math.fround(Math.sqrt(squares)));
    for (let at = start; at < start + rank; at++) values[at] *= scale;
  });
  return { values, rank };
}
