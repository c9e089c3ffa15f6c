import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { resolve } from 'node:path';
import { publicData } from '../src/testing/public-data.ts';
import { type Shape, writeRatings } from './generate.ts';

export const CACHE = resolve('.cache/bench');

/** A rehearsal runs every part on small data, to show that the benchmark works. Its figures mean nothing. */
export const isRehearsal = process.argv.includes('--rehearse');

const PUBLIC = {
  'ml-latest-small': 'ml-latest-small-2018/ratings.csv',
  'ml-1m': isRehearsal ? 'ml-100k/u.data' : 'ml-1m/ratings.dat.gz',
  'lastfm-2k': 'lastfm-2k/user_artists.dat',
};

const GENERATED = {
  '1M': { ratings: 1e6, users: 7_000, items: 3_700 },
  '10M': { ratings: 10e6, users: 70_000, items: 10_700 },
  '32M': { ratings: 32e6, users: 200_000, items: 85_000 },
  '100M': { ratings: 100e6, users: 480_000, items: 17_770 },
  '10,000 items': { ratings: 1e6, users: 7_000, items: 10_000 },
} satisfies Record<string, Shape>;

export type GeneratedName = keyof typeof GENERATED;
export type DataName = keyof typeof PUBLIC | GeneratedName;

export const shapeOf = (name: GeneratedName): Shape =>
  isRehearsal ? { ratings: 150_000, users: 1_000, items: 2_000 } : GENERATED[name];

/** The file of ratings. A generated one is written when first needed, and kept. */
export function pathOf(name: DataName): string {
  if (name in GENERATED) return generated(shapeOf(name as GeneratedName));
  const file = PUBLIC[name as keyof typeof PUBLIC];
  if (existsSync(publicData(file))) return publicData(file);
  throw new Error(`Set LATENT_DATA to a folder that holds ${file}. See docs/performance.md.`);
}

function generated(shape: Shape): string {
  const path = resolve(CACHE, `ratings-${shape.ratings}-${shape.users}-${shape.items}.csv`);
  if (existsSync(path)) return path;
  console.error(`Generating ${path}`);
  mkdirSync(CACHE, { recursive: true });
  writeRatings(`${path}.part`, shape);
  renameSync(`${path}.part`, path);
  return path;
}
