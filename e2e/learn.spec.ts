import { readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import Papa from 'papaparse';
import { ratingsAsCsv } from '../src/core/recommend/answers.ts';
import { button, downloadBy, dropFiles, expect, expectAccessible, tempFile, test } from './lab.ts';

const QUIZ = 'src/lessons/fixtures/lesson-v1.md';

const part = (page: Page, name: string) => page.getByRole('group', { name, exact: true });
const link = (page: Page, name: string) => page.getByRole('link', { name, exact: true });

async function type(box: Locator, text: string) {
  await box.fill(text);
  await box.press('Enter');
}

const answer = (exercise: Locator, text: string) => type(exercise.getByRole('textbox'), text);
const setControl = (lab: Locator, name: string, value: string) =>
  type(lab.getByRole('textbox', { name, exact: true }), value);

async function stat(within: Locator, label: string) {
  const value = within.locator('.stats > div').filter({ has: within.page().getByText(label, { exact: true }) });
  return Number(await value.locator('.stat-value').innerText());
}

async function enrol(page: Page, name: string) {
  await type(page.getByLabel('Your full name'), name);
}

test('a student works a class to the hand-in, and the teacher’s gradebook catches an edited score', async ({
  page,
  browser,
}) => {
  await page.goto('#/learn/teach');
  for (const name of ['1. Fill in the blanks', '3. Beat the baseline', '10. Add yourself'])
    await page.getByLabel(name).uncheck();
  await button(page, 'Copy the link').click();
  const classLink = await page.getByRole('textbox', { name: 'Class link' }).inputValue();

  const student = await (await browser.newContext()).newPage();
  await student.goto(classLink);
  await enrol(student, 'Ada Okoro');
  await link(student, 'Begin').click();

  const lab = part(student, 'One model at a time');
  await expect(lab).toContainText('opens once you have made your prediction');
  await student.getByLabel('Training will keep falling').check();
  await button(student, 'Check my prediction').click();
  await expect(part(student, 'What happened?')).toContainText('You called it');

  const rank = part(student, 'Exercise 1');
  await answer(rank, '20');
  await expect(rank).toContainText('Go by the validation error');
  await button(rank, 'Hint').click();
  await expect(rank).toContainText('Each true factor lowers');
  await expect(button(rank, 'Worked solution')).toBeHidden();
  await part(student, 'A sweep over the rank').scrollIntoViewIfNeeded();
  await answer(rank, String(await stat(part(student, 'A sweep over the rank'), 'Best rank')));
  await button(rank, 'Worked solution').click();
  await expect(rank).toContainText('lowest at rank 5');

  await lab.scrollIntoViewIfNeeded();
  await setControl(lab, 'Rank', '20');
  await expect.poll(() => stat(lab, 'Training RMSE')).toBeLessThan(0.3);
  const gap = ((await stat(lab, 'Validation RMSE')) - (await stat(lab, 'Training RMSE'))).toFixed(4);
  await answer(part(student, 'Exercise 2'), gap);
  await expect(part(student, 'Exercise 2')).toContainText('Done');

  const goal = part(student, 'Exercise 3');
  await button(goal, 'Check these settings').click();
  await expect(goal).toContainText('If the two are far apart, raise lambda');
  await link(student, 'Hand in').click();
  const unfinished = await downloadBy(button(student, 'Save the hand-in'));

  await student.goBack();
  await student.reload();
  await expect(part(student, 'Exercise 2').getByRole('textbox')).toHaveValue(gap);
  await part(student, 'Rank 20, under a penalty').scrollIntoViewIfNeeded();
  await setControl(part(student, 'Rank 20, under a penalty'), 'Lambda', '0.1');
  await button(goal, 'Check these settings').click();
  await expect(student.getByText('You have 3 of 3 right')).toBeVisible();
  await expectAccessible(student);

  await link(student, 'Hand in').click();
  const finished = await downloadBy(button(student, 'Save the hand-in'));
  await student.emulateMedia({ media: 'print' });
  await expect(student.getByText('Ada Okoro')).toBeVisible();
  await expect(button(student, 'Save the hand-in')).toBeHidden();
  await expect(student.getByRole('navigation', { name: 'Pages' })).toBeHidden();
  await student.context().close();

  // Hand-ins open from any page.
  await link(page, 'Learn').first().click();
  await dropFiles(page, [tempFile('ada.json', unfinished.text.replace('"earned": 2', '"earned": 3'))]);
  const marks = page.getByRole('table', { name: 'Marks' });
  await expect(marks.getByRole('row', { name: 'Ada Okoro' })).toContainText(/2 of 3\s*Flagged/);
  await expect(page.getByText('The file claims a score of 3, but its answers earn 2.')).toBeVisible();

  await dropFiles(page, [
    tempFile('torn.json', finished.text.slice(0, 900)),
    tempFile('ada-again.json', finished.text),
    tempFile('ben.json', finished.text.replace('Ada Okoro', 'Ben Hall')),
  ]);
  await expect(page.getByRole('listitem').filter({ hasText: 'torn.json' })).toContainText('damaged');
  await expect(marks.getByRole('row', { name: 'Ada Okoro' })).toContainText(/3 of 3\s*Agrees/);
  await expect(marks.getByRole('row', { name: 'Ben Hall' })).toContainText(/2 of 3\s*Flagged/);
  await expect(page.getByRole('table', { name: 'Leaderboard' })).toContainText('lambda 0.1');
  await expectAccessible(page);
  const csv = await downloadBy(button(page, 'Save as CSV'));
  expect(Papa.parse(csv.text, { header: true, skipEmptyLines: true }).data).toMatchObject([
    { student: 'Ada Okoro', score: '3', claimed: '3' },
    { student: 'Ben Hall', score: '2', claimed: '3' },
  ]);
});

test('on a phone in the dark, the matrix is edited and stepped through', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.goto('#/learn');
  await link(page, 'Begin').click();
  await page.getByLabel('Over 4 stars').check();
  const lab = part(page, 'ALS by hand');
  await lab.scrollIntoViewIfNeeded();
  await button(lab, 'Solve the films').click();
  await button(lab, 'Solve the people').click();
  await expect(lab).toContainText('Call the factors of Ada');
  await button(lab, 'Run to the end').click();
  const guess = lab.getByRole('cell').filter({ has: page.getByLabel('Ben’s rating of The Matrix') });
  const before = await guess.innerText();
  await answer(part(page, 'Exercise 1'), before);
  await expect(part(page, 'Exercise 1')).toContainText('Done');
  await lab.getByLabel('Ben’s rating of Alien').fill('1');
  await expect(guess).not.toHaveText(before);
  await lab.getByRole('slider', { name: 'Rank' }).press('End');
  await expect(lab.getByRole('textbox', { name: 'Rank', exact: true })).toHaveValue('4');
  await button(lab, 'Reset').click();
  await expect(lab.getByLabel('Ben’s rating of Alien')).toHaveValue('4');
  await page.getByText('Show the maths').click();
  await expect(page.locator('.katex-display')).toHaveCount(2);
  await expectAccessible(page);
});

test('the shop’s loop narrows its range, and exploring is set beside it', async ({ page }) => {
  await page.goto('#/learn/feedback-loop');
  const lab = part(page, 'Exploration');
  await lab.scrollIntoViewIfNeeded();
  const closed = await stat(lab, 'Gini of sales');
  await setControl(lab, 'Exploration', '0.5');
  await expect(lab).toContainText(`${closed.toFixed(4)} without exploring`);
  expect(await stat(lab, 'Gini of sales')).toBeLessThan(closed);
  await page.getByLabel('ALS wins both').check();
  await part(page, 'Offline against an A/B test').scrollIntoViewIfNeeded();
  await expect(part(page, 'Offline against an A/B test')).toContainText('B sells more, by more than luck explains');
});

test('a teacher copies a lesson, mends a mistake, locks a control and shares it', async ({ page }) => {
  await page.goto('#/learn/teach');
  await page.getByLabel('Built-in lesson').selectOption('Overfitting');
  await button(page, 'Copy and edit').click();
  const source = page.getByLabel('The lesson’s Markdown');
  const text = await source.inputValue();
  await source.fill(text.replace('ranks.trueRank', 'ranks.trueRnak'));
  await expect(button(page, `Line ${text.split('\n').indexOf('answer: ranks.trueRank') + 1}`)).toBeVisible();
  await source.fill(text.replace('Nobody knows', 'No one in 9B knows'));
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText('No one in 9B knows');

  await page.getByText('Assignment, and locked or hidden controls').click();
  const options = page.locator('.editor-controls').first();
  await options.getByRole('group', { name: 'Rank' }).getByText('Locked').click();
  await options.getByRole('group', { name: 'Lambda' }).getByText('Hidden').click();
  // The goal in the last lab is reached with lambda, so that one cannot be taken away.
  const needed = page.locator('.editor-controls').last().getByRole('group', { name: 'Lambda' });
  await needed.getByText('Locked').click();
  await expect(needed).toContainText('first.');
  await button(page, 'Test the answers').click();
  await expect(page.getByText('every exercise can be solved')).toBeVisible();
  await expectAccessible(page);
  const file = await downloadBy(button(page, 'Save as a file'));
  await button(page, 'Share as a link').click();
  const shared = await page.getByRole('textbox', { name: 'Class link' }).inputValue();

  await page.goto(shared);
  await link(page, 'Begin').click();
  await expect(page.getByText('No one in 9B knows')).toBeVisible();
  await link(page, 'Data').click();
  await dropFiles(page, [file.path]);
  await button(page, 'Open it anyway').click();
  const lab = part(page, 'One model at a time');
  await expect(lab.getByRole('list', { name: 'Locked settings' })).toHaveText('Rank 2');
  await expect(lab.getByRole('slider')).toHaveCount(0);

  await page.goto(shared.slice(0, -40));
  await expect(page.getByText('damaged or cut short')).toBeVisible();
});

test('what is typed is the answer, checked or not, and the class form is kept', async ({ page }) => {
  await page.goto('#/learn/teach');
  await page.getByLabel('Title').fill('Year 12');
  for (const name of ['3. Beat the baseline', '4. Overfitting', '10. Add yourself'])
    await page.getByLabel(name).uncheck();
  await page.getByLabel('8. Six stars').check();
  await link(page, 'Open it as a student').click();
  await page.goBack();
  await expect(page.getByLabel('Title')).toHaveValue('Year 12');
  await expect(page.getByLabel('4. Overfitting')).not.toBeChecked();
  await page.goForward();
  await enrol(page, 'Ada');
  await link(page, 'Begin').click();
  const step = part(page, 'Exercise 2');
  await answer(step, '2,200');
  await expect(step).toContainText('Right');
  await step.getByRole('textbox').fill('99');
  await expect(step).not.toContainText(/Right|Done/);
  await step.getByRole('textbox').fill('2.2');
  await link(page, 'Next: Six stars out of five').click();
  await button(page, 'Open it anyway').click();
  await expect(part(page, 'The top ten')).toContainText(/Films9,066/);
  await link(page, 'Hand in').click();
  expect(JSON.parse((await downloadBy(button(page, 'Save the hand-in'))).text).score.earned).toBe(1);
});

test('a lesson can neither run code nor load anything', async ({ page }) => {
  const hostile = [
    '<script>document.title = "ran"</script>',
    '<iframe src="/bait"></iframe><svg onload="document.title = `ran`"></svg>',
    '<link rel="stylesheet" href="/bait"><style>@import "/bait";</style>',
    '![bait]\n\n[bait]: /bait',
    '[a script](javascript:document.title="ran") [some data](data:text/html,bait)',
    '$\\includegraphics{/bait}$ $\\href{javascript:bait}{x}$ $\\def\\a{\\a\\a}\\a$',
    'It costs $5 and $3.',
  ];
  const requested: string[] = [];
  page.on('request', (request) => requested.push(request.url()));
  await page.goto('#/learn');
  const text = readFileSync(QUIZ, 'utf8').replace('There are', () => `${hostile.join('\n\n')}\n\nThere are`);
  await dropFiles(page, [tempFile('hostile.md', text)]);
  await enrol(page, '<b>Ada</b>');
  const lesson = page.getByRole('article');
  await expect(lesson).toContainText(/There are [\d,]+ ratings/);
  await expect(lesson).toContainText(hostile[0]);
  await expect(lesson).toContainText('It costs $5 and $3.');
  await expect(lesson).toContainText('<b>Ada</b>');
  await expect(lesson.locator('script, iframe, img, link, style, b, [onload], .prose a')).toHaveCount(0);
  expect(requested.filter((url) => url.includes('bait'))).toEqual([]);
  expect(await page.title()).not.toBe('ran');
});

test('the class’s exported ratings become one dataset', async ({ page }) => {
  const films = ['Alien', 'Heat', 'Up', 'Jaws', 'Big'];
  const files = ['Ada', 'Ben', 'Cleo', 'Dev'].map((name, person) => {
    const ratings = films.map((title, at) => ({
      kind: 'rated' as const,
      key: title,
      id: String(at + 1),
      title,
      genres: [],
      value: 1 + ((person + at) % 5),
      scale: { min: 0.5, max: 5 },
    }));
    return tempFile(`ratings-${name}.csv`, ratingsAsCsv(name, ratings.toSpliced(person, 1)));
  });
  await page.goto('#/learn/teach');
  const chooser = page.waitForEvent('filechooser');
  await page.getByText('Choose the class’s ratings').click();
  await (await chooser).setFiles([...files, 'src/lessons/fixtures/hand-in-v1.json']);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Data');
  await expect.poll(() => stat(page.getByRole('main'), 'Ratings')).toBe(16);
  expect(await stat(page.getByRole('main'), 'Users')).toBe(4);
  await button(page, 'See the gradebook').click();
  await expect(page.getByRole('table', { name: 'Marks' })).toContainText('4 of 5');
});
