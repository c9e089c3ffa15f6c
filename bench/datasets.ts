import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { publicData } from '../src/testing/public-data.ts';
import { type Shape, writeLopsided, writeRatings } from './generate.ts';

export const CACHE = resolve('.cache/bench');

/** A rehearsal runs every part on small data, to show that the benchmark works. Its figures mean nothing. */
export const isRehearsal = process.argv.includes('--rehearse');

const PUBLIC = {
  'ml-latest-small': 'ml-latest-small-2018/ratings.csv',
  'ml-1m': isRehearsal ? 'ml-100k/u.data' : 'ml-1m/ratings.dat.gz',
  'ml-1m with titles': isRehearsal ? 'ml-100k' : 'ml-1m',
  'ml-1m-liked, train': 'ml-1m-liked/train.csv.gz',
  'ml-1m-liked, test': 'ml-1m-liked/test.csv.gz',
  'online-retail': 'online-retail/orders.csv.gz',
  'lastfm-2k': 'lastfm-2k/user_artists.dat',
};

const GENERATED = {
  '1M': { ratings: 1e6, users: 7_000, items: 3_700 },
  '10M': { ratings: 10e6, users: 70_000, items: 10_700 },
  '32M': { ratings: 32e6, users: 200_000, items: 85_000 },
  '100M': { ratings: 100e6, users: 480_000, items: 17_770 },
  '10,000 items': { ratings: 1e6, users: 7_000, items: 10_000 },
  wide: { ratings: 1.15e6, users: 268_000, items: 190_000, fewest: 1, steepness: 0.5 },
} satisfies Record<string, Shape>;

const DERIVED = {
  'ml-1m-liked': () => kept(`ml-1m-liked${isRehearsal ? '-test' : ''}.csv`, joinLiked),
  'online-retail': () =>
    kept('online-retail.csv', (path) => writeFileSync(path, unpacked('online-retail/orders.csv.gz'))),
  'ml-1m in 1 file': () => inFiles(1),
  'ml-1m in 300 files': () => inFiles(300),
  'lopsided 100k': () => lopsided(isRehearsal ? 1e3 : 1e5),
  'lopsided 1M': () => lopsided(isRehearsal ? 1e4 : 1e6),
};

export type GeneratedName = keyof typeof GENERATED;
export type DataName = keyof typeof PUBLIC | GeneratedName | keyof typeof DERIVED;

export const shapeOf = (name: GeneratedName): Shape =>
  isRehearsal ? { ratings: 150_000, users: 1_000, items: 2_000 } : GENERATED[name];

/** The file of ratings. A generated one is written when first needed, and kept. */
export function pathOf(name: DataName): string {
  if (name in GENERATED) return generated(shapeOf(name as GeneratedName));
  if (name in DERIVED) return DERIVED[name as keyof typeof DERIVED]();
  return published(PUBLIC[name as keyof typeof PUBLIC]);
}

function published(file: string): string {
  if (existsSync(publicData(file))) return publicData(file);
  throw new Error(`Set LATENT_DATA to a folder that holds ${file}. See docs/performance.md.`);
}

const unpacked = (file: string): Buffer => gunzipSync(readFileSync(published(file)));

function kept(name: string, write: (path: string) => void): string {
  const path = resolve(CACHE, name);
  if (existsSync(path)) return path;
  console.error(`Generating ${path}`);
  mkdirSync(CACHE, { recursive: true });
  write(`${path}.part`);
  renameSync(`${path}.part`, path);
  return path;
}

const generated = (shape: Shape): string =>
  kept(`ratings-${shape.ratings}-${shape.users}-${shape.items}.csv`, (path) => writeRatings(path, shape));

const lopsided = (rows: number): string => kept(`lopsided-${rows}.csv`, (path) => writeLopsided(path, rows));

/** A folder of CSV files, each with a header. */
const inFiles = (count: number): string =>
  kept(`ml-1m-in-${count}`, (folder) => {
    const rows = unpacked('ml-1m/ratings.dat.gz').toString().replaceAll('::', ',').trimEnd().split('\n');
    const size = Math.ceil(rows.length / count);
    mkdirSync(folder, { recursive: true });
    for (let file = 0; file < count; file++) {
      const lines = ['userId,movieId,rating', ...rows.slice(file * size, (file + 1) * size), ''];
      writeFileSync(resolve(folder, `day-${file + 1}.csv`), lines.join('\n'));
    }
  });

/** The published parts as one file, which is then split as any other. */
function joinLiked(path: string): void {
  const rows = (isRehearsal ? ['test'] : ['train', 'test']).map((part) => {
    const text = unpacked(`ml-1m-liked/${part}.csv.gz`).toString();
    return text.slice(text.indexOf('\n') + 1).trimEnd();
  });
  writeFileSync(path, ['user,item', ...rows, ''].join('\n'));
}
