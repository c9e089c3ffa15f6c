import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeExercises, codeHandIn, RUNAWAYS } from '../../src/testing/code-hand-ins.ts';
import { CACHE, isRehearsal } from '../datasets.ts';
import { type Part, time } from '../report.ts';
import { goTo, LONGEST_TASK, takeLongestTask, taskText, waitForText, withSite } from '../site.ts';

const STUDENTS = isRehearsal ? 10 : 100;

/** Every student has their own seed and answers all the code exercises. Of each ten, three run away and three err. */
function writeClass(): { path: string; student: string; earns: number }[] {
  const folder = join(CACHE, 'hand-ins');
  mkdirSync(folder, { recursive: true });
  return Array.from({ length: STUDENTS }, (_, at) => {
    const answers = Object.fromEntries(codeExercises.map(({ id, worked }) => [id, worked]));
    const mistaken = codeExercises[at % codeExercises.length];
    const runaway = Object.values(RUNAWAYS).at(at % 10);
    if (runaway) answers.rmse = runaway;
    else if (at % 10 < 6) answers[mistaken.id] = `${mistaken.wrong[0].code}\n// Mine.`;
    const earns = codeExercises.reduce((sum, { id, worked, points }) => sum + (answers[id] === worked ? points : 0), 0);
    const [student, path] = [`Student ${at + 1}`, join(folder, `${at + 1}.json`)];
    writeFileSync(path, codeHandIn(student, answers));
    return { path, student, earns };
  });
}

export const gradebook: Part = {
  title: `${STUDENTS} hand-ins with code: every mark is right, and no task on the page’s thread takes over 100 ms`,
  run: () =>
    withSite(async ({ page }) => {
      const students = writeClass();
      await goTo(page, 'learn/gradebook');
      await waitForText(page, /Drop the class’s hand-ins here/);
      const input = await page.locator('.empty-state input[type=file]').elementHandle();
      await takeLongestTask(page);
      const start = performance.now();
      await input?.setInputFiles(students.map(({ path }) => path));
      await waitForText(page, /Choose a student to read their answers/, 600_000);
      const seconds = (performance.now() - start) / 1000;
      const longest = await takeLongestTask(page);
      const rows = await page.getByRole('table', { name: 'Marks' }).getByRole('row').allInnerTexts();
      const right = students.filter(({ student, earns }) =>
        rows.some((row) => new RegExp(`${student}\\s+${earns} of`).test(row)),
      ).length;
      const cells = {
        'Answers run': STUDENTS * codeExercises.length,
        'Marks right': `${right} of ${STUDENTS}`,
        Time: time(seconds),
        'Longest task': taskText(longest),
      };
      return [{ cells, met: right === STUDENTS && longest <= LONGEST_TASK }];
    }),
};
