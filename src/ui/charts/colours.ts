const SERIES_COLOURS = 8;

/** The grey of the palette, for what is there only to compare with. */
export const GREY = 7;

export const seriesToken = (colour: number): string => `--series-${(colour % SERIES_COLOURS) + 1}`;
export const seriesColour = (colour: number): string => `var(${seriesToken(colour)})`;

/** The palette's hues in the order of the rainbow. */
const HUES = [6, 0, 2, 4, 1];

/** For more lines than the palette has colours, when they have an order. `share` goes from 0 to 1. */
export function gradedColour(share: number): string {
  const along = share * (HUES.length - 1);
  const stop = Math.min(HUES.length - 2, Math.floor(along));
  const [from, to] = HUES.slice(stop).map(seriesColour);
  return `color-mix(in srgb, ${from}, ${to} ${Math.round((along - stop) * 100)}%)`;
}

/** Pale yellow to deep blue. Lightness falls all the way, so it reads without colour vision. */
const RAMP = [
  [250, 246, 205],
  [170, 218, 184],
  [75, 176, 196],
  [36, 104, 172],
  [24, 44, 110],
];

/** The fill at `strength`, from 0 to 1, and a colour of text that can be read on it. */
export function rampColour(strength: number): { fill: string; text: string } {
  const along = Math.min(1, Math.max(0, strength)) * (RAMP.length - 1);
  const stop = Math.min(RAMP.length - 2, Math.floor(along));
  const channels = RAMP[stop].map((from, at) => Math.round(from + (RAMP[stop + 1][at] - from) * (along - stop)));
  return { fill: `rgb(${channels.join(',')})`, text: strength > 0.68 ? '#fff' : '#000' };
}
