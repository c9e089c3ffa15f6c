/* Geometry that the pages' charts share with the report's. */

const TICKS = 5;

export const tidy = (value: number): number => Number(value.toPrecision(12));

export function linearTicks(low: number, high: number, whole = false): number[] {
  const rough = Math.max((high - low) / (TICKS + 1), whole ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(tidy(low / step));
  return Array.from({ length: Math.floor(tidy(high / step)) - first + 1 }, (_, at) => tidy((first + at) * step));
}

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

const [LETTER_WIDTH, LINE_HEIGHT, DOT_RADIUS] = [6.6, 13, 6];

const overlap = (a: Box, b: Box): number =>
  Math.max(0, Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x)) *
  Math.max(0, Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y));

export interface PlacedLabel {
  /** Of the end that faces its point, halfway up. */
  x: number;
  y: number;
  anchor: 'start' | 'end';
  /** It stands so far off that a line must join it to its point. */
  isApart: boolean;
}

/** Gives each point's label, in turn, the nearest place that is inside the area and clear of the dots and the earlier labels. */
export function placeLabels(points: readonly { x: number; y: number; text: string }[], area: Box): PlacedLabel[] {
  const side = 2 * DOT_RADIUS;
  const taken: Box[] = points.map(({ x, y }) => ({ x: x - DOT_RADIUS, y: y - DOT_RADIUS, width: side, height: side }));
  return points.map(({ x, y, text }) => {
    const width = text.length * LETTER_WIDTH;
    const places = [0, -0.5, 0.5, -1, 1, -2, 2, -3, 3, -4, 4].flatMap((lines) =>
      [1, -1].map((direction) => {
        const isApart = Math.abs(lines) >= 1;
        const label = { x: x + direction * (isApart ? 16 : 9), y: y + lines * LINE_HEIGHT, isApart };
        const box = {
          x: label.x - (direction < 0 ? width : 0),
          y: label.y - LINE_HEIGHT / 2,
          width,
          height: LINE_HEIGHT,
        };
        const covered = taken.reduce(
          (sum, other) => sum + overlap(box, other),
          width * LINE_HEIGHT - overlap(box, area),
        );
        return {
          label: { ...label, anchor: direction < 0 ? 'end' : 'start' } as const,
          box,
          covered: Math.round(covered),
        };
      }),
    );
    const best = places.reduce((first, next) => (next.covered < first.covered ? next : first));
    taken.push(best.box);
    return best.label;
  });
}
