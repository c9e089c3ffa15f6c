import { isDecoration } from '../cells/cells.ts';
import { roleOf } from '../cells/headers.ts';

/** In order of preference: a comma or a bar is more often part of a cell than the others are. */
const SEPARATORS = ['::', '\t', ';', ',', '|'];
const LINES_LOOKED_AT = 200;
const HEADER_WITHIN = 30;

export const GAP = /[ \t]{2,}|\t/g;

export const isComment = (text: string): boolean => /^\s*(#|%|\/\/)/.test(text);

/** The line that opens an item's block in the Netflix Prize's files. */
export const BLOCK_START = /^\s*([\w-]+):\s*$/;

export function commonest<T>(values: Iterable<T>): { value: T | undefined; count: number } {
  const counts = new Map<T, number>();
  let best: { value: T | undefined; count: number } = { value: undefined, count: 0 };
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= best.count) best = { value, count };
  }
  return best;
}

/** The separator that cuts the first lines most evenly, and best of all into known headers. */
export function findSeparator(text: string): string {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(text);
  if (declared) return declared[1];
  const filled = text
    .replace(/"(?:[^"]|""){0,2000}"/g, (quoted) => quoted.replace(/[^\p{L}\d]/gu, ''))
    .split(/[\r\n]+/, LINES_LOOKED_AT)
    .filter((line) => line.trim() !== '' && !BLOCK_START.test(line) && !isDecoration([line]));
  const uncommented = filled.filter((line) => !isComment(line));
  const lines = uncommented.length > 0 ? uncommented : filled;

  const fits = SEPARATORS.map((separator, order) => {
    const fit = fitOf(lines.map((line) => line.split(separator)));
    const bonus = separator === '|' && fit.width > 3 ? 0.001 : -order / 1000;
    return { separator, ...fit, score: fit.evenness + Number(fit.named && fit.evenness > 0.5) + bonus };
  });
  const best = fits.reduce((a, b) => (b.score > a.score ? b : a));
  const spaced = lines.map((line) => line.trim().split(/[ \t]+/));
  const spaces = fitOf(spaced);
  // Columns lined up with gaps, whose cells have single spaces in them.
  const gaps = fitOf(lines.map((line) => line.trim().split(GAP)));
  if (
    best.evenness < 0.9 &&
    gaps.evenness > 0.9 &&
    gaps.width > 2 &&
    gaps.evenness >= spaces.evenness &&
    spaced.some((cells) => cells.length > gaps.width)
  )
    return '  ';
  const headed = spaced.slice(0, HEADER_WITHIN).some((cells) => cells.length === spaces.width && namesRoles(cells));
  if (headed && !best.named && spaces.evenness > 0.7) return ' ';
  if (best.evenness < 0.5) return spaces.evenness > best.evenness ? ' ' : best.width > 1 ? best.separator : ',';
  // Columns lined up with several tabs, or parted by spaces and holding decimal commas.
  const aligned = best.separator === '\t' && best.evenness < 0.95 && spaces.evenness === 1;
  const decimals = best.separator === ',' && !best.named && spaces.width > 2 && spaces.evenness > 0.9;
  const onlyDecimals = (cells: string[]): boolean => cells.every((cell) => /^([^,]*|-?\d+,\d+)$/.test(cell));
  return aligned || (decimals && spaced.every(onlyDecimals)) ? ' ' : best.separator;
}

const namesRoles = (cells: string[]): boolean => new Set(cells.slice(0, 50).map(roleOf).filter(Boolean)).size >= 2;

function fitOf(rows: string[][]): { width: number; evenness: number; named: boolean } {
  const cut = rows.filter((cells) => cells.length > 1);
  const { value: width = 1, count } = commonest(cut.map((cells) => cells.length));
  const named = rows.slice(0, HEADER_WITHIN).some(namesRoles);
  return { width, named, evenness: (count + cut.length) / (2 * Math.max(1, rows.length)) };
}
