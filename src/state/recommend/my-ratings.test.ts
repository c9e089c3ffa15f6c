import 'fake-indexeddb/auto';
import { readFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import type { Answer } from '../../core/recommend/answers.ts';

/** A new tab, or a reload: the same storage under new modules. */
async function openTab(catalogueId: string) {
  vi.resetModules();
  const mine = await import('./my-ratings.ts');
  await mine.loadMyRatings();
  mine.useMyRatings.setState({ catalogueId });
  const values = () =>
    mine.useMyRatings
      .getState()
      .answers.flatMap((answer) => (answer.key.startsWith(catalogueId) && answer.kind === 'rated' ? answer.value : []))
      .sort();
  return { ...mine, ...(await import('../storage/undo.ts')), values };
}

const rating = (key: string, value: number): Answer => ({
  ...{ key, id: key, title: key, genres: [] },
  ...{ kind: 'rated', value, scale: { min: 1, max: 5 } },
});

it('Undo leaves the ratings of another catalogue alone', async () => {
  const tab = await openTab('a');
  tab.giveAnswers([rating('a1', 4), rating('a2', 5)]);
  tab.useMyRatings.setState({ catalogueId: 'other' });
  expect(tab.lastStep(tab.useMyRatings.getState())).toBeUndefined();
  await tab.undoAnswer();
  expect((await openTab('a')).values()).toEqual([4, 5]);

  tab.useMyRatings.setState({ catalogueId: 'a' });
  await tab.undoAnswer();
  await expect.poll(tab.values).toEqual([]);
});

it('what was removed or replaced can be brought back after a reload', async () => {
  const first = await openTab('b');
  first.giveAnswers([rating('b1', 1)]);
  first.giveAnswers([rating('b1', 4), rating('b2', 5)], 'Imported 2 ratings');
  await first.forgetAnswers([rating('b1', 4), rating('b2', 5)])?.undoKey;

  const tab = await openTab('b');
  const steps = await tab.listUndoSteps('b');
  expect([tab.values(), steps.map(({ value }) => value.label)]).toEqual([
    [],
    ['Removed 2 answers', 'Imported 2 ratings'],
  ]);
  await tab.undo(steps[0].key);
  await expect.poll(tab.values).toEqual([4, 5]);
  await tab.undo(steps[1].key);
  await expect.poll(tab.values).toEqual([1]);
});

it('the records of the first release are read whole', async () => {
  const fixture = new URL('../../core/recommend/fixtures/answers-v1.json', import.meta.url);
  const answers: Answer[] = JSON.parse(readFileSync(fixture, 'utf8'));
  const { writeRecords } = await import('../storage/database.ts');
  await writeRecords(
    answers.map((value, at) => ({
      kind: 'rating',
      key: value.key,
      version: 1,
      group: 'My ratings',
      savedAt: at,
      value,
    })),
  );
  expect((await openTab('')).useMyRatings.getState().answers.slice(0, answers.length)).toEqual(answers);
});
