import { closeSync, openSync, writeSync } from 'node:fs';
import { createRandom, type Random } from '../src/core/random.ts';

export interface Shape {
  ratings: number;
  users: number;
  items: number;
  /** Each user has at least so many ratings: 20 unless stated. */
  fewest?: number;
  /** Popularity falls with an item's place to this power: 1.7 unless stated. */
  steepness?: number;
}

const RANK = 8;
const GENRES = 24;
const FEWEST_RATINGS = 20;
/** So many of a user's choices come from their own two genres, which gives implicit models something to find. */
const LOYALTY = 0.6;
const DRAWS = 1 << 22;

/**
 * Writes ratings in MovieLens's layout. Users' counts are log-normal and items' popularity falls as a power law.
 * A rating is two biases, a product of rank 8 and noise, rounded to half stars.
 */
export function writeRatings(path: string, shape: Shape): void {
  const random = createRandom(shape.ratings);
  const choose = itemChooser(shape, random);
  const normal = (length: number, deviation: number): Float32Array =>
    new Float32Array(length).map(() => deviation * random.gaussian());
  const [itemFactors, itemBiases] = [normal(shape.items * RANK, 0.42), normal(shape.items, 0.4)];
  const noise = normal(1 << 16, 0.75);
  const file = new NumberWriter(path, 'userId,movieId,rating,timestamp\n');
  userCounts(shape, random).forEach((count, user) => {
    const [scorer, bias] = [normal(RANK, 0.42), 3.5 + 0.4 * random.gaussian()];
    const joined = 900_000_000 + random.below(700_000_000);
    for (const item of choose(count)) {
      let stars = bias + itemBiases[item] + noise[random.below(noise.length)];
      for (let k = 0; k < RANK; k++) stars += scorer[k] * itemFactors[item * RANK + k];
      const halves = Math.min(10, Math.max(1, Math.round(2 * stars)));
      file.write(user + 1, ',');
      file.write(item + 1, ',');
      file.write(halves >> 1, '.');
      file.write(5 * (halves & 1), ',');
      file.write(joined + random.below(50_000_000), '\n');
    }
  });
  file.close();
}

/** A log in which one user, as a shop's "guest" may, has half of the rows and every item. The rest have 20 items each. */
export function writeLopsided(path: string, rows: number): void {
  const random = createRandom(rows);
  const items = rows / 2;
  const file = new NumberWriter(path, 'user,item\n');
  for (let row = 0; row < rows; row++) {
    file.write(row < items ? 1 : 2 + Math.floor((row - items) / FEWEST_RATINGS), ',');
    file.write(1 + (row < items ? row : random.below(items)), '\n');
  }
  file.close();
}

function userCounts({ ratings, users, items, fewest = FEWEST_RATINGS }: Shape, random: Random): Int32Array {
  const weights = Float64Array.from({ length: users }, () => Math.exp(1.25 * random.gaussian()));
  const scale = (ratings - fewest * users) / weights.reduce((sum, weight) => sum + weight);
  const most = Math.floor(items / 3);
  const counts = Int32Array.from(weights, (weight) => Math.min(most, fewest + Math.floor(weight * scale)));
  let missing = ratings - counts.reduce((sum, count) => sum + count);
  for (let user = 0; missing > 0; user = (user + 1) % users, missing--) counts[user]++;
  return counts;
}

/** Returns a function that picks so many distinct items for a new user, in ascending order. */
function itemChooser({ items, steepness = 1.7 }: Shape, random: Random): (count: number) => Int32Array {
  const weights = Float64Array.from({ length: items }, (_, place) => (place + 250) ** -steepness);
  const total = weights.reduce((sum, weight) => sum + weight);
  // Each place in the order of popularity fills its share of this table, so a draw is one look-up.
  const places = new Int32Array(DRAWS);
  for (let place = 0, reached = 0; place < items; place++) {
    const from = Math.round((reached / total) * DRAWS);
    reached += weights[place];
    places.fill(place, from, Math.round((reached / total) * DRAWS));
  }
  const itemAt = random.shuffle(Int32Array.from(weights, (_, place) => place));
  const taken = new Uint8Array(items);
  return (count) => {
    const genres = [random.below(GENRES), random.below(GENRES)];
    const chosen = new Int32Array(count);
    for (let found = 0; found < count; ) {
      let place = places[random.below(DRAWS)];
      if (random.next() < LOYALTY) place += genres[found & 1] - (place % GENRES);
      if (place >= items || taken[itemAt[place]]) continue;
      chosen[found++] = itemAt[place];
      taken[itemAt[place]] = 1;
    }
    for (const item of chosen) taken[item] = 0;
    return chosen.sort();
  };
}

/** Writes digits straight into bytes: strings would take minutes for 100 million rows. */
class NumberWriter {
  readonly #file: number;
  readonly #bytes = new Uint8Array(1 << 22);
  #length = 0;

  constructor(path: string, header: string) {
    this.#file = openSync(path, 'w');
    writeSync(this.#file, header);
  }

  write(whole: number, after: string): void {
    if (this.#length > this.#bytes.length - 16) this.#flush();
    let end = this.#length + 1;
    for (let power = 10; power <= whole; power *= 10) end++;
    for (let at = end - 1, rest = whole; at >= this.#length; at--, rest = (rest / 10) | 0) {
      this.#bytes[at] = 48 + (rest % 10);
    }
    this.#bytes[end] = after.charCodeAt(0);
    this.#length = end + 1;
  }

  close(): void {
    this.#flush();
    closeSync(this.#file);
  }

  #flush(): void {
    writeSync(this.#file, this.#bytes, 0, this.#length);
    this.#length = 0;
  }
}
