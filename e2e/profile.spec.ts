import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { expectCount } from './journey.ts';
import { button, expect, goTo, test } from './lab.ts';
import { leaveLab, plantProfile } from './profile.ts';

// scripts/record-profile.ts made the profile. `shown` is what that release's pages showed of it.
const PROFILE = readFileSync('e2e/fixtures/profile-v1.json', 'utf8');
const { shown } = JSON.parse(PROFILE);

const exercise = (page: Page, number: number) => page.getByRole('group', { name: `Exercise ${number}`, exact: true });

async function expectSweep(page: Page, trials: number, card: string) {
  const figures = /^(.*? iterations).*(Validation RMSE\d\.\d{4}).*(Test RMSE\d\.\d{4}).*(1 look)/.exec(card) ?? [];
  expect(figures).toHaveLength(5);
  await expect(page.getByRole('heading', { name: `${trials} of ${trials} trials done` })).toBeVisible();
  for (const figure of figures.slice(1))
    await expect(page.getByRole('region', { name: /^Winner/ })).toContainText(figure);
}

async function expectRatings(page: Page) {
  await goTo(page, 'For you');
  await expect(page.getByText('From your 3 ratings')).toBeVisible();
  const models = page.getByLabel('Model in use');
  await expect(models.locator(':checked')).toContainText(shown.model);
  await expect(models).toContainText('Blend');
  const mine = page.getByRole('list', { name: 'My ratings' }).getByRole('listitem');
  // That release spread its five keys over this data's scale, which ends at 4.5.
  for (const [title, stars] of Object.entries({ 'Film 9': 4.5, 'Film 18': 1.4, 'Film 13': 3.7 })) {
    await expect(mine.filter({ hasText: title })).toContainText(`${stars} stars`);
  }
  // The hidden film would be second.
  await expect(page.getByRole('list', { name: 'Your list' }).locator('.item-title')).toHaveText(shown.list);
}

async function expectLessons(page: Page) {
  await page.goto('#/learn/overfitting');
  await expect(page.getByLabel('Training will keep falling')).toBeChecked();
  await expect(page.getByText('You called it')).toBeVisible();
  await expect(exercise(page, 1).getByRole('textbox')).toHaveValue('5');

  await page.goto('#/learn');
  await page.getByRole('link', { name: 'Café quiz' }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Café quiz');
  await page.goto(shown.classRoute);
  await expect(page.getByRole('main')).toContainText('Student One');
  await expect(page.getByLabel('It will', { exact: true })).toBeChecked();
  await expect(exercise(page, 1).getByRole('textbox')).toHaveValue(shown.classRmse);
  await expect(page.getByLabel('Lower')).toBeChecked();
  await expect(exercise(page, 3).getByRole('textbox')).toHaveValue('alternating');
  await expect(page.getByRole('textbox', { name: 'Rank', exact: true })).toHaveValue('2');
  for (const number of [1, 2, 3, 4]) await expect(exercise(page, number)).toContainText('Done');
  await expect(page.getByRole('article').locator('textarea')).toHaveValue('The data has two factors.');

  await page.goto('#/learn/teach');
  await page.getByRole('link', { name: 'Overfitting (my copy)' }).click();
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText('No one in 9B knows');
}

test('a browser profile of the first release opens whole, and again once it has been upgraded', async ({
  page,
  baseURL,
}) => {
  await leaveLab(page, String(baseURL));
  await plantProfile(page, PROFILE);
  for (const visit of ['first visit', 'second visit']) {
    await test.step(visit, async () => {
      await leaveLab(page, String(baseURL));
      await page.goto('');
      await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
      await expectCount(page, '1,800');
      await goTo(page, 'Tune');
      await expectSweep(page, 4, shown.winner);
      await expectRatings(page);
      await expectLessons(page);
      await expect(page.getByText(/could not be read|newer version/)).toBeHidden();
    });
  }

  await test.step('the other file called ratings.csv, with its own sweep', async () => {
    await goTo(page, 'Data');
    await button(page, /^ratings\.csv/).click();
    await expectCount(page, '600');
    await page.goto('#/tune?search=grid&try-rank=1,3&try-lambda=0.3&try-iterations=4');
    await expectSweep(page, 2, shown.otherWinner);
  });
});
