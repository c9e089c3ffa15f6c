import { type Command, Option } from 'commander';
import { itemOf } from '../../core/data/dataset.ts';
import { formatCount, formatNumber } from '../../core/format.ts';
import { platform } from '../../core/library/platform.ts';
import { findItem } from '../../core/recommend/by-id.ts';
import { allSimilar, SIMILAR_HEADER, similarAsCsv, similarTo } from '../../core/recommend/similar.ts';
import { fullTitle } from '../../core/recommend/titles.ts';
import { loadModel } from '../io/files.ts';
import { print, printJson, table, terminalJob, warn } from '../io/output.ts';
import { csvWriter, jsonArrayWriter, writeBlocks } from '../io/streams.ts';
import { jsonOption, threadsOption } from '../options/common.ts';
import { addRuleOptions, type RuleOptions, rulesOf } from '../options/rules.ts';

interface Options extends RuleOptions {
  item?: string;
  all?: boolean;
  threads: number;
  json?: boolean;
}

export function addSimilar(program: Command): void {
  const which = program
    .command('similar')
    .description('list the items most like one item, or like each')
    .argument('<model>', 'a file from train --out')
    .addOption(new Option('--item <id>', 'an item of the model').conflicts('all'))
    .option('--all', 'every item of the model, as CSV');
  addRuleOptions(which)
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action(async (path: string, options: Options, command: Command) => {
      if (options.item === undefined && !options.all) command.error('error: say which item, with --item ID or --all');
      const trained = await loadModel(path);
      const rules = await rulesOf(trained, options);
      if (options.item === undefined) {
        await platform.setThreads(options.threads);
        const output = options.json ? jsonArrayWriter() : csvWriter(SIMILAR_HEADER, similarAsCsv);
        return writeBlocks(allSimilar(trained, rules, terminalJob), output);
      }
      const item = findItem(trained, options.item);
      const list = similarTo(trained, item, rules);
      if (list.items.length === 0)
        warn('The model finds nothing like this item. It may have too few ratings, or the rules may allow nothing.');
      if (options.json) return printJson([list]);
      // A pipe or a file gets the same CSV as from --all.
      if (!process.stdout.isTTY) return writeBlocks([[list]], csvWriter(SIMILAR_HEADER, similarAsCsv));
      const rows = list.items.map(({ id, title, year, score, count }, place) => [
        String(place + 1),
        id,
        fullTitle({ title, year: year ?? undefined }),
        formatNumber(score),
        formatCount(count),
      ]);
      await print(
        `Like ${fullTitle(itemOf(trained.data, item))}`,
        table([['', 'Item', 'Title', 'Score', 'Ratings'], ...rows], 3),
      );
    });
}
