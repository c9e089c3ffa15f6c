import { readFileSync } from 'node:fs';
import { gzipSync, strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { loadContents, triplesOf } from '../../../testing/load.ts';

const fixture = (name: string): Uint8Array => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const read = async (...given: Parameters<typeof loadContents>): Promise<string[]> =>
  triplesOf((await loadContents(...given)).dataset);

const RATINGS = 'userId,movieId,rating\n1,7,4.5\n1,1034,3\n2,7,1\n';
const CLEAN = ['1 7 4.5', '1 1034 3', '2 7 1'];
const MOVIES = 'movieId,title,genres\n7,"Matrix, The (1999)",Action|Sci-Fi\n1034,Amélie (2001),Comedy\n';
const CATALOGUE = [
  { id: '7', title: 'The Matrix', year: 1999, genres: ['Action', 'Sci-Fi'] },
  { id: '1034', title: 'Amélie', year: 2001, genres: ['Comedy'] },
];

describe('catalogues', () => {
  it.each<[string, string | Uint8Array]>([
    ['CSV', MOVIES],
    [
      'Latin-1 with no header',
      Buffer.from('7::Matrix, The (1999)::Action|Sci-Fi\n1034::Amélie (2001)::Comedy\n', 'latin1'),
    ],
    ['UTF-16', Buffer.from(`\uFEFF${MOVIES}`, 'utf16le')],
    ['separate accents and no-break spaces', MOVIES.normalize('NFD').replaceAll(' ', '\u00a0')],
    ['an unquoted comma', MOVIES.replaceAll('"', '')],
    ['ids that a spreadsheet changed', MOVIES.replace('7,', '007,').replace('1034', '"1,034"')],
    ['a year of its own', 'Genres;Year;Name;ID\nAction, Sci-Fi;1999;The Matrix;7\nComedy;2001;Amélie;1034\n'],
    ['JSON', JSON.stringify(CATALOGUE)],
  ])('reads %s', async (_, movies) => {
    expect((await loadContents({ a: movies, b: RATINGS })).dataset.catalogue).toEqual(CATALOGUE);
  });

  it('takes bare ids and names for a catalogue, beside ratings', async () => {
    const { dataset } = await loadContents({ a: RATINGS, b: '7,Alien\n1034,Up\n' });
    expect(dataset.catalogue?.map(({ title }) => title)).toEqual(['Alien', 'Up']);
  });

  it('mends one stray byte in UTF-8, and warns of another script’s code page', async () => {
    const withTitle = (...bytes: Uint8Array[]) =>
      loadContents({ a: RATINGS, b: Buffer.concat([strToU8('id,title\n7,'), ...bytes]) });
    const mixed = await withTitle(strToU8('Léon à Z'), Uint8Array.of(0xfc), strToU8('rich'));
    expect(mixed.dataset.catalogue?.[0].title).toBe('Léon à Zürich');
    const russian = await withTitle(Uint8Array.of(0xc1, 0xf0, 0xe0, 0xf2));
    expect(russian.report.notes).toContainEqual({ level: 'warning', text: expect.stringContaining('garbled') });
  });
});

describe('several files', () => {
  it('tells ratings from catalogue from the rest, in a zip', async () => {
    const files = {
      'ml/tags.csv': 'userId,movieId,tag,timestamp\n1,7,fun,1600000000\n',
      'ml/README.txt': 'Some words.',
      'ml/movies.csv': MOVIES,
      'ml/ratings.csv': RATINGS,
      '__MACOSX/ml/._ratings.csv': '\0\x05\x16\x07',
    };
    const zip = zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));
    const { dataset, report } = await loadContents({ 'ml.zip': zip });
    expect([triplesOf(dataset), dataset.catalogue, report.notes]).toEqual([CLEAN, CATALOGUE, []]);
  });

  it('takes a shop’s purchases, and not its customers or its products’ averages', async () => {
    const { dataset } = await loadContents({
      'people.csv': 'customer_id,age,income\n1,20,300\n2,31,500\n3,42,100\n4,53,700\n',
      'products.csv': 'product_id,name,price,rating\n7,Blue mug,3.5,4.1\n8,Red cup,2,3.7\n',
      'purchases.csv': 'customer_id,product_id\n1,7\n1,8\n2,7\n',
    });
    expect([triplesOf(dataset), dataset.catalogue?.[0].title]).toEqual([['1 7 1', '1 8 1', '2 7 1'], 'Blue mug']);
  });

  it('reads gzip whatever its name, and refuses an archive that is cut short', async () => {
    const packed = gzipSync(strToU8(RATINGS));
    expect(await read({ ratings: packed })).toEqual(CLEAN);
    await expect(read({ 'a.gz': packed.slice(0, -12) })).rejects.toThrow('damaged or cut short');
    await expect(read({ 'a.zip': zipSync({ a: packed }).slice(0, -12) })).rejects.toThrow('damaged or cut short');
  });
});

describe('Parquet', () => {
  it.each(['pandas.parquet', 'int96.parquet'])('reads %s', async (name) => {
    const { dataset } = await loadContents({ [name]: fixture(name) });
    expect(triplesOf(dataset)).toEqual(['1 007 4.5', '1 7 3', '1234567890123456789 Amélie 4.1', '2 007 1']);
    expect([...(dataset.times ?? [])]).toEqual([1_600_000_000, 1_600_000_060, 1_600_000_180, 1_600_000_120]);
  });

  it('reads each of many files under one header in its own way', async () => {
    const file = (user: number, separator: string, value: string, day: string): string => {
      const rows = Array.from({ length: 120 }, (_, at) => [user + (at % 2), at, value, day]);
      return [['user', 'item', 'rating', 'date'], ...rows].map((cells) => cells.join(separator)).join('\n');
    };
    const { dataset, report } = await loadContents({
      'a.csv': file(10, ',', '4.5', '2020-03-13'),
      'b.csv': file(20, ',', '3.5', '2020-03-14'),
      'c.csv': file(30, ',', '2.5', '15/03/2020'),
      'd.csv': file(40, ';', '1,5', '16/03/2020'),
    });
    const lastRows = [119, 239, 359, 479];
    expect([report.skipped, dataset.ratings.values.length]).toEqual([0, 480]);
    expect(lastRows.map((row) => dataset.ratings.values[row])).toEqual([4.5, 3.5, 2.5, 1.5]);
    expect(lastRows.map((row) => dataset.times?.[row])).toEqual(
      [13, 14, 15, 16].map((day) => Date.UTC(2020, 2, day) / 1000),
    );
  });

  it('reads a folder of partitions, with its marks and its empty parts', async () => {
    const { dataset, report } = await loadContents({
      'out/_SUCCESS': '',
      'out/.part-0.parquet.crc': 'crc',
      'out/part-0.parquet': fixture('empty.parquet'),
      'out/userId=a%20b/part-0.parquet': fixture('partition.parquet'),
      'out/userId=c/part-0.parquet': fixture('partition.parquet'),
    });
    expect(dataset.userIds).toEqual(['a b', 'c']);
    expect(report.notes.filter(({ text }) => text.startsWith('Not read'))).toEqual([]);
  });
});

it('takes the user from a plainly named column, where a file has only one', async () => {
  const rows = ['Up', 'Heat', 'Alien', 'Jaws', 'Big', 'Fargo'].map((film, day) => `${film},2017-07-1${day},1,9`);
  expect((await loadContents(['item,timestamp,rating,user', ...rows].join('\n'))).dataset.userIds).toEqual(['9']);
});

describe('a workbook', () => {
  const files = { 'club.xlsx': fixture('club.xlsx') };
  it('reads the first sheet that holds ratings, and names the others', async () => {
    const { dataset, report } = await loadContents(files);
    expect(triplesOf(dataset)).toEqual([
      'Ann 1917 3.5',
      'Ann Alien 5',
      'Bob Alien 4',
      'Bob Up 2',
      'Cy 1917 2',
      'Cy Up 1',
    ]);
    expect(report.notes.map(({ text }) => text).join()).toContain('club.xlsx (Log)');
  });

  it('reads a chosen sheet, with its dates and merged cells', async () => {
    const { dataset } = await loadContents(files, { sheet: 'Log' });
    expect(triplesOf(dataset)).toEqual(['Ann Heat 2', 'Ann Up 4', 'Bob Big 3', 'Bob Up 3']);
    expect(dataset.times?.[1]).toBeCloseTo(1_600_000_000, 1);
  });
});

describe('JSON', () => {
  const records = [
    { user: 1, item: 7, rating: 4.5 },
    { user: 1, item: 1034, rating: 3 },
    { user: 2, item: 7, rating: 1 },
  ];
  const lines = records.map((record) => JSON.stringify(record));
  it.each(
    Object.entries({
      'a list': records,
      lines: lines.join('\n'),
      'lines with bare CR, in a fence': `\`\`\`json\r${lines.join('\r')}\r\`\`\``,
      'a comment and a last comma': `// ratings\n[${lines.join(',\n')},]`,
      'a list under a key': { count: 3, data: records },
      'pandas’ split': { columns: ['user', 'item', 'rating'], index: [0, 1, 2], data: records.map(Object.values) },
      'pandas’ columns': { user: { 0: 1, 1: 1, 2: 2 }, item: { 0: 7, 1: 1034, 2: 7 }, rating: { 0: 4.5, 1: 3, 2: 1 } },
      'each user’s ratings by item': { 1: { 7: 4.5, 1034: 3 }, 2: { 7: 1, 1034: null } },
      'each user’s list': {
        1: [
          { movie: 7, stars: 4.5 },
          { movie: 1034, stars: 3 },
        ],
        2: [{ movie: 7, stars: 1 }],
      },
      'people who hold their ratings': [
        { user: 1, ratings: { 7: 4.5, 1034: 3 } },
        { user: 2, ratings: { 7: 1 } },
      ],
      'nested ids': records.map(({ user, item, rating }) => ({ user: { id: user }, movieId: { $oid: item }, rating })),
    }),
  )('reads %s', async (_, value) => {
    expect(await read(typeof value === 'string' ? value : JSON.stringify(value, null, 1))).toEqual(CLEAN);
  });

  it('keeps all 19 digits of an id, and an id called __proto__', async () => {
    expect(await read('[{"user": 1234567890123456789, "item": 1, "rating": 2}]')).toEqual(['1234567890123456789 1 2']);
    expect(await read('{"__proto__": {"__proto__": 2, "b": 3}}')).toEqual(['__proto__ __proto__ 2', '__proto__ b 3']);
  });

  it('refuses a list that is cut short', async () => {
    await expect(read(JSON.stringify(records).slice(0, -9))).rejects.toThrow('cut short');
  });
});
