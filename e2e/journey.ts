import type { Page } from '@playwright/test';
import { threeCamps } from '../src/testing/three-camps.ts';
import { button, expect, goTo, tempFile } from './lab.ts';

/* The steps of the main path, for the tests that walk it under different conditions. */

export const expectCount = (page: Page, count: string) =>
  expect(page.getByRole('main').getByText(count, { exact: true }).first()).toBeVisible();

/** 1,800 ratings of 45 films by 60 people in three camps, with a catalogue. */
export const smallFiles = (title?: (item: number) => string, user?: (row: number) => string) =>
  Object.entries(threeCamps({ title, user })).map(([name, text]) => tempFile(name, text));

export async function train(page: Page) {
  await goTo(page, 'Train');
  await expect(page.getByTestId('run-status')).toHaveText('Finished: 10 of 10');
  await expect(page.getByRole('region', { name: 'What this run says' })).toContainText(/Validation RMSE\d\.\d{4}/);
}

export async function sweep(page: Page) {
  await goTo(page, 'Tune');
  await page.getByLabel('Rank', { exact: true }).fill('2, 4, 8');
  await page.getByLabel('Lambda', { exact: true }).fill('0.1, 0.2');
  await page.getByLabel('Iterations', { exact: true }).fill('5, 10');
  await expect(page.getByRole('heading', { name: '12 trials to run' })).toBeVisible();
  await button(page, 'Start sweep').click();
  const winner = page.getByRole('region', { name: /^Winner/ });
  await button(winner, 'Score on the test set').click();
  await expect(winner).toContainText(/Test RMSE\d\.\d{4}.*Against mean[\d.]+% better/);
  for (const axis of ['rank', 'lambda', 'iterations']) {
    await expect(page.getByRole('figure', { name: `RMSE against ${axis}` })).toBeVisible();
  }
}

/** Rates that many cards, and returns their titles. */
export async function rate(page: Page, cards: number) {
  await goTo(page, 'For you');
  const title = page.locator('.question h3');
  const rated: string[] = [];
  while (rated.length < cards) {
    const asked = await title.innerText();
    await page
      .locator('.question .stars button')
      // Never the same star twice running, which the page would take for a double tap.
      .nth([-1, -3, 1][rated.length % 3])
      .click();
    await expect(title).not.toHaveText(asked);
    rated.push(asked);
  }
  return rated;
}

export async function rateAndGetList(page: Page) {
  const rated = await rate(page, 10);
  await expect(page.getByText('From your 10 ratings')).toBeVisible();
  const listed = await page.getByRole('list', { name: 'Your list' }).locator('.item-title').allInnerTexts();
  expect(listed.length).toBeGreaterThanOrEqual(10);
  expect(listed.filter((title) => rated.includes(title) || !/\p{L}/u.test(title))).toEqual([]);
}
