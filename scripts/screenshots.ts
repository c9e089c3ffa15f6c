/** Takes the manual's pictures from the built site. They look best with the font Inter installed. */
import { chromium } from '@playwright/test';
import { plainHost } from '../e2e/plain-host.ts';
import { chromiumPath, QUIET_FLAGS } from './browser.ts';

const WIDTH = 1280;
const RATINGS = ['5', '4', '2', '5', '3', '4', '5', '1', '4', '5'];

const host = await plainHost();
const browser = await chromium.launch({ executablePath: chromiumPath(), args: QUIET_FLAGS });
try {
  const page = await browser.newPage({ reducedMotion: 'reduce', serviceWorkers: 'block' });
  page.setDefaultTimeout(300_000);
  const open = (route: string) => page.goto(`${host.url}#/${route}`);
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const shown = (text: string) => page.getByRole('main').getByText(text).first().waitFor();
  const shoot = async (name: string, height: number): Promise<void> => {
    await page.setViewportSize({ width: WIDTH, height });
    await page.mouse.move(0, 0);
    await page.evaluate(() => document.documentElement.style.setProperty('scrollbar-gutter', 'auto'));
    // Charts fit their new size over several frames, and nothing says when they have.
    await page.waitForTimeout(3000);
    await page.screenshot({ path: `docs/images/${name}.png` });
  };

  await open('');
  await shown('100,004');
  await shoot('home', 600);

  await open('train');
  await shown('What this run says');
  await shoot('train', 770);

  await open('tune');
  await press('Start sweep');
  await shown('The sweep has finished');
  await shoot('tune', 1290);

  await open('for-you');
  await shown('0 of 10');
  for (const [before, stars] of RATINGS.entries()) {
    await page.keyboard.press(stars);
    await shown(`From your ${before + 1} rating`);
  }
  await shoot('for-you', 830);

  await open('explore');
  await page.getByTestId('me').waitFor();
  await shoot('explore', 1120);

  await open('compare?data=shop');
  await press('Compare the methods');
  await shown('Save the report');
  await shoot('compare', 1000);
} finally {
  await browser.close();
  host.close();
}
