import { expect, test } from 'vitest';
import { meanOf } from '../dataset.ts';
import { forEachInteraction } from '../events.ts';
import { simulateShop } from './simulate.ts';

const { dataset, truth } = simulateShop();
const { ratings, catalogue, itemIds, events } = dataset;

test('the catalogue is in the order of the items, and ends with products that nobody has bought', () => {
  expect(catalogue?.slice(0, itemIds.length).map(({ id }) => id)).toEqual(itemIds);
  expect(catalogue?.length).toBeGreaterThan(itemIds.length);
});

test('orders repeat, follow the true preferences, and never come before a launch', () => {
  expect(events?.values.length).toBeGreaterThan(1.1 * ratings.values.length);
  const bought = meanOf(Array.from(ratings.items, (item, row) => truth.preference(ratings.users[row], item)));
  const swapped = meanOf(
    Array.from(ratings.items, (item, row) => truth.preference((ratings.users[row] + 1) % 1200, item)),
  );
  expect(bought - swapped).toBeGreaterThan(1);
  let early = 0;
  forEachInteraction(dataset, (row, time) => {
    if (truth.demand(ratings.items[row], time) === 0) early++;
  });
  expect(early).toBe(0);
});

test('Christmas goods sell in December, and hardly in June', () => {
  const months = new Array(12).fill(0);
  forEachInteraction(dataset, (row, time) => {
    if (catalogue?.[ratings.items[row]].genres[0] === 'Christmas') months[new Date(time * 1000).getUTCMonth()]++;
  });
  expect(months[11]).toBeGreaterThan(10 * months[5]);
});
