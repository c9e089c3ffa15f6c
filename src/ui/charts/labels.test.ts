import { expect, test } from 'vitest';
import { clearPlace, labelLines } from './labels.ts';

const AREA = { x: 0, y: 0, width: 200, height: 100 };
const at = (x: number, y: number) => ({ x, y });

test('a label passes over places that are outside the plot, on a line or on a dot', () => {
  const diagonal = [at(0, 0), at(200, 100)];
  const level = [at(0, 20), at(200, 20)];
  const places = [at(195, 60), at(100, 50), at(150, 22), at(40, 80), at(100, 85)];
  expect(clearPlace('best', places, AREA, [diagonal, level, [at(45, 82)]])).toEqual(at(100, 85));
  expect(clearPlace('best', places.slice(0, 3), AREA, [diagonal, level])).toBeUndefined();
});

test('a line that stops short of a label does not displace it', () => {
  expect(clearPlace('best', [at(100, 50)], AREA, [[at(0, 0), at(60, 30)]])).toEqual(at(100, 50));
});

test('a long label breaks between its words', () => {
  expect(['Item mean', 'Most popular', 'Neighbourhoods'].map(labelLines)).toEqual([
    ['Item mean'],
    ['Most', 'popular'],
    ['Neighbourhoods'],
  ]);
});
