import { tokenValue } from '../theme.ts';

const SVG = 'http://www.w3.org/2000/svg';
const PADDING = 20;
const TITLE = { size: 17, height: 32 };
const PNG_SCALE = 2;
const STYLES = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-width',
  'stroke-opacity',
  'stroke-dasharray',
  'stroke-linejoin',
  'opacity',
  'paint-order',
  'font-size',
  'font-weight',
];

/** A chart's legend and plot as one SVG file that needs no stylesheet. Text goes in as text nodes, never as markup. */
export function pictureAsSvg(body: HTMLElement, title: string): string {
  const frame = body.getBoundingClientRect();
  const width = Math.ceil(frame.width) + 2 * PADDING;
  const height = Math.ceil(frame.height) + 2 * PADDING + TITLE.height;
  const root = create('svg', { width, height, viewBox: `0 0 ${width} ${height}`, 'font-family': tokenValue('--font') });
  const fill = tokenValue('--text');
  // A letter is about 0.56 of the font's size wide.
  const titleSize = Math.min(TITLE.size, frame.width / (0.56 * title.length));
  root.append(
    create('title', {}, title),
    create('rect', { width, height, fill: tokenValue('--surface') }),
    create('text', { x: PADDING, y: PADDING + 14, fill, 'font-size': titleSize, 'font-weight': 650 }, title),
  );
  for (const part of [...body.querySelectorAll('canvas'), ...body.querySelectorAll('svg, .chart-legend span')]) {
    const { left, top, width, height } = part.getBoundingClientRect();
    const box = { x: left - frame.left + PADDING, y: top - frame.top + PADDING + TITLE.height, width, height };
    if (part instanceof HTMLCanvasElement) {
      root.append(create('image', { ...box, href: part.toDataURL(), preserveAspectRatio: 'none' }));
    } else if (part instanceof SVGElement) {
      const group = create('g', { transform: `translate(${box.x} ${box.y})` });
      group.append(...styledCopy(part).childNodes);
      root.append(group);
    } else {
      const place = { x: box.x, y: box.y + height * 0.72, fill, 'font-size': getComputedStyle(part).fontSize };
      root.append(create('text', place, part.textContent ?? ''));
    }
  }
  // XML allows no control characters, and a title from a user's file may hold one.
  return new XMLSerializer().serializeToString(root).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

export async function pictureAsPng(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

function create(name: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.textContent = text;
  return element;
}

/** Browsers give a mixed colour in a notation that drawing programs do not read. */
const asRgb = (value: string): string =>
  value.replace(/^color\(srgb (\S+) (\S+) (\S+)\)$/, (_, ...shares) => {
    return `rgb(${shares.slice(0, 3).map((share) => Math.round(255 * share))})`;
  });

function styledCopy(svg: SVGElement): Element {
  const copy = svg.cloneNode(true) as Element;
  const copies = copy.querySelectorAll('*');
  svg.querySelectorAll('*').forEach((original, at) => {
    const style = getComputedStyle(original);
    for (const name of STYLES) copies[at].setAttribute(name, asRgb(style.getPropertyValue(name)));
    for (const name of ['class', 'style', 'tabindex']) copies[at].removeAttribute(name);
  });
  for (const transient of copy.querySelectorAll('[data-transient], title, desc')) transient.remove();
  return copy;
}
