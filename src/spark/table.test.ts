import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ratingsFiles } from '../core/data/read/report.ts';
import { loadContents } from '../testing/load.ts';
import { plainCopy } from './bundle.ts';
import { tableOf, withoutPatterns } from './table.ts';

const ROWS = 'user,item,rating\n1,10,4\n1,11,2\n2,10,5\n2,12,3\n';

test('Spark reads a plain table for itself', async () => {
  expect(tableOf((await loadContents({ 'a.csv': ROWS.replaceAll(',', ';') })).report)).toMatchObject({
    paths: ['a.csv'],
    form: { format: 'text', separator: ';' },
    plan: { header: true, columns: { user: 0, item: 1, value: 2, time: null } },
  });
});

test.for([
  ['_a.csv', ROWS, /begins with a dot or an underscore/],
  ['a.csv', gzipSync(ROWS), /does not end in \.gz/],
  ['a.csv.gz', ROWS, /says that it is packed/],
  ['a.csv', `${ROWS.repeat(9)}3,10,4,5\n`, /rows that the lab passes over/],
  ['10:30.csv', ROWS, /colon/],
  ['a.csv', `Exported on Monday\n\n${ROWS}`, /lines above the table/],
  ['a.csv', 'user,item,rating,review\n1,10,4,"Good.\nVery."\n2,10,5,Fine\n2,11,1,Bad\n', /several lines/],
  ['a.json', '[{"user":1,"item":10,"rating":4},{"user":2,"item":11,"rating":2}]', /JSON/],
] as const)('%s (case %#) is not left for Spark to misread', async ([name, text, why]) => {
  expect(tableOf((await loadContents({ [name]: text })).report)).toMatch(why);
});

test('a path is not taken for a pattern', () => {
  expect(withoutPatterns('ratings [2]*.csv')).toBe(String.raw`ratings \[2\]\*.csv`);
});

test('the plain copy holds the same ids, values and times', async () => {
  const text =
    'user;item;rating;timestamp\n007;"a ""b"", c";4.1;1500000000\n7;=1+1;0.3;1500000001\né;=1+1;2;1500000002\n';
  const { dataset } = await loadContents(text);
  const { userIds, itemIds, ratings, times } = (await loadContents(await (await plainCopy(dataset)).text())).dataset;
  expect(dataset).toMatchObject({ userIds, itemIds, ratings, times });
  expect(userIds).toEqual(['007', '7', 'é']);
});

test('whatever the reader does that the programs do not know is left to a plain copy', async () => {
  const { report } = await loadContents(ROWS);
  const [file] = ratingsFiles(report);
  for (const changed of [
    { plan: { ...file.plan, newRule: true } },
    { plan: { ...file.plan, columns: { ...file.plan.columns, newRole: 0 } } },
    { form: { ...file.form, newForm: 'yes' } },
  ]) {
    expect(tableOf({ ...report, files: [{ ...file, ...changed }] })).toMatch(/rules that the programs do not have/);
  }
});

test('partition folders are columns to Spark only where they lie right above the files', async () => {
  const part = readFileSync(new URL('../core/data/fixtures/partition.parquet', import.meta.url));
  const tableAt = async (...names: string[]) =>
    tableOf((await loadContents(Object.fromEntries(names.map((name) => [name, part])))).report);
  expect(await tableAt('a/b/userId=1/p', 'a/b/userId=2/p')).toMatchObject({ basePath: 'a/b' });
  expect(await tableAt('a/userId=1/p', 'b/userId=2/p')).toMatch(/partition folders/);
  expect(await tableAt('a/userId=1/x/p', 'a/userId=2/x/p')).toMatch(/partition folders/);
});
