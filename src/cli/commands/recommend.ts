import { basename, extname } from 'node:path';
import { type Command, Option } from 'commander';
import { itemOf } from '../../core/data/dataset.ts';
import { readTable } from '../../core/data/read/small-table.ts';
import { InputError } from '../../core/errors.ts';
import { countOf, formatCount, formatNumber } from '../../core/format.ts';
import { platform } from '../../core/library/platform.ts';
import type { TrainedModel } from '../../core/models/model.ts';
import { findItem, ratingsById } from '../../core/recommend/by-id.ts';
import { importRatings, type Unmatched } from '../../core/recommend/import.ts';
import { type List, type ListOptions, listedItemOf, listForNewcomer } from '../../core/recommend/list.ts';
import { createNearMatcher } from '../../core/recommend/near-match.ts';
import { sparseVectorOf } from '../../core/recommend/sparse-vector.ts';
import { fullTitle } from '../../core/recommend/titles.ts';
import { allLists, LISTS_HEADER, listForId, listsAsCsv, type UserList } from '../../core/recommend/users.ts';
import { loadModel } from '../io/files.ts';
import { print, table, terminalJob, warn } from '../io/output.ts';
import { csvWriter, jsonArrayWriter, writeBlocks } from '../io/streams.ts';
import { jsonOption, threadsOption } from '../options/common.ts';
import { openPath } from '../options/data.ts';
import { addRuleOptions, knownItems, type RuleOptions, rulesOf } from '../options/rules.ts';

interface Options extends RuleOptions {
  user?: string;
  all?: boolean;
  ratings?: string;
  basket?: string;
  seen: 'hide' | 'allow';
  unknown: 'error' | 'popular';
  threads: number;
  json?: boolean;
}

type Blocks = AsyncIterable<UserList[]> | Iterable<UserList[]>;

/** Each takes a search of the titles. */
const MAX_SUGGESTED = 1000;

export function addRecommend(program: Command): void {
  const whose = program
    .command('recommend')
    .description('list the best items for one user, for all, for a basket or for new people')
    .argument('<model>', 'a file from train --out')
    .addOption(new Option('--user <id>', 'a user of the model').conflicts(['all', 'ratings', 'basket']))
    .addOption(new Option('--all', 'every user of the model, as CSV').conflicts(['ratings', 'basket']))
    .addOption(new Option('--basket <ids>', 'what goes with these items, like 22423,85123A').conflicts('ratings'))
    .option('--ratings <file>', 'new people’s ratings, by ids or titles, or a Letterboxd or IMDb export');
  addRuleOptions(whose)
    .addOption(
      new Option('--seen <rule>', 'whether a list may hold what the user already has')
        .choices(['hide', 'allow'])
        .default('hide'),
    )
    .addOption(
      new Option('--unknown <rule>', 'what a --user that the model lacks gets')
        .choices(['error', 'popular'])
        .default('error'),
    )
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action(async (path: string, options: Options, command: Command) => {
      if ([options.user, options.ratings, options.basket, options.all].every((given) => given === undefined)) {
        command.error('error: say whose list to make, with --user ID, --all, --basket IDS or --ratings FILE');
      }
      const { blocks, many } = await listsAskedFor(await loadModel(path), options);
      const noted = withWarnings(
        blocks,
        [options.only, options.exclude, options.where, options.minCount].some(Boolean),
      );
      if (!options.json && !many) return writeTable(noted);
      await writeBlocks(noted, options.json ? jsonArrayWriter(jsonOf) : csvWriter(LISTS_HEADER, listsAsCsv));
    });
}

async function listsAskedFor(trained: TrainedModel, options: Options): Promise<{ blocks: Blocks; many: boolean }> {
  const { user, ratings, basket, seen, unknown, threads } = options;
  const rules = { ...(await rulesOf(trained, options)), seen };
  const one = (name: string, list: List): { blocks: Blocks; many: boolean } => ({
    blocks: [[{ user: name, ...list }]],
    many: false,
  });
  if (user !== undefined) return one(user, listForId(trained, user, { ...rules, unknown }));
  if (ratings !== undefined) return newcomersIn(ratings, trained, rules);
  if (basket !== undefined) {
    const ids = basket.split(',').map((id) => id.trim());
    if (knownItems(trained, ids, 'the basket').length === 0) findItem(trained, ids[0]);
    return one(
      'the basket',
      listForNewcomer(
        trained,
        ratingsById(
          trained,
          ids.map((item) => ({ item })),
        ),
        rules,
      ),
    );
  }
  if (trained.data.userIds.length === 0)
    throw new InputError('This model holds no users. Use --basket IDS or --ratings FILE.');
  await platform.setThreads(threads);
  return { blocks: allLists(trained, rules, terminalJob), many: true };
}

async function newcomersIn(
  path: string,
  trained: TrainedModel,
  rules: ListOptions,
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
        { user: user ?? basename(path, extname(path)), ...listForNewcomer(trained, sparseVectorOf(ratings), rules) },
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
  return [`${countOf(unmatched.length, 'row')} could not be matched:`, ...lines, ...lastYearNote(trained)].join('\n');
}

function lastYearNote({ data }: TrainedModel): string[] {
  const last = data.itemIds.reduce((latest, _, item) => Math.max(latest, itemOf(data, item).year ?? 0), 0);
  return data.itemKind === 'film' && last > 0 ? [`The model's films end in ${last}.`] : [];
}

async function* withWarnings(blocks: Blocks, hasRules: boolean): AsyncGenerator<UserList[]> {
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
  if (empty > 0)
    warn(
      `There is nothing left to recommend to ${people(empty)}, who rated every item${hasRules ? ' that the rules allow' : ''}.`,
    );
}

const jsonOf = ({ user, popular, items }: UserList): object => ({ user, popular, items: items.map(listedItemOf) });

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
