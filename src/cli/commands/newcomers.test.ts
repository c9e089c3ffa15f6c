import { openAsBlob, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { compact } from '../../core/data/compact.ts';
import { countEach, type Dataset, meanOf, selectRows } from '../../core/data/dataset.ts';
import { toCsv } from '../../core/files/csv.ts';
import { readModel } from '../../core/models/model-file.ts';
import { createRandom } from '../../core/random.ts';
import { cliJson, scratchFolder } from '../../testing/cli.ts';
import { loadPaths } from '../../testing/load.ts';
import {
  type Fifth,
  fifthsOf,
  judge,
  meanScore,
  scoreNewcomers,
  scoreQuestions,
  trainOn,
} from '../../testing/newcomers.ts';
import { hasPublicData, publicData } from '../../testing/public-data.ts';

const GIVEN = 10;
const SLOW = 600_000;
const folder = scratchFolder(afterAll);

interface Run extends Fifth {
  model: string;
  lists: { items: { id: string; count: number }[] }[];
}

/** The commands see the other users' ratings and each newcomer's ten, and nothing of what is kept back. */
async function runCommands(fifth: Fifth, name: string): Promise<Run> {
  const [ratings, given, model] = ['ratings.csv', 'given.csv', 'model'].map((end) => join(folder, `${name}-${end}`));
  const {
    userIds,
    itemIds,
    ratings: { users, items, values },
  } = fifth.train;
  const header = ['user', 'item', 'rating'];
  writeFileSync(
    ratings,
    toCsv([header, ...Array.from(values, (value, row) => [userIds[users[row]], itemIds[items[row]], value])]),
  );
  writeFileSync(
    given,
    toCsv([
      header,
      ...fifth.newcomers.flatMap((all, at) => all.slice(0, GIVEN).map(({ id, value }) => [at, id, value])),
    ]),
  );
  await cliJson(['train', ratings, '--model', 'blend', '--split', 'none', '--out', model]);
  return { ...fifth, model, lists: await cliJson(['recommend', model, '--ratings', given]) };
}

function mostRatedScores({ train, newcomers }: Fifth): (number | null)[] {
  const counts = countEach(train.ratings.items, train.ratings.itemCount);
  const top = [...counts.keys()]
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, 2 * GIVEN)
    .map((item) => train.itemIds[item]);
  return newcomers.map((all) => {
    const given = all.slice(0, GIVEN).map(({ id }) => id);
    return judge(top.filter((id) => !given.includes(id)).slice(0, 10), all.slice(GIVEN));
  });
}

describe.skipIf(!hasPublicData).each([
  ['ml-latest-small-2018', 1.22],
  ['ml-100k', 1.42],
])('newcomers to %s', (name, times) => {
  const runs: Run[] = [];
  beforeAll(async () => {
    for (const [at, fifth] of fifthsOf(await loadPaths(publicData(name))).entries())
      runs.push(await runCommands(fifth, `${name}-${at}`));
  }, SLOW);

  it(`get lists at least ${times} times as good as the most rated, of films that people know`, () => {
    const ndcg = meanScore(
      runs.flatMap(({ lists, newcomers }) =>
        lists.map(({ items }, at) =>
          judge(
            items.map(({ id }) => id),
            newcomers[at].slice(GIVEN),
          ),
        ),
      ),
    );
    const popular = meanScore(runs.flatMap(mostRatedScores));
    const rare = meanOf(
      runs.flatMap(({ lists }) => lists.flatMap(({ items }) => items.map(({ count }) => Number(count < 5)))),
    );
    console.info(
      `${name}: nDCG@10 ${ndcg.toFixed(3)}, most rated ${popular.toFixed(3)}, share under 5 ratings ${rare}`,
    );
    expect(ndcg / popular).toBeGreaterThanOrEqual(times);
    expect(rare).toBeLessThan(0.02);
  });

  // Interviews are slow, so one dataset stands for both.
  if (name === 'ml-100k') return;
  it('get better lists from 20 adaptive cards than from 20 classic ones', { timeout: SLOW }, async () => {
    const opened = await Promise.all(
      runs.map(async ({ model, newcomers }) => ({ newcomers, trained: await readModel(await openAsBlob(model)) })),
    );
    const [adaptive, classic] = [scoreQuestions(opened, 'adaptive'), scoreQuestions(opened, 'classic')];
    console.info(name, { adaptive, classic });
    expect(adaptive.ndcg).toBeGreaterThan(classic.ndcg);
  });
});

function thinned(data: Dataset, share: number): Dataset {
  const random = createRandom(7);
  return compact(selectRows(data, () => random.next() < share));
}

it.skipIf(!hasPublicData)('on sparse data the blend is never 3% below the most rated', { timeout: SLOW }, async () => {
  const runs = [];
  for (const { train, newcomers } of fifthsOf(thinned(await loadPaths(publicData('ml-latest-small-2018')), 0.15))) {
    runs.push({ newcomers, trained: await trainOn(train, { model: 'blend' }) });
  }
  const { ndcg, popular } = scoreNewcomers(runs);
  console.info(`15% of the ratings: nDCG@10 ${ndcg.toFixed(3)}, most rated ${popular.toFixed(3)}`);
  expect(ndcg / popular).toBeGreaterThanOrEqual(0.97);
});
