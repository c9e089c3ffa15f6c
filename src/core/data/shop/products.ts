import type { Random } from '../../random.ts';

export const YEAR_DAYS = 364;

interface Category {
  name: string;
  kinds: string[];
  /** The day of the year on which it sells best, and by how much it swings. */
  season?: { peak: number; swing: number };
  /** Used up, and so bought again. */
  consumable?: boolean;
  flavours: string[];
  price: number;
}

const MATERIALS = ['oak', 'copper', 'glass', 'ceramic', 'bamboo', 'steel'];
const FABRICS = ['linen', 'wool', 'cotton', 'velvet'];
const SCENTS = ['lavender', 'cedar', 'citrus', 'vanilla', 'mint', 'rose'];

export const CATEGORIES: Category[] = [
  {
    name: 'Tea and coffee',
    kinds: ['green tea', 'black tea', 'coffee beans', 'cocoa'],
    flavours: SCENTS,
    consumable: true,
    price: 6,
  },
  {
    name: 'Bath',
    kinds: ['soap', 'bath salts', 'hand cream', 'shampoo'],
    flavours: SCENTS,
    consumable: true,
    price: 5,
  },
  {
    name: 'Candles',
    kinds: ['candle', 'tea lights', 'diffuser'],
    flavours: SCENTS,
    consumable: true,
    price: 8,
    season: { peak: 330, swing: 0.6 },
  },
  { name: 'Kitchen', kinds: ['mug', 'teapot', 'serving bowl', 'spice jar', 'tray'], flavours: MATERIALS, price: 15 },
  {
    name: 'Garden',
    kinds: ['planter', 'watering can', 'bird feeder', 'trowel'],
    flavours: MATERIALS,
    price: 18,
    season: { peak: 115, swing: 1.3 },
  },
  {
    name: 'Picnic',
    kinds: ['flask', 'lunch box', 'hamper', 'lantern'],
    flavours: MATERIALS,
    price: 20,
    season: { peak: 195, swing: 1.6 },
  },
  {
    name: 'Stationery',
    kinds: ['notebook', 'pencil case', 'diary', 'photo album'],
    flavours: FABRICS,
    price: 9,
    season: { peak: 245, swing: 0.7 },
  },
  {
    name: 'Textiles',
    kinds: ['blanket', 'cushion', 'scarf', 'rug'],
    flavours: FABRICS,
    price: 32,
    season: { peak: 10, swing: 0.9 },
  },
  {
    name: 'Lighting',
    kinds: ['desk lamp', 'lampshade', 'string lights'],
    flavours: MATERIALS,
    price: 28,
    season: { peak: 300, swing: 0.5 },
  },
  {
    name: 'Christmas',
    kinds: ['bauble', 'wreath', 'advent calendar', 'tree star'],
    flavours: MATERIALS,
    price: 11,
    season: { peak: 340, swing: 2.6 },
  },
];

export const STYLES = [
  { name: 'rustic', words: ['hand-finished', 'farmhouse', 'weathered'] },
  { name: 'minimal', words: ['plain', 'clean-lined', 'understated'] },
  { name: 'vintage', words: ['retro', 'nostalgic', 'old-fashioned'] },
  { name: 'floral', words: ['botanical', 'blossom', 'meadow'] },
  { name: 'coastal', words: ['seaside', 'nautical', 'driftwood'] },
  { name: 'playful', words: ['bright', 'spotted', 'cheerful'] },
];

export const BRANDS = ['Alder Row', 'Brightwick', 'Fennel Yard', 'Harbour Lane', 'Mossgate', 'Quillfield'];

export interface Product {
  id: string;
  title: string;
  description: string;
  /** Places in `CATEGORIES`, `STYLES` and `BRANDS`. */
  category: number;
  style: number;
  brand: number;
  price: number;
  stock: number;
  /** What everyone finds in it, on a log scale. */
  quality: number;
  /** Its first day on sale: negative for the old range, and beyond the year for what is still to come. */
  launch: number;
  /** The day on which it is briefly all the rage, if there is one. */
  fad: number | null;
}

export function drawProducts(count: number, random: Random): Product[] {
  const pick = <T>(choices: readonly T[]): T => choices[random.below(choices.length)];
  const products = new Map<string, Product>();
  while (products.size < count) {
    const [category, style, brand] = [CATEGORIES, STYLES, BRANDS].map(({ length }) => random.below(length));
    const { kinds, flavours, price, name } = CATEGORIES[category];
    const [thing, look] = [`${pick(flavours)} ${pick(kinds)}`, STYLES[style]];
    const title = `${look.name[0].toUpperCase()}${look.name.slice(1)} ${thing}`;
    if (products.has(title)) continue;
    products.set(title, {
      id: String(1001 + products.size),
      title,
      description: `From the ${name.toLowerCase()} range of ${BRANDS[brand]}: ${pick(look.words)} ${thing}, in a ${look.name} style.`,
      category,
      style,
      brand,
      price: Math.round(price * (0.6 + random.next())) - 0.05,
      stock: random.next() < 0.08 ? 0 : 1 + random.below(200),
      quality: 0.6 * random.gaussian(),
      launch: random.next() < 0.7 ? -YEAR_DAYS : random.below(YEAR_DAYS + 45),
      fad: random.next() < 0.15 ? random.below(YEAR_DAYS) : null,
    });
  }
  return [...products.values()];
}

/** How much the day multiplies a product's sales: its season, the stir of a launch, and a fad. 0 before its launch. */
export function demandFor({ category, launch, fad }: Product, day: number): number {
  if (day < launch) return 0;
  const { peak = 0, swing = 0 } = CATEGORIES[category].season ?? {};
  const season = swing * (Math.cos((2 * Math.PI * (day - peak)) / YEAR_DAYS) - 0.5);
  const stir = 1.2 * Math.exp((launch - day) / 25);
  return Math.exp(season + stir + (fad === null ? 0 : 2 * Math.exp(-(((day - fad) / 20) ** 2))));
}
