import type { Dataset } from '../../core/data/dataset.ts';
import { eventsOf, rowsAsEvents } from '../../core/data/events.ts';
import type { ReadOptions } from '../../core/experiment/read-options.ts';
import { toCsv } from '../../core/files/csv.ts';
import { fullTitle } from '../../core/recommend/titles.ts';
import { eventsAsCsv } from '../../core/splits/split-files.ts';
import { type Challenge, describeColumns, describeTask } from './challenge.ts';

export interface StudentFiles {
  /** The text of each, by name. */
  files: Record<string, string>;
  /** How the lab reads train.csv back as it was. */
  read: ReadOptions;
}

function itemsCsv(catalogue: NonNullable<Dataset['catalogue']>): string {
  const extra = [...new Set(catalogue.flatMap(({ attributes = {} }) => Object.keys(attributes)))];
  return toCsv([
    ['item', 'title', 'genres', ...extra],
    ...catalogue.map((item) => [
      item.id,
      fullTitle(item),
      item.genres.join('|'),
      ...extra.map((name) => item.attributes?.[name]),
    ]),
  ]);
}

function instructions(challenge: Challenge): string {
  const rule =
    challenge.task === 'lists'
      ? `Give each user of train.csv ${challenge.k} rows, with rank 1 for the best item.`
      : 'Give one row for each row of pairs.csv.';
  const lines = [
    challenge.title,
    describeTask(challenge),
    `train.csv is the training part. Your teacher has kept back ${challenge.heldOut}.`,
    `Write a CSV file with the header ${describeColumns(challenge)}. ${rule}`,
    'Choose that file on the challenge’s page in the lab, which checks it, and press Hand in.',
  ];
  return `${lines.join('\n\n')}\n`;
}

/** The challenge as plain files, for any language. */
export async function studentFiles(train: Dataset, challenge: Challenge, pairs?: Blob): Promise<StudentFiles> {
  const { catalogue, feedback, statedScale, times } = train;
  // Where values were set to 1, the events still have those from before.
  const events = train.events?.merging.binary ? rowsAsEvents(train) : eventsOf(train);
  return {
    files: {
      'train.csv': await eventsAsCsv(events).blob.text(),
      ...(catalogue && { 'items.csv': itemsCsv(catalogue) }),
      ...(pairs && { 'pairs.csv': await pairs.text() }),
      'README.txt': instructions(challenge),
    },
    read: {
      feedback,
      missing: [],
      columns: { user: 'user', item: 'item', value: 'value', time: times && 'time' },
      ...(statedScale && { scale: statedScale }),
    },
  };
}
