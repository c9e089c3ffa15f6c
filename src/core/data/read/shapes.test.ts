import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadContents, triplesOf } from '../../../testing/load.ts';
import type { ReadOptions } from '../../experiment/read-options.ts';
import { datasetOf } from '../assemble.ts';
import type { Dataset } from '../dataset.ts';
import { readDataset, writeDataset } from '../dataset-file.ts';
import { idFinder } from '../ids.ts';
import type { Loaded } from '../load.ts';
import { prepareDataset } from '../prepare.ts';
import { rejectedBy, seenOrRejected } from '../rejected.ts';
import { summarise } from '../summary.ts';
import { addCatalogue } from './add-catalogue.ts';
import { ratingsFiles } from './report.ts';

const fixture = (name: string): Uint8Array => readFileSync(new URL(`../fixtures/shapes/${name}`, import.meta.url));
const load = (name: string, read?: ReadOptions): Promise<Loaded> => loadContents({ [name]: fixture(name) }, read);
const countsOf = ({ dataset: { ratings } }: Loaded): string =>
  `${ratings.values.length}/${ratings.userCount}/${ratings.itemCount}`;
const said = ({ report }: Loaded, level: string): string =>
  report.notes.flatMap((note) => (note.level === level ? note.text : [])).join(' ');
const rolesOf = ({ report }: Loaded) => {
  const { columns, names } = ratingsFiles(report)[0].plan;
  return Object.fromEntries(
    Object.entries(columns).map(([role, at]) => [role, at === null ? null : names[at] || at + 1]),
  );
};
const lines = (count: number, write: (at: number) => string): string =>
  Array.from({ length: count }, (_, at) => `${write(at)}\n`).join('');

describe('files of known shapes', () => {
  it.each<[string, string, object, string]>([
    [
      'beer-reviews.csv',
      '30/6/7',
      { user: 'review_profilename', item: 'beer_beerid', value: 'review_overall', title: 'beer_name' },
      '',
    ],
    ['till-month-as-user.csv', '30/6/7', { user: 'TRANSACTION_ID', item: 'ITEM_ID', time: null }, ''],
    ['listening-history.json', '4/1/4', { user: null, item: 'trackName', time: 'endTime' }, ''],
    ['edges-nine-digit-items.csv', '30/6/7', { user: 'source', item: 'target', time: null }, ''],
    ['row-label-no-header.csv', '30/6/7', { user: 2, item: 3, value: 4 }, 'There is no header'],
    ['shop-no-sku.csv', '30/6/7', { user: 'Email', item: 'Lineitem name' }, ''],
    ['app-usage-cnt.tsv', '30/6/7', { value: 'cnt', time: null }, ''],
    ['book-export.csv', '12/1/12', { user: null, value: 'My Rating' }, '0 was taken to mean "not rated"'],
    ['likert-six-people.csv', '30/6/7', { user: 'Name' }, ''],
    ['survey-two-header-rows.csv', '30/6/7', { user: 'RespondentID' }, ''],
    ['student-named-mark.tsv', '48/8/6', { item: 'Film' }, ''],
    ['size-line.mtx', '29/6/7', { user: 1, item: 2, value: 3 }, 'Matrix Market'],
    ['text-thousands.xlsx', '15/3/7', { value: 'quantity' }, 'decimals or for thousands'],
  ])('reads %s', async (name, counts, roles, warning) => {
    const loaded = await load(name);
    expect([countsOf(loaded), rolesOf(loaded)]).toMatchObject([counts, roles]);
    expect(said(loaded, 'warning')).toEqual(warning && expect.stringContaining(warning));
  });

  it('says that baskets are the users, and that a history is one person’s', async () => {
    expect(said(await load('till-month-as-user.csv'), 'guess')).toContain('each basket in "TRANSACTION_ID" is a user');
    expect(said(await load('listening-history.json', { columns: { user: null } }), 'guess')).toContain(
      'one person’s history',
    );
  });

  it('reads a workbook’s text as thousands when told to', async () => {
    expect((await load('text-thousands.xlsx', { decimal: ',' })).dataset.ratings.values).toContain(1215);
  });

  it('names items by a survey’s second header row', async () => {
    expect(triplesOf((await load('survey-two-header-rows.csv')).dataset)).toContain('3292879991 Red Harbour 5');
    const coded =
      'V1,Q1_1,Q1_2,Q1_3\nResponseID,Rate these-Alien,Rate these-Spider-Man,Rate these-Up\nR1,5,3,\nR2,,1,4\n';
    expect((await loadContents(coded)).dataset.itemIds).toEqual(['Alien', 'Spider-Man', 'Up']);
  });

  it.each([
    ['poor,fair,good,very good,excellent'],
    ['very poor,poor,fair,good,very good'],
    ['never,rarely,sometimes,often,always'],
    ['strongly disagree,disagree,somewhat disagree,neither agree nor disagree,somewhat agree,agree,strongly agree'],
  ])('counts off the answers %s', async (scale) => {
    const words = scale.split(',');
    const { dataset } = await loadContents(`user,item,rating\n${lines(words.length, (at) => `1,${at},${words[at]}`)}`);
    expect([...dataset.ratings.values]).toEqual(words.map((_, at) => at + 1));
  });

  it('reads a form answered from poor to excellent as 1 to 5', async () => {
    expect(new Set((await load('poor-to-excellent.csv')).dataset.ratings.values)).toEqual(new Set([1, 2, 3, 4, 5]));
  });

  it.each([
    ['a size line in a comment', `% bip weighted\n% 3 2 2\n1 1 5 1000000000\n1 2 4 1000000001\n2 1 3 1000000002\n`],
    ['a pattern', '%%MatrixMarket matrix coordinate pattern general\n%\n2 2 3\n1 1\n1 2\n2 1\n'],
    ['a column of dates and no header', lines(3, (at) => `u${at >> 1}\t2009-05-0${at + 1}T10:00:00Z\ti${at % 2}`)],
  ])('reads an edge list with %s', async (_, text) => expect(countsOf(await loadContents(text))).toBe('3/2/2'));

  it('goes by the labels of a matrix that was turned round, and warns of its corner', async () => {
    const loaded = await loadContents('User,Ann,Bob,Cy\nAlien (1979),5,4,\nHeat (1995),3,,1\nUp (2009),,2,4\n');
    expect(loaded.dataset.userIds).toEqual(['Ann', 'Bob', 'Cy']);
    expect(loaded.report.notes).toMatchObject([{ level: 'warning', fix: { label: 'Swap users and items' } }]);
  });

  it('warns that tags are no ratings', async () => {
    const tags = 'userId,movieId,tag,timestamp\n1,7,dull,1600000000\n2,7,fun,1600000001\n';
    expect(said(await loadContents(tags), 'warning')).toContain('"tag" and no rating');
  });

  it('adds no item for a quote that is not closed', async () => {
    const { dataset, report } = await loadContents('user,item,rating\nAnn,Up,4\nAnn,"Heat,3\nBob,Up,2\n');
    expect([dataset.itemIds, report.skippedByCause[0].cause]).toEqual([['Up'], 'A quote is not closed']);
  });

  it('keeps apart two exports under one name, unless told that they are one person’s', async () => {
    const files = { 'a.csv': 'user,item,rating\nSam,1,5\nSam,2,3\n', 'b.csv': 'user,item,rating\nSam,1,1\n' };
    const { dataset, report } = await loadContents(files);
    expect(dataset.userIds).toEqual(['Sam', 'Sam (2)']);
    const fix = report.notes.find(({ level }) => level === 'warning')?.fix;
    expect((await loadContents(files, fix?.options)).dataset.userIds).toEqual(['Sam']);
  });

  it('reads every part of a table with the roles of the first', async () => {
    const first = `kto,wer,item\n${lines(120, (at) => `u${at % 12},web,i${at % 11}`)}`;
    const second = `kto,wer,item\n${lines(12, (at) => `u1,app${at % 4},i${at % 5}`)}`;
    expect((await loadContents({ a: first, b: second })).dataset.userIds).toHaveLength(12);
  });

  it('calls a script a program', async () => {
    const script = 'import pandas as pd\n\nrows = pd.read_csv("a.csv", sep=",")\nprint(rows.head(), len(rows))\n';
    await expect(loadContents({ 'load.py': script })).rejects.toThrow('is a program');
  });
});

describe('what describes the items', () => {
  const ORDERS = `Invoice,StockCode,Description,Quantity,Price,Customer ID,Country\n${lines(12, (at) => `${at >> 1},${at % 3 ? `A${at % 3}` : 'BANK FEE'},Mug no. ${at % 3},1,2.${at % 3}5,${at >> 2},Peru`)}`;
  const file = (text: string) => [{ name: 'items.csv', blob: new Blob([text]) }];

  it('takes a catalogue with no titles, and keeps its columns', async () => {
    const { dataset } = await loadContents({ a: fixture('float-ids.csv'), b: fixture('untitled-catalogue.csv') });
    expect(dataset.catalogue?.[0]).toEqual({
      id: '1',
      title: '1',
      genres: ['TEA'],
      attributes: { department: 'GROCERY', brand: 'National', category: 'TEA' },
    });
    expect(summarise(dataset).hasTitles).toBe(false);
  });

  it('knows one by the ratings’ own item header', async () => {
    const { dataset } = await loadContents({
      a: 'user,Ware,rating\n1,7,4\n2,7,3\n2,8,1\n',
      b: 'Gruppe,Ware,Lager\nx,7,10\nx,8,0\n',
    });
    expect([dataset.userIds, dataset.catalogue?.[1].attributes]).toEqual([['1', '2'], { Gruppe: 'x', Lager: '0' }]);
  });

  it('takes a log’s description and price, and not its customers’ country', async () => {
    expect((await loadContents(ORDERS)).dataset.catalogue?.[0].attributes).toEqual({
      Description: 'Mug no. 1',
      Price: '2.15',
    });
  });

  it('does not turn codes into titles when the description is the item', async () => {
    const { catalogue } = (await loadContents(ORDERS, { columns: { item: 'Description' } })).dataset;
    expect(catalogue?.map(({ title }) => title)).toEqual(['Mug no. 0', 'Mug no. 1', 'Mug no. 2']);
  });

  it('doubts a catalogue that disagrees with the titles or knows few ids, and no other', async () => {
    const { dataset } = await loadContents(ORDERS);
    const doubtsOf = async (text: string): Promise<string[]> => (await addCatalogue(dataset, file(text))).doubts;
    expect(await doubtsOf('id,title\nA1,MUG NO 1 (blue)\nA2,Mug no. 2\n')).toEqual([]);
    expect(await doubtsOf('id,title\nA1,Alien\nA2,Heat\n')).toEqual([expect.stringContaining('A1 was "Mug no. 1"')]);
    expect(await doubtsOf('id,title\nB1,Alien\nB2,Heat\n')).toEqual(['items.csv describes none of the 3 rated items.']);
    expect(said(await loadContents({ a: ORDERS, b: 'id,title\nA1,Alien\nA2,Heat\n' }), 'warning')).toContain(
      'other titles',
    );
  });
});

describe('what was disliked or returned', () => {
  const rejectedOf = (dataset: Dataset, user: string): string[] =>
    Array.from(rejectedBy(dataset, dataset.userIds.indexOf(user)), (item) => dataset.itemIds[item]);

  it('is no row, but counts as seen, also in a saved dataset', async () => {
    const dataset = await readDataset((await writeDataset((await load('dislike-recommended.csv')).dataset)).blob);
    expect([dataset.ratings.values.length, rejectedOf(dataset, 't'), rejectedOf(dataset, 'a')]).toEqual([
      34,
      ['z'],
      [],
    ]);
    const { offsets, items } = seenOrRejected(dataset);
    expect(Array.from(items.subarray(offsets.at(-2)), (item) => dataset.itemIds[item])).toEqual(['x', 'y', 'z']);
  });

  it('is told from what was never bought', async () => {
    const orders = (last: string) => loadContents(`user,item,quantity\na,1,2\na,2,1\nb,1,1\nc,1,1\n${last}`);
    expect(rejectedOf((await orders('b,2,3\nb,2,-3\n')).dataset, 'b')).toEqual(['2']);
    expect(rejectedOf((await orders('b,2,0\n')).dataset, 'b')).toEqual([]);
  });

  it('includes ratings under a threshold, and follows ids that are numbered afresh', () => {
    const rows = [
      ['a', 'x', 1],
      ['b', 10, 2],
      ['b', 9, 1],
      ['b', 8, 5],
      ['c', 9, 5],
      ['c', 10, 4],
    ] as const;
    expect(rejectedOf(prepareDataset(datasetOf(rows), { binary: { min: 4 } }), 'b')).toEqual(['9', '10']);
  });
});

it('finds an id however a whole number is spelled, and keeps others apart', () => {
  const find = idFinder(['1', '1034', '007', '2.0', '2', '3.0']);
  expect(['1.0', ' 1 ', '1,034', '2.0', '2', '3', '7', '1.5'].map(find)).toEqual([
    0,
    0,
    1,
    3,
    4,
    5,
    undefined,
    undefined,
  ]);
});
