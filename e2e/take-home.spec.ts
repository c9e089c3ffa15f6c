import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { cliJson, runCli } from '../src/testing/cli.ts';
import { smallShop } from '../src/testing/small-shop.ts';
import { button, downloadBy, dropFiles, expect, expectAccessible, tempFile, test } from './lab.ts';

test('a shop’s model gives similar items and baskets under its rules, and leaves the lab', async ({ page }) => {
  const shop = smallShop();
  const [orders, products, model] = [
    tempFile('orders.csv', shop.orders),
    tempFile('products.csv', shop.products),
    tempFile('shop.model', ''),
  ];
  await cliJson(['train', orders, '--items', products, '--rank', '2', '--split', 'none', '--out', model]);
  await page.goto('#/data');
  await dropFiles(page, [model]);
  await page.getByRole('radio', { name: 'Any item' }).check({ force: true });
  await page.getByRole('searchbox').fill('Product 13');
  await page
    .getByRole('list', { name: 'Search results' })
    .getByRole('button', { name: 'Product 13', exact: true })
    .click();

  await button(page, 'Filters').click();
  await page.getByLabel('Condition').fill('colour=red');
  await page.keyboard.press('Enter');
  await expect(page.getByText('has no column "colour"')).toBeVisible();
  await page.getByLabel('Condition').fill('stock>1');
  await page.keyboard.press('Enter');
  const never = tempFile('never.txt', 'P3\nP7\n');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Never these…').click()]);
  await chooser.setFiles(never);

  const rules = ['--where', 'stock>1', '--exclude', never];
  const titlesOf = async (args: string[]) =>
    (await cliJson<{ items: { title: string }[] }[]>([...args, ...rules]))[0].items.map(({ title }) => title);
  const shown = (name: string) => page.getByRole('list', { name, exact: true }).locator('.item-title');
  await expect(shown('Similar')).toHaveText(await titlesOf(['similar', model, '--item', 'P13']));
  await expect(shown('Goes with them')).toHaveText(await titlesOf(['recommend', model, '--basket', 'P13']));
  await expectAccessible(page);
  const all = await downloadBy(button(page, /^Download the 10 most similar .*filtered$/));
  expect(all.text).toBe((await runCli(['similar', model, '--all', ...rules])).stdout);

  await button(page, 'Export').click();
  await expect(page.getByText(/holds the ids of 80 users and their \d+ ratings/)).toBeVisible();
  await expectAccessible(page);
  const factors = await downloadBy(button(page, 'Save as CSV'));
  expect(Object.keys(unzipSync(readFileSync(factors.path)))).toEqual(['users.csv', 'items.csv']);
  const bare = await downloadBy(button(page, 'Save without histories'));
  expect(bare.text).not.toContain('customer-');
  expect(await titlesOf(['similar', bare.path, '--item', 'P13'])).toEqual(
    await titlesOf(['similar', model, '--item', 'P13']),
  );
});
