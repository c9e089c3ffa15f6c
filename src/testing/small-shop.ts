import { createRandom } from '../core/random.ts';

/** Even customers buy even products, and odd customers odd ones. Every fourth product is out of stock. */
export function smallShop(): {
  orders: string;
  products: string;
  rows: { user: string; item: string; value: number }[];
} {
  const random = createRandom(7);
  const rows = [];
  for (let user = 0; user < 80; user++) {
    for (let item = user % 2; item < 40; item += 2) {
      if (random.next() < 0.45) rows.push({ user: `customer-${user}`, item: `P${item}`, value: 1 + random.below(3) });
    }
  }
  const products = Array.from(
    { length: 40 },
    (_, item) => `P${item},Product ${item},${item % 2 ? 'Toys' : 'Garden'},${item % 4},£${item}.50\n`,
  );
  return {
    rows,
    orders: `user,item,quantity\n${rows.map(({ user, item, value }) => `${user},${item},${value}\n`).join('')}`,
    products: `item,title,department,stock,price\n${products.join('')}`,
  };
}
