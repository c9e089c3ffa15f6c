import type { Box } from '../../core/chart-layout.ts';

export interface Pixel {
  x: number;
  y: number;
}

/** A line through these pixels. One pixel alone is a dot. */
export type Path = readonly Pixel[];

export const LABEL_HEIGHT = 14;
/** Enough for the widest of the usual system fonts, in bold. */
const LABEL_LETTER_WIDTH = 8;
const MAX_LINE_LETTERS = 10;
const CLEARANCE = 3;

export const labelWidth = (text: string): number => text.length * LABEL_LETTER_WIDTH;

/** Breaks a label between words, so that it fits a narrow margin. */
export function labelLines(label: string): string[] {
  const [first, ...words] = label.split(' ');
  const lines = [first];
  for (const word of words) {
    if (`${lines.at(-1)} ${word}`.length > MAX_LINE_LETTERS) lines.push(word);
    else lines[lines.length - 1] += ` ${word}`;
  }
  return lines;
}

/** Whether any part of the segment is in the box: the spans of the segment within its columns and rows overlap. */
function crosses(box: Box, from: Pixel, to: Pixel): boolean {
  let [enter, leave] = [0, 1];
  for (const [axis, size] of [
    ['x', box.width],
    ['y', box.height],
  ] as const) {
    const [low, high] = [box[axis] - CLEARANCE - from[axis], box[axis] + size + CLEARANCE - from[axis]];
    const run = to[axis] - from[axis];
    if (run === 0 && (low > 0 || high < 0)) return false;
    if (run === 0) continue;
    enter = Math.max(enter, Math.min(low / run, high / run));
    leave = Math.min(leave, Math.max(low / run, high / run));
  }
  return enter <= leave;
}

/** The first of the centres at which the text is inside the area and on none of the paths. */
export function clearPlace(text: string, centres: Pixel[], area: Box, paths: readonly Path[]): Pixel | undefined {
  const [width, height] = [labelWidth(text), LABEL_HEIGHT - 2];
  return centres.find(({ x, y }) => {
    const box = { x: x - width / 2, y: y - height / 2, width, height };
    const fitsAcross = box.x >= area.x && box.x + width <= area.x + area.width;
    const fitsDown = box.y >= area.y && box.y + height <= area.y + area.height;
    return fitsAcross && fitsDown && !paths.some((path) => path.some((to, at) => crosses(box, path[at - 1] ?? to, to)));
  });
}
