import { button, expect, expectAccessible, expectShopWords, goTo, test } from './lab.ts';

test('a shop’s log is cut by date on Data, and every result states its dates', async ({ page }) => {
  await page.goto('#/data');
  await button(page, 'Simulated shop').click();
  await expect(page.getByText('No customer, product or brand is real')).toBeVisible();
  await expect(page.getByLabel('Test starts')).toHaveValue('2023-12-01');

  const cut = page.getByRole('slider', { name: 'Validation cut' });
  await cut.hover();
  const box = await cut.boundingBox();
  await page.mouse.down();
  await page.mouse.move(Number(box?.x) - 150, Number(box?.y));
  await page.mouse.up();
  await expect(page.getByLabel('Validation starts')).toHaveValue(/2023-0[89]/);
  await page.getByLabel('Validation starts').fill('2023-12-20');
  await expect(page.getByRole('alert').getByText('Must be from 2023-01-02 to 2023-11-30')).toBeVisible();
  await page.getByLabel('Validation starts').fill('2023-10-31');
  await cut.press('ArrowRight');
  await expectAccessible(page);
  await expectShopWords(page);

  await button(page, 'Train with it').click();
  await expect(page).toHaveURL(/split=date:2023-11-01,2023-12-01/);
  await expect(page.getByText(/Training 2023-01-01 to 2023-10-31, validation 2023-11-01 to 2023-11-30/)).toBeVisible();
  await expect(page.getByText('Against trending')).toBeVisible();
  await page.getByText('Split, seed and scoring').click();
  await page.getByLabel('Lists may repeat').check();
  await page.getByLabel('Use a half-life').check();
  await expect(page).toHaveURL(/half-life=30.*seen=allow/);
  await expect(page.getByText(/The lists found .* repeats, and .* first-time items/)).toBeVisible();
  await expect(page.getByText('Against buy again')).toBeVisible();
  await expectShopWords(page);
  await page.getByLabel('Split', { exact: true }).selectOption('random');
  await expect(page.getByText('A random split of a log flatters')).toBeVisible();
  await button(page, 'Split by date').click();
  await expect(page).toHaveURL(/split=date:/);

  await goTo(page, 'Tune');
  await expect(page).toHaveURL(/split=date:2023-11-01,2023-12-01/);
  await page.goto(
    './#/tune?model=trending&search=grid&try-half-life=3,30&folds=2&split=date:2023-11-01,2023-12-01&k=10,20&data=shop',
  );
  await button(page, /^Start/).click();
  await expect(page.getByText('Validation on 2023-10-02 to 2023-10-31 and 2023-11-01 to 2023-11-30')).toBeVisible();
  await expect(page.getByRole('main').getByText('The sweep has finished')).toBeVisible();
  await button(page, 'Score on the test set').click();
  await expect(page.getByText(/test 2023-12-01 to 2023-12-30\. nDCG@20 is/)).toBeVisible();
  await expectShopWords(page);
});
