import { parquetReadObjects } from 'hyparquet';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { checkerboard, fitOn, predictOne } from '../../testing/models.ts';
import { factorFiles } from './export-factors.ts';
import type { ModelSettings } from './settings.ts';

const data = checkerboard('explicit');
const filesOf = async (settings: ModelSettings, format: 'csv' | 'parquet') => {
  const model = await fitOn(data, settings);
  return { model, files: await factorFiles({ model, data, itemCounts: new Int32Array() }, format) };
};

async function rowsIn({ name, blob }: { name: string; blob: Blob }) {
  if (name.endsWith('parquet')) return parquetReadObjects({ file: await blob.arrayBuffer() });
  const rows = Papa.parse<Record<string, string>>((await blob.text()).trim(), { header: true }).data;
  return rows.map(({ id, bias, ...rest }) => ({ id, bias, features: Object.values(rest).map(Number) }));
}

test.each([
  ['als', 'csv'],
  ['biased', 'csv'],
  ['biased', 'parquet'],
  ['implicit', 'parquet'],
] as const)('the factors of %s, as %s, give its scores', async (name, format) => {
  const { model, files } = await filesOf({ model: name, rank: 3 }, format);
  expect(files.map((file) => file.name)).toEqual([`users.${format}`, `items.${format}`]);
  const [user, item] = (await Promise.all(files.map(rowsIn))).map((rows) => rows[11]);
  const dot = user.features.reduce((sum: number, value: number, k: number) => sum + value * item.features[k], 0);
  expect([user.id, item.id, user.features.length]).toEqual(['11', '11', 3]);
  expect(dot + Number(user.bias ?? 0) + Number(item.bias ?? 0)).toBeCloseTo(predictOne(model, 11, 11), 5);
});

test('a model whose scores are no product of factors is refused', async () => {
  await expect(filesOf({ model: 'item-knn' }, 'csv')).rejects.toThrow('none to export');
});
