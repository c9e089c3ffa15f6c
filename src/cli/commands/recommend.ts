import { basename, extname } from 'node:path';
import { type Command, Option } from 'commander';
import { itemOf } from '../../core/data/dataset.ts';
import { readTable } from '../../core/data/read/small-table.ts';
import { InputError } from '../../core/errors.ts';
import { shortFloat } from '../../core/files/csv.ts';
import { countOf, formatCount, formatNumber } from '../../core/format.ts';
import type { TrainedModel } from '../../core/models/model.ts';
import { importRatings, type Unmatched } from '../../core/recommend/import.ts';
import { listForNewcomer } from '../../core/recommend/list.ts';
import { createNearMatcher } from '../../core/recommend/near-match.ts';
import { sparseVectorOf } from '../../core/recommend/sparse-vector.ts';
import { fullTitle } from '../../core/recommend/titles.ts';
import {
  allLists,
  findUser,
  LISTS_HEADER,
  listForUser,
  listsAsCsv,
  type UserList,
} from '../../core/recommend/users.ts';
import { setThreads } from '../../workers/transport/helpers.ts';
import { loadModel } from '../io/files.ts';
import { print, table, terminalJob, toJson, warn, write } from '../io/output.ts';
import { jsonOption, threadsOption, wholeNumber } from '../options/common.ts';
import { openPath } from '../options/data.ts';
import { allowHelperThreads } from '../threads/helper-threads.ts';

interface Options {
  user?: string;
  all?: boolean;
  ratings?: string;
  top: number;
  threads: number;
  json?: boolean;
}

type Blocks = AsyncIterable<UserList[]> | Iterable<UserList[]>;

/** Each takes a search of the titles. */
const MAX_SUGGESTED = 1000;

export function addRecommend(program: Command): void {
  program
    .command('recommend')
    .description('list the best unseen items for one user, for all, or for new people')
    .argument('<model>', 'a file from train --out')
    .addOption(new Option('--user <id>', 'a user of the model').conflicts(['all', 'ratings']))
    .addOption(new Option('--all', 'every user of the model, as CSV').conflicts('ratings'))
    .option('--ratings <file>', 'new people’s ratings, by ids or titles, or a Letterboxd or IMDb export')
    .option('--top <n>', 'the length of each list', wholeNumber(1, 1_000_000_000), 10)
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action(async (path: string, options: Options, command: Command) => {
      if (options.user === undefined && options.ratings === undefined && !options.all) {
        command.error('error: say whose list to make, with --user ID, --all or --ratings FILE');
      }
      const { blocks, many } = await listsAskedFor(await loadModel(path), options);
      const noted = withWarnings(blocks);
      await (options.json ? writeJson(noted) : many ? writeCsv(noted) : writeTable(noted));
    });
}

async function listsAskedFor(
  trained: TrainedModel,
  { user, ratings, top, threads }: Options,
): Promise<{ blocks: Blocks; many: boolean }> {
  if (user !== undefined) {
    return { blocks: [[{ user, ...listForUser(trained, findUser(trained, user), { top }) }]], many: false };
  }
  if (ratings !== undefined) return newcomersIn(ratings, trained, top);
  if (trained.data.userIds.length === 0) throw new InputError('This model holds no users. Use --ratings FILE.');
  allowHelperThreads();
  await setThreads(threads);
  return { blocks: allLists(trained, { top }, terminalJob), many: true };
}

async function newcomersIn(
  path: string,
  trained: TrainedModel,
  top: number,
): Promise<{ blocks: Blocks; many: boolean }> {
  const files = await openPath(path);
  const file = files.length === 1 ? files[0] : files.find(({ name }) => basename(name) === 'ratings.csv');
  if (!file) throw new InputError(`${path} must be one file of ratings, or a folder with a ratings.csv.`);
  const imported = importRatings(await readTable(file), trained);
  const { unmatched, rescaledFrom } = imported;
  if (rescaledFrom) warn(`The ratings were read as ${rescaledFrom.min} to ${rescaledFrom.max}, and converted.`);
  if (unmatched.length > 0) {
    const rows = describeUnmatched(unmatched, trained);
    if (imported.people.every(({ ratings }) => ratings.size === 0)) {
      throw new InputError(
        `No row of this file could be used. Give a Letterboxd or IMDb export, or a list of titles or ids with ratings. ${rows}`,
      );
    }
    warn(rows);
  }
  const people = imported.people.length > 0 ? imported.people : [{ user: null, ratings: new Map() }];
  function* blocks(): Generator<UserList[]> {
    for (const { user, ratings } of people) {
      yield [
        { user: user ?? basename(path, extname(path)), ...listForNewcomer(trained, sparseVectorOf(ratings), { top }) },
      ];
    }
  }
  return { blocks: blocks(), many: people.length > 1 };
}

/** Every row, with its line and cause, and the title that it may have meant. */
function describeUnmatched(unmatched: readonly Unmatched[], trained: TrainedModel): string {
  const nearMatch = createNearMatcher(trained);
  const lines = unmatched.map(({ line, text, cause, value }, at) => {
    const near = value !== undefined && at < MAX_SUGGESTED ? nearMatch(text) : undefined;
    const hint = near === undefined ? '' : `; did you mean "${fullTitle(itemOf(trained.data, near))}"?`;
    return `  line ${line}: ${text} (${cause}${hint})`;
  });
  return [`${countOf(unmatched.length, 'row')} could not be matched:`, ...lines].join('\n');
}

async function* withWarnings(blocks: Blocks): AsyncGenerator<UserList[]> {
  let [popular, empty] = [0, 0];
  for await (const block of blocks) {
    popular += block.filter((list) => list.popular).length;
    empty += block.filter(({ items }) => items.length === 0).length;
    yield block;
  }
  const people = (count: number): string => countOf(count, 'person', 'people');
  if (popular > 0)
    warn(
      `There are no ratings to go on for ${people(popular)}, so that list is the popular one: the most rated items.`,
    );
  if (empty > 0) warn(`There is nothing left to recommend to ${people(empty)}, who rated every item.`);
}

const asJson = ({ user, popular, items }: UserList): string =>
  toJson({
    user,
    popular,
    items: items.map(({ id, title, year = null, score, stars, count }) => ({
      ...{ id, title, year, score: shortFloat(score) },
      ...{ stars: stars === null ? null : shortFloat(stars), count },
    })),
  });

async function writeJson(blocks: Blocks): Promise<void> {
  let opening = '[';
  for await (const block of blocks) {
    await write(opening + block.map(asJson).join(',\n'));
    opening = ',\n';
  }
  await write(']\n');
}

async function writeCsv(blocks: Blocks): Promise<void> {
  await write(LISTS_HEADER);
  for await (const block of blocks) await write(listsAsCsv(block));
}

async function writeTable(blocks: Blocks): Promise<void> {
  for await (const [{ user, popular, items }] of blocks) {
    if (items.length === 0) continue;
    const rows = items.map((item, place) => [
      ...[String(place + 1), item.id, fullTitle(item), formatNumber(item.score)],
      ...[item.stars?.toFixed(1) ?? '–', formatCount(item.count)],
    ]);
    const heading = popular ? 'The most rated items' : `For ${user}`;
    await print(heading, table([['', 'Item', 'Title', 'Score', 'Stars', 'Ratings'], ...rows], 3));
  }
}
