import { describe, expect, it } from 'vitest';
import { loadContents, triplesOf } from '../../../../testing/load.ts';

const CLEAN = ['Ann Alien 5', 'Ann Heat 3', 'Bob Alien 4', 'Bob Up 2', 'Cy Heat 1', 'Cy Up 4'];
const TIME = '3/13/2024 10:00:00';
const grid = (mark: (film: string) => string): string => ['Alien', 'Heat', 'Up'].map(mark).join();

describe('a matrix', () => {
  it.each(
    Object.entries({
      'a row for each person': 'Name,Alien,Heat,Up\nAnn,5,3,\nBob,4,,2\nCy,,1,4\n',
      'a row for each film': 'Film,Ann,Bob,Cy\nAlien,5,4,\nHeat,3,,1\nUp,,2,4\n',
      'pasted cells with an empty corner': '\tAlien\tHeat\tUp\r\nAnn\t5\t3\t\r\nBob\t4\t\t2\r\nCy\t\t1\t4',
      'a margin and a title': ',,,,\n,Film club,,,\n,Name,Alien,Heat,Up\n,Ann,5,3,\n,Bob,4,,2\n,Cy,,1,4\n',
      'words for a gap': 'Name,Alien,Heat,Up\nAnn,5,3,-\nBob,4,n/a,2\nCy,not seen,1,4\n',
      'zeros for gaps': 'user,Alien,Heat,Up\nAnn,5,3,0\nBob,4,0,2\nCy,0,1,4\n',
      'totals and other questions':
        'Name,Age,Member,Alien,Heat,Up,Average\nAnn,31,yes,5,3,,4\nBob,45,no,4,,2,3\nCy,28,no,,1,4,2.5\nAverage,,,4.5,2,3,\n',
      'a form': `Timestamp,Your name,${grid((film) => `Rate these films [${film}]`)}\n${TIME},Ann,5,3,\n${TIME},Bob,4,,2\n${TIME},Cy,,1,4\n`,
      'a form answered in words': `Timestamp,Name,${grid((film) => `Rate [${film}]`)}\n${TIME},Ann,Loved it,OK,Haven't seen it\n${TIME},Bob,Liked it,,Disliked it\n${TIME},Cy,,Hated it,Liked it\n`,
      'a survey tool’s three header rows': `StartDate,Progress,ResponseId,Q1_1,Q1_2,Q1_3\nStart Date,Progress,Response ID,${grid((film) => `Rate these - ${film}`)}\n${new Array(6).fill('"{""ImportId"":""a""}"')}\n${TIME},100,Ann,5,3,\n${TIME},100,Bob,4,,2\n${TIME},100,Cy,,1,4\n`,
      'pandas’ pivot table':
        ',rating,rating,rating\nmovie,Alien,Heat,Up\nuser,,,\nAnn,5.0,3.0,\nBob,4.0,,2.0\nCy,,1.0,4.0\n',
      'films with their years and genres':
        'Title,Year,Genre,Ann,Bob,Cy\nAlien,1979,Horror,5,4,\nHeat,1995,Crime,3,,1\nUp,2009,Comedy,,2,4\n',
    }),
  )('reads %s as the clean file', async (_, text) => {
    expect(triplesOf((await loadContents(text)).dataset)).toEqual(CLEAN);
  });

  it('reads a form with a question for each film, less its other questions', async () => {
    const { dataset } = await loadContents(
      `Timestamp,What is your name?,${grid((film) => `How do you rate ${film}?`)},How many films a month?\n${TIME},Ann,5,3,,12\n${TIME},Bob,4,,2,2\n${TIME},Cy,,1,4,7\n`,
    );
    expect([dataset.userIds, dataset.ratings.values.length]).toEqual([['Ann', 'Bob', 'Cy'], 6]);
  });

  it('reads films whose titles look like headers or numbers', async () => {
    const { dataset } = await loadContents('Name,Time,Show,1917,Mark\nAnn,5,,3,\nBob,,2,,1\nCy,4,3,2,5\n');
    expect(dataset.itemIds).toEqual(['1917', 'Mark', 'Show', 'Time']);
  });

  it.each([
    ['x', ''],
    ['Yes', 'No'],
    ['1', '0'],
  ])('reads ticks written as %s', async (yes, no) => {
    const { dataset } = await loadContents(`Name,A,B,C,D\nAnn,${[yes, no, yes, no]}\nBob,${[no, yes, no, yes]}\n`);
    expect([dataset.feedback, triplesOf(dataset)]).toEqual(['implicit', ['Ann A 1', 'Ann C 1', 'Bob B 1', 'Bob D 1']]);
  });

  it('keeps an answer with no name, and offers to part two of the same name', async () => {
    const text = `Timestamp,Name,Rate [Up],Rate [Heat]\n${TIME},Sam,1,2\n${TIME},Sam,3,4\n${TIME},,5,5\n`;
    const { dataset, report } = await loadContents(text);
    expect(dataset.userIds).toEqual(['No name, line 4', 'Sam']);
    const fix = report.notes.find(({ text }) => text.includes('"Sam"'))?.fix;
    expect((await loadContents(text, fix?.options)).dataset.ratings.values).toHaveLength(6);
  });

  it('names a column that may not be a film, and can read it after all', async () => {
    const text = 'Name,Age,Alien,Up\nAnn,31,5,3\nBob,45,4,\nCy,28,,2\n';
    const note = (await loadContents(text)).report.notes.find(({ level }) => level === 'warning');
    expect(note?.text).toContain('"Age" (28 to 45) may not hold ratings');
    expect((await loadContents(text, note?.fix?.options)).dataset.itemIds).toContain('Age');
  });
});
