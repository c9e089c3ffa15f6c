import { createRandom, type Random } from '../../random.ts';
import { datasetOf } from '../assemble.ts';
import type { CatalogueItem, Dataset } from '../dataset.ts';
import { DAY } from '../period.ts';
import { BRANDS, CATEGORIES, demandFor, drawProducts, type Product, STYLES, YEAR_DAYS } from './products.ts';

const [CUSTOMERS, PRODUCTS] = [1200, 400];
const OPENING = Date.UTC(2023, 0, 1) / 1000;
/** What having bought a product multiplies the chance of buying it again by. */
const HABIT = { consumable: 14, durable: 0.5 };

/** What the orders were drawn from. No model is told it. Users and items are the dataset's indices. */
interface ShopTruth {
  /** A customer's lasting liking for a product, on a log scale; for those that nobody has bought too. */
  preference(user: number, item: number): number;
  /** How much the season, a launch or a fad multiplies a product's sales at a time; 0 before it is on sale. */
  demand(item: number, time: number): number;
}

export interface Shop {
  dataset: Dataset;
  truth: ShopTruth;
}

/**
 * A year of orders in a made-up home and garden shop. Each line of an order is drawn in proportion to
 * exp(preference) × demand × habit.
 */
export function simulateShop(seed = 0): Shop {
  const random = createRandom(seed);
  const products = drawProducts(PRODUCTS, random);
  const demand = Array.from({ length: YEAR_DAYS }, (_, day) => products.map((product) => demandFor(product, day)));
  const preferences = Array.from({ length: CUSTOMERS }, () => drawPreferences(products, random));
  const lines = preferences.flatMap((own, customer) =>
    drawOrders(own, products, demand, random).map(
      ({ product, quantity, time }) => [customer + 1, products[product].id, quantity, time] as const,
    ),
  );
  const orders = datasetOf(lines, 'implicit');
  const sold = new Set(orders.itemIds);
  // Ids rise along the list, so this is the order of the dataset's items.
  const places = [...products.keys()].sort(
    (a, b) => Number(sold.has(products[b].id)) - Number(sold.has(products[a].id)),
  );
  return {
    dataset: { ...orders, catalogue: places.map((place) => describe(products[place])), itemKind: 'product' },
    truth: {
      preference: (user, item) => preferences[user][places[item]],
      demand: (item, time) => demandFor(products[places[item]], Math.floor((time - OPENING) / DAY)),
    },
  };
}

function drawPreferences(products: Product[], random: Random): number[] {
  const likings = ({ length }: readonly unknown[], spread: number): number[] =>
    Array.from({ length }, () => spread * random.gaussian());
  const [categories, styles, brands] = [likings(CATEGORIES, 1), likings(STYLES, 1), likings(BRANDS, 0.5)];
  return products.map(
    ({ quality, category, style, brand }) => quality + categories[category] + styles[style] + brands[brand],
  );
}

/** One customer's year. Everyone orders at least once, and a third of them first come during it. */
function drawOrders(
  preferences: number[],
  products: Product[],
  demand: number[][],
  random: Random,
): { product: number; quantity: number; time: number }[] {
  const likings = preferences.map(Math.exp);
  const habits = products.map(() => 1);
  const gap = 45 * Math.exp(0.6 * random.gaussian());
  const lines = [];
  let day = random.below(random.next() < 1 / 3 ? YEAR_DAYS : 60);
  for (; day < YEAR_DAYS; day += 1 + Math.floor(-Math.log(1 - random.next()) * gap * (day > 290 ? 0.6 : 1))) {
    const time = OPENING + day * DAY + 8 * 3600 + random.below(14 * 3600);
    const weights = likings.map((liking, product) => liking * habits[product] * demand[day][product]);
    for (let left = 1 + random.below(6); left > 0; left--) {
      const product = drawFrom(weights, random);
      const { consumable } = CATEGORIES[products[product].category];
      weights[product] = 0;
      habits[product] = consumable ? HABIT.consumable : HABIT.durable;
      lines.push({ product, quantity: 1 + random.below(consumable ? 3 : 1), time });
    }
  }
  return lines;
}

function drawFrom(weights: number[], random: Random): number {
  let left = random.next() * weights.reduce((sum, weight) => sum + weight);
  for (let at = 0; at < weights.length; at++) {
    left -= weights[at];
    if (left < 0) return at;
  }
  return weights.findLastIndex((weight) => weight > 0);
}

const describe = ({ id, title, description, category, brand, price, stock }: Product): CatalogueItem => ({
  id,
  title,
  genres: [CATEGORIES[category].name],
  attributes: {
    category: CATEGORIES[category].name,
    brand: BRANDS[brand],
    description,
    price: price.toFixed(2),
    stock: String(stock),
  },
});
