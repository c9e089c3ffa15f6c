import { codeClass, codeExercises, codeHandIn, RUNAWAYS } from '../src/testing/code-hand-ins.ts';
import { button, downloadBy, dropFiles, expect, expectAccessible, tempFile, test } from './lab.ts';

test.use({ hasTouch: true, viewport: { width: 820, height: 1100 } });

test('a student writes code and hands it in, and the gradebook runs it again beside code that runs away', async ({
  page,
}) => {
  await page.goto(`#/learn/class/lesson/write-als?title=Week+3&id=${codeClass.id}&assignment=1&lesson=write-als&v=2`);
  await page.getByLabel('Your full name').fill('Ada Okoro');
  await page.keyboard.press('Enter');
  const first = page.getByRole('group', { name: 'Exercise 1', exact: true });
  const editor = first.getByRole('textbox', { name: 'Your code for rmse' });

  await editor.getByText('// Add this guess').click();
  await page.keyboard.press('End');
  await page.keyboard.type('\nconsole.log("miss", guesses[i] - ratings[i]);\ntotal += (guess[i] - ratings[i]) ** 2');
  await button(first, 'Type ;').tap();
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(first).toContainText("Line 6: ReferenceError: 'guess' is not defined");
  await expect(first.locator('.code-error-line')).toHaveText('total += (guess[i] - ratings[i]) ** 2;');
  await expect(first.getByRole('listitem').first()).toContainText(/guesses = \[4, 2, 5, 0\].*Expected3.*Loggedmiss 1/s);
  await page.keyboard.press('Escape');
  await page.keyboard.press('Tab');
  await expect(first.getByText('What you can call')).toBeFocused();

  await editor.fill(codeExercises[0].worked);
  await expect(first).toContainText('At your last run');
  const last = page.getByRole('group', { name: 'Exercise 7', exact: true });
  await last.getByRole('textbox').fill(codeExercises[6].worked);
  await button(last, 'Run the checks').tap();
  await expect(last.getByRole('figure')).toContainText('lies on the expected one');
  await expectAccessible(page);

  // The first answer was never run, and is kept all the same.
  await page.reload();
  await expect(editor).toContainText('Math.sqrt(mean(squares))');
  await page.getByRole('link', { name: 'Hand in', exact: true }).click();
  const { path } = await downloadBy(button(page, 'Save the hand-in'));
  const others = Object.entries(RUNAWAYS).map(([name, rmse]) => tempFile(`${name}.json`, codeHandIn(name, { rmse })));
  await dropFiles(page, [...others, path]);
  const marks = page.getByRole('table', { name: 'Marks' });
  await expect(marks.getByRole('row', { name: 'Ada Okoro' })).toContainText(/3 of 11\s*Agrees/);
  for (const name of Object.keys(RUNAWAYS))
    await expect(marks.getByRole('row', { name })).toContainText(/0 of 11\s*Flagged/);
  await marks.getByText('Lou Loop').click();
  await expect(page.getByRole('dialog')).toContainText(/while \(true\).*stopped after 20,000,000 steps/s);
});
