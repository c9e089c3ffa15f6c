import { utimesSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { dropFiles, expect, tempFile, test } from './lab.ts';

test("reads every member of a gzip, which the browser's decoder does not, and names a file that changed", async ({
  page,
}) => {
  await page.goto('#/data');
  await page.getByRole('button', { name: 'Tiny matrix' }).click();
  await dropFiles(page, [resolve('src/core/data/fixtures/two-members.csv.gz')]);
  const card = page.getByRole('region', { name: 'two-members.csv.gz', exact: true });
  await expect(card.locator('.stat-value')).toHaveText(['600', '40', '30', /%$/]);

  // The file is chosen in an input of the test's own, changed, and only then handed to the lab.
  const path = tempFile('changing.csv', 'user,item,rating\n1,7,4\n2,7,3\n');
  await page.evaluate(() =>
    document.body.append(Object.assign(document.createElement('input'), { type: 'file', id: 'own' })),
  );
  const own = page.locator('#own');
  await own.setInputFiles(path);
  expect(await own.evaluate((input: HTMLInputElement) => input.files?.[0].text())).toContain('2,7,3');
  writeFileSync(path, 'user,item,rating\n1,7,5\n2,7,1\n3,8,2\n');
  utimesSync(path, 1, 1);
  await own.evaluate((input: HTMLInputElement) => {
    const lab = document.querySelector('input[type=file][multiple]') as HTMLInputElement;
    lab.files = input.files;
    lab.dispatchEvent(new Event('change', { bubbles: true }));
  });
  await expect(page.getByText('changing.csv was changed, moved or locked after it was chosen')).toBeVisible();
});
