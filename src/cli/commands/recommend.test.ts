import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { cliJson, runCli, scratchFolder } from '../../testing/cli.ts';

interface Listed {
  user: string;
  popular: boolean;
  items: { id: string; title: string; score: number; stars: number | null; count: number }[];
}

const folder = scratchFolder(afterAll);
const model = join(folder, 'model');
function file(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

beforeAll(async () => {
  const ratings = file(
    'ratings.csv',
    'user,item,rating\n007,a,5\n007,b,4\n7,b,2\n7,c,5\n__proto__,a,4\n__proto__,b,5\n__proto__,c,1\n',
  );
  const items = file('items.csv', 'item,title\na,"=Alpha, first"\nb,Bêta\nc,Gamma\n');
  await cliJson(['train', ratings, '--items', items, '--model', 'blend', '--split', 'none', '--out', model]);
});

describe.concurrent('recommend', () => {
  it('lists for one user, by the id as typed', async () => {
    expect(await cliJson(['recommend', model, '--user', '007'])).toMatchObject([
      { user: '007', items: [{ id: 'c', title: 'Gamma', count: 2 }] },
    ]);
  });

  it('writes every list as CSV with ids and titles, and says who has nothing left', async () => {
    const { stdout, stderr } = await runCli(['recommend', model, '--all']);
    expect(stdout).toMatch(/^user,rank,item,title,score,stars,count\n007,1,c,Gamma,.*\n7,1,a,"'=Alpha, first",.*\n$/);
    expect(stderr).toContain('nothing left to recommend to 1 person');
  });

  it('folds in many people, labels the popular list, and names what it could not match', async () => {
    const people = file('people.csv', 'user,item,rating\nAda,a,5\nBen,zzz,4\n');
    const { stdout, stderr } = await runCli(['recommend', model, '--ratings', people, '--top', '2', '--json']);
    const [ada, ben]: Listed[] = JSON.parse(stdout);
    expect([ada.popular, ada.items.map(({ id }) => id).sort()]).toEqual([false, ['b', 'c']]);
    expect([ben.popular, ben.items[0].id]).toEqual([true, 'b']);
    expect(stderr).toContain('line 3: zzz');
  });

  it.each([
    [['--user', 'nobody'], 1, 'no user "nobody"'],
    [['--ratings', file('other.csv', 'title,rating\nDelta,4\n')], 1, 'No row of this file could be used'],
    [[], 2, 'say whose list to make'],
  ])('refuses %j', async (args, status, message) => {
    expect(await runCli(['recommend', model, ...args])).toEqual({
      status,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});
