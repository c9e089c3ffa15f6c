import { expect, it } from 'vitest';
import { dotAt, dotsInView, dotTowards, layOut, moveView, type Size, toScreen, WHOLE_MAP } from './geometry.ts';

// With the margin taken off, the whole map is 400 by 200 pixels.
const size: Size = [456, 256];
const layout = layOut(Float32Array.of(-2, 0, 2, 1), Float32Array.of(10, 20, 30, 20));

it('fits the places to the window, higher places further up', () => {
  expect(dotsInView(layout, WHOLE_MAP, size).map(({ x, y }) => [x, y])).toEqual([
    [28, 228],
    [228, 128],
    [428, 28],
    [328, 128],
  ]);
  expect(layout.spotOf(99, 25)).toEqual([1, 0.25]);
  expect([...layOut(Float32Array.of(0, 1), Float32Array.of(0, 0)).ys]).toEqual([0.5, 0.5]);
});

it('zooms around the pointer, and leaves out what is beyond the window', () => {
  const view = moveView(WHOLE_MAP, size, [328, 128], [328, 128], 4);
  expect(toScreen([0.75, 0.5], view, size)).toEqual([328, 128]);
  expect(dotsInView(layout, view, size).map(({ point }) => point)).toEqual([3]);
});

it('drags the map with the pointer, but never out of the window', () => {
  expect(toScreen([0.5, 0.5], moveView([0.5, 0.5, 2], size, [0, 0], [100, 50]), size)).toEqual([328, 178]);
  expect(moveView([0.5, 0.5, 2], size, [0, 0], [9999, -9999])).toEqual([0.25, 0.75, 2]);
  expect(moveView([0.25, 0.75, 2], size, [0, 0], [0, 0], 0.01)).toEqual(WHOLE_MAP);
});

it('finds the dot under a pointer, and the next one for an arrow key', () => {
  const dots = dotsInView(layout, WHOLE_MAP, size);
  expect([232, 280].map((x) => dotAt(dots, [x, 128], 6, () => 1)?.point)).toEqual([1, undefined]);
  expect(dotTowards(dots, [228, 128], [1, 0])?.point).toBe(3);
  expect(dotTowards(dots, [228, 128], [0, -1])?.point).toBe(2);
  expect(dotTowards(dots, [428, 28], [1, 0])).toBeUndefined();
});
