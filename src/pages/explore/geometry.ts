/* The map is a unit square, y running down. A view is the point at the window's centre, and the zoom. */

export type Spot = [x: number, y: number];
export type View = [x: number, y: number, zoom: number];
export type Size = [width: number, height: number];

/** Every point's place in the unit square. */
export interface Layout {
  xs: Float32Array;
  ys: Float32Array;
  /** The spot for a place along the two directions, kept within the square. */
  spotOf(across: number, up: number): Spot;
}

export const WHOLE_MAP: View = [0.5, 0.5, 1];
export const MAX_ZOOM = 64;
/** Pixels left free around the whole map. */
const MARGIN = 28;

const within = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

export function toUnit(places: Float32Array): (place: number) => number {
  const low = places.reduce((least, place) => Math.min(least, place), Infinity);
  const span = places.reduce((most, place) => Math.max(most, place), -Infinity) - low;
  return (place) => (span > 0 ? within((place - low) / span, 0, 1) : 0.5);
}

export function layOut(across: Float32Array, up: Float32Array): Layout {
  const [x, y] = [toUnit(across), toUnit(up)];
  return { xs: across.map(x), ys: up.map((place) => 1 - y(place)), spotOf: (a, b) => [x(a), 1 - y(b)] };
}

/** Pixels for each unit of the map. */
const scaleOf = ([, , zoom]: View, size: Size): Spot => [(size[0] - 2 * MARGIN) * zoom, (size[1] - 2 * MARGIN) * zoom];

export function toScreen([x, y]: Spot, view: View, size: Size): Spot {
  const [across, down] = scaleOf(view, size);
  return [(x - view[0]) * across + size[0] / 2, (y - view[1]) * down + size[1] / 2];
}

/** The nearest view that does not leave the map. */
export function viewAt([x, y]: Spot, wanted: number): View {
  const zoom = within(wanted, 1, MAX_ZOOM);
  const half = 0.5 / zoom;
  return [within(x, half, 1 - half), within(y, half, 1 - half), zoom];
}

/** The view that has both spots well inside it, zoomed out no further than that takes. */
export function viewOfBoth(a: Spot, b: Spot, zoom: number): View {
  const apart = Math.max(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1]));
  return viewAt([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], Math.min(zoom, 0.8 / apart));
}

/** Zooms by `factor`, and brings what was under the pixel `from` to the pixel `to`: a drag, a wheel or a pinch. */
export function moveView(view: View, size: Size, from: Spot, to: Spot, factor = 1): View {
  const zoom = within(view[2] * factor, 1, MAX_ZOOM);
  const [before, after] = [scaleOf(view, size), scaleOf([0, 0, zoom], size)];
  const along = (axis: 0 | 1): number =>
    view[axis] + (from[axis] - size[axis] / 2) / before[axis] - (to[axis] - size[axis] / 2) / after[axis];
  return viewAt([along(0), along(1)], zoom);
}

/** A point in the window. */
export interface Dot {
  point: number;
  x: number;
  y: number;
}

/** The points inside the window, in their own order: the most rated first. */
export function dotsInView({ xs, ys }: Layout, view: View, size: Size): Dot[] {
  const [across, down] = scaleOf(view, size);
  const [left, top] = toScreen([0, 0], view, size);
  const dots: Dot[] = [];
  for (let point = 0; point < xs.length; point++) {
    const x = left + xs[point] * across;
    const y = top + ys[point] * down;
    if (x >= 0 && x <= size[0] && y >= 0 && y <= size[1]) dots.push({ point, x, y });
  }
  return dots;
}

function cheapest(dots: readonly Dot[], cost: (dot: Dot) => number, most = Infinity): Dot | undefined {
  let best: Dot | undefined;
  let least = most;
  for (const dot of dots) {
    const own = cost(dot);
    if (own < least) [best, least] = [dot, own];
  }
  return best;
}

/** The dot whose edge is nearest to a pixel, within `reach`. So a large dot wins over the small ones on it. */
export const dotAt = (
  dots: readonly Dot[],
  [x, y]: Spot,
  reach: number,
  radiusOf: (point: number) => number,
): Dot | undefined => cheapest(dots, (dot) => Math.hypot(dot.x - x, dot.y - y) - 2 * radiusOf(dot.point), reach);

/** Where an arrow key leads: the nearest dot that way, a step aside counting double. */
export const dotTowards = (dots: readonly Dot[], [x, y]: Spot, [dx, dy]: Spot): Dot | undefined =>
  cheapest(dots, (dot) => {
    const ahead = (dot.x - x) * dx + (dot.y - y) * dy;
    return ahead > 0.01 ? ahead + 2 * Math.abs((dot.x - x) * dy - (dot.y - y) * dx) : Infinity;
  });
