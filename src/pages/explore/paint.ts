import type { MapItem } from '../../core/explore/item-map.ts';
import { GREY, seriesToken } from '../../ui/charts/colours.ts';
import { tokenValue } from '../../ui/theme.ts';
import type { Dot, Size } from './geometry.ts';

export interface Scene {
  points: readonly MapItem[];
  dots: readonly Dot[];
  colours: Uint8Array;
  radiusOf(point: number): number;
  /** Points that are named before any other, in this order. */
  named: readonly number[];
  /** Whether grey points are only a backdrop, and go unnamed. */
  singledOut: boolean;
  /** Where no label may stand. */
  taken: readonly Box[];
}

export type Box = [left: number, top: number, right: number, bottom: number];

/** Circles are slow to fill. Past the best known, dots are so small that squares look the same. */
const MAX_CIRCLES = 1500;
const LABEL = { height: 16, longest: 26, gap: 5, tried: 400, pixelsEach: 15_000 };

/** A dot's area follows its item's number of ratings, and grows a little with the zoom. */
export function radii(points: readonly MapItem[], zoom: number, [width, height]: Size): (point: number) => number {
  const most = Math.max(1, points[0].count);
  const room = Math.sqrt((width * height) / points.length);
  const smallest = Math.min(3.5, Math.max(0.6, room / 9));
  const range = Math.min(5, width / 130);
  return (point) => (smallest + range * Math.sqrt(points[point].count / most)) * zoom ** 0.25;
}

function paintDots(context: CanvasRenderingContext2D, { dots, colours, radiusOf, singledOut }: Scene): void {
  const palette = Array.from({ length: GREY + 1 }, (_, colour) => tokenValue(seriesToken(colour)));
  const greyAlpha = singledOut ? 0.3 : 0.6;
  for (let colour = GREY; colour >= 0; colour--) {
    context.fillStyle = palette[colour];
    context.globalAlpha = 0.45 * (colour === GREY ? greyAlpha : 1);
    for (let at = MAX_CIRCLES; at < dots.length; at++) {
      const { point, x, y } = dots[at];
      if (colours[point] !== colour) continue;
      const half = 0.85 * radiusOf(point);
      context.fillRect(x - half, y - half, 2 * half, 2 * half);
    }
  }
  for (let at = Math.min(MAX_CIRCLES, dots.length) - 1; at >= 0; at--) {
    const { point, x, y } = dots[at];
    context.fillStyle = palette[colours[point]];
    context.globalAlpha = 0.8 * (colours[point] === GREY ? greyAlpha : 1);
    context.beginPath();
    context.arc(x, y, radiusOf(point), 0, 2 * Math.PI);
    context.fill();
  }
  context.globalAlpha = 1;
}

const overlap = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

function labelOf({ label: short }: MapItem): string {
  return short.length > LABEL.longest ? `${short.slice(0, LABEL.longest - 1).trimEnd()}…` : short;
}

/** The best known first, each beside its dot, wherever there is room. Returns the dots that got a label. */
function paintLabels(context: CanvasRenderingContext2D, scene: Scene, [width, height]: Size): Dot[] {
  const { points, dots, colours, named, singledOut, radiusOf } = scene;
  const first = named.flatMap((point) => dots.find((dot) => dot.point === point) ?? []);
  const rest = (singledOut ? dots.filter(({ point }) => colours[point] !== GREY) : dots).slice(0, LABEL.tried);
  const most = first.length + Math.max(10, (width * height) / LABEL.pixelsEach);
  const boxes = [...scene.taken];
  const labelled: Dot[] = [];
  Object.assign(context, {
    font: `500 12px ${tokenValue('--font')}`,
    textBaseline: 'middle',
    lineJoin: 'round',
    lineWidth: 3.5,
    strokeStyle: tokenValue('--surface'),
    fillStyle: tokenValue('--text'),
  });
  for (const dot of new Set([...first, ...rest])) {
    if (labelled.length >= most) break;
    const text = labelOf(points[dot.point]);
    const length = context.measureText(text).width;
    const away = radiusOf(dot.point) + (first.includes(dot) ? 6 : 3);
    // Labels that were not asked for keep their distance, so that they spread over the map.
    const gap = first.includes(dot) ? 0 : LABEL.gap;
    const boxAt = (left: number): Box => [
      Math.min(left, dot.x) - 2 * gap,
      dot.y - LABEL.height / 2 - gap,
      Math.max(left + length, dot.x) + 2 * gap,
      dot.y + LABEL.height / 2 + gap,
    ];
    const left = [dot.x + away, dot.x - away - length].find(
      (at) => at > 2 && at + length < width - 2 && !boxes.some((box) => overlap(box, boxAt(at))),
    );
    if (left === undefined || dot.y < LABEL.height / 2 || dot.y > height - LABEL.height / 2) continue;
    boxes.push(boxAt(left));
    labelled.push(dot);
    context.strokeText(text, left, dot.y);
    context.fillText(text, left, dot.y);
  }
  // An outline tells which dot a label belongs to.
  Object.assign(context, { lineWidth: 1, strokeStyle: context.fillStyle });
  for (const { point, x, y } of labelled) {
    context.beginPath();
    context.arc(x, y, radiusOf(point), 0, 2 * Math.PI);
    context.stroke();
  }
  return labelled;
}

/** Returns the dots that got a label. */
export function paintMap(canvas: HTMLCanvasElement, scene: Scene, size: Size): Dot[] {
  const context = canvas.getContext('2d');
  if (!context) return [];
  const density = Math.min(2, devicePixelRatio);
  const [width, height] = size.map((side) => Math.round(side * density));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.setTransform(density, 0, 0, density, 0, 0);
  context.clearRect(0, 0, ...size);
  paintDots(context, scene);
  return paintLabels(context, scene, size);
}
