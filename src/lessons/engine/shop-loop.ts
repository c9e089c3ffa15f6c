import type { Dataset, Ratings } from '../../core/data/dataset.ts';
import { indexOfIds } from '../../core/data/ids.ts';
import { DAY } from '../../core/data/period.ts';
import type { Shop } from '../../core/data/shop/simulate.ts';
import type { TopLists } from '../../core/models/model.ts';
import { createRandom, type Random } from '../../core/random.ts';

/** A customer buys a product that they see with the chance 1 / (1 + exp(RELUCTANCE − preference)). */
const RELUCTANCE = 5;
const ROUND = 7 * DAY;

/** One round, by customer. */
export interface Round {
  shown: number[][];
  bought: number[][];
}

/**
 * The simulated shop, run on from a history of orders. The seasons stand still, all of the catalogue is on sale, and
 * nobody buys a product twice, so that whatever changes from round to round is the recommender's doing.
 */
export class ShopLoop {
  readonly #history: Dataset;
  readonly #catalogue: NonNullable<Dataset['catalogue']>;
  readonly #chanceOf: (customer: number, product: number) => number;
  /** For each customer, when they bought each of their products. */
  readonly #bought: Map<number, number>[];
  /** Apart, so that two shops with one seed meet the same luck at the till however much they explore. */
  readonly #random: Record<'exploring' | 'buying', Random>;
  #now: number;

  /** `history` is any part of the shop's dataset. */
  constructor({ dataset, truth }: Shop, history: Dataset, seed: number) {
    this.#history = history;
    this.#catalogue = dataset.catalogue ?? [];
    const [userOf, productOf] = [indexOfIds(dataset.userIds), indexOfIds(this.#catalogue.map(({ id }) => id))];
    const users = history.userIds.map((id) => userOf.get(id) ?? 0);
    this.#chanceOf = (customer, product) => 1 / (1 + Math.exp(RELUCTANCE - truth.preference(users[customer], product)));
    this.#bought = users.map(() => new Map());
    this.#now = 0;
    history.ratings.users.forEach((customer, row) => {
      const time = history.times?.[row] ?? 0;
      this.#bought[customer].set(productOf.get(history.itemIds[history.ratings.items[row]]) ?? 0, time);
      this.#now = Math.max(this.#now, time);
    });
    this.#random = { exploring: createRandom(seed + 1), buying: createRandom(seed + 2) };
  }

  get customers(): Int32Array {
    return Int32Array.from(this.#bought.keys());
  }

  get products(): number {
    return this.#catalogue.length;
  }

  timesSold(): Int32Array {
    const counts = new Int32Array(this.products);
    for (const own of this.#bought) for (const product of own.keys()) counts[product]++;
    return counts;
  }

  /** All that has been bought so far, each purchase as a 1. */
  log(): Dataset {
    const ratings = this.asRatings(this.#bought.map((own) => [...own.keys()]));
    return {
      userIds: this.#history.userIds,
      itemIds: this.#catalogue.map(({ id }) => id),
      ratings,
      times: Float64Array.from(ratings.items, (product, row) => this.#bought[ratings.users[row]].get(product) ?? 0),
      feedback: 'implicit',
      statedScale: null,
      catalogue: this.#catalogue,
      itemKind: 'product',
    };
  }

  asRatings(products: readonly number[][]): Ratings {
    const items = Int32Array.from(products.flatMap((own) => own.toSorted((a, b) => a - b)));
    return {
      users: Int32Array.from(products.flatMap((own, customer) => own.map(() => customer))),
      items,
      values: new Float32Array(items.length).fill(1),
      userCount: this.#bought.length,
      itemCount: this.products,
    };
  }

  /**
   * Every customer visits once, and sees their list and one product by chance. Each place of the list goes to a random
   * product with the chance `explore`, and also where the model has no more to offer.
   */
  play(listsOf: (customer: number) => TopLists, explore: number): Round {
    this.#now += ROUND;
    const { exploring, buying } = this.#random;
    const round: Round = { shown: [], bought: [] };
    this.#bought.forEach((own, customer) => {
      const { n, items, lengths } = listsOf(customer);
      const best = items.subarray(customer * n, customer * n + lengths[customer]);
      const shown: number[] = [];
      for (let place = 0; place < n && own.size + place < this.products; place++) {
        const isFree = (product: number): boolean => !own.has(product) && !shown.includes(product);
        let product = exploring.next() < explore ? undefined : best.find(isFree);
        while (product === undefined || !isFree(product)) product = exploring.below(this.products);
        shown.push(product);
      }
      const browsed = buying.below(this.products);
      const bought: number[] = [];
      for (const product of [...shown, browsed]) {
        if (buying.next() >= this.#chanceOf(customer, product) || own.has(product)) continue;
        own.set(product, this.#now);
        bought.push(product);
      }
      round.shown.push(shown);
      round.bought.push(bought);
    });
    return round;
  }
}
