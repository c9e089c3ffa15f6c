import type { Command } from 'commander';
import type { InputFile } from '../../core/data/load.ts';
import { readIds } from '../../core/data/read/small-table.ts';
import { InputError } from '../../core/errors.ts';
import { countOf, formatCount } from '../../core/format.ts';
import type { TrainedModel } from '../../core/models/model.ts';
import { findItems, scoredIds, usualMinCount } from '../../core/recommend/by-id.ts';
import type { ListRules } from '../../core/recommend/filters.ts';
import { warn } from '../io/output.ts';
import { wholeNumber } from './common.ts';
import { openPath } from './data.ts';

export interface RuleOptions {
  top: number;
  only?: string;
  exclude?: string;
  where?: string[];
  minCount?: number;
}

/** What `recommend` and `similar` share. */
export const addRuleOptions = (command: Command): Command =>
  command
    .option('--top <n>', 'the length of each list', wholeNumber(1, 1_000_000_000), 10)
    .option('--only <file>', 'list no items but those whose ids are in this file')
    .option('--exclude <file>', 'never list the items whose ids are in this file')
    .option(
      '--where <condition>',
      'on a catalogue column, like "stock>0" or "category=Toys"; give it as often as you need',
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option(
      '--min-count <n>',
      'list only items with at least so many ratings (default: 1, or 0 for hybrid)',
      wholeNumber(0, 1e9),
    );

export async function openFile(path: string, holding: string): Promise<InputFile> {
  const files = await openPath(path);
  if (files.length !== 1) throw new InputError(`${path} must be one file of ${holding}.`);
  return files[0];
}

/** The indices of the ids that the model has. It warns of the others. */
export function knownItems(
  trained: TrainedModel,
  ids: readonly string[],
  source: string,
  among?: readonly string[],
): number[] {
  const { items, unknown } = findItems(trained, ids, among);
  if (unknown.length > 0) {
    warn(
      `The model lacks ${formatCount(unknown.length)} of the ${countOf(ids.length, 'item')} in ${source}, such as "${unknown[0].slice(0, 80)}".`,
    );
  }
  return items;
}

export async function rulesOf(
  trained: TrainedModel,
  { top, only, exclude, where, minCount = usualMinCount(trained) }: RuleOptions,
): Promise<ListRules & { top: number }> {
  const isKnown = (id: string): boolean => findItems(trained, [id], scoredIds(trained)).items.length > 0;
  const itemsIn = async (path?: string): Promise<number[] | undefined> =>
    path === undefined
      ? undefined
      : knownItems(trained, await readIds(await openFile(path, 'item ids'), isKnown), path, scoredIds(trained));
  return { top, where, minCount, only: await itemsIn(only), exclude: await itemsIn(exclude) };
}
