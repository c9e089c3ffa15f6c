import type { Dataset, Events } from '../data/dataset.ts';
import { datasetOfEvents, rowsAsEvents } from '../data/events.ts';
import { csvLine, shortFloat } from '../files/csv.ts';
import { partitionOf, type SplitSpec } from './registry.ts';

const LINES_A_BLOB = 50_000;

export interface PartFile {
  name: string;
  blob: Blob;
  rows: number;
}

/** The rows that `keep` accepts, as `user,item,value,time`. */
export function eventsAsCsv(
  { userIds, itemIds, users, items, values, times }: Events,
  keep: (row: number) => boolean = () => true,
): Omit<PartFile, 'name'> {
  const blobs = [new Blob([csvLine(['user', 'item', 'value', 'time'])])];
  const lines: string[] = [];
  let rows = 0;
  for (let row = 0; row < values.length; row++) {
    if (!keep(row)) continue;
    rows++;
    lines.push(csvLine([userIds[users[row]], itemIds[items[row]], shortFloat(values[row]), times?.[row]]));
    if (lines.length === LINES_A_BLOB) blobs.push(new Blob([lines.splice(0).join('')]));
  }
  return { rows, blob: new Blob([...blobs, lines.join('')]) };
}

/** `train.csv`, `validation.csv` and `test.csv`. A split by time deals out a log's own lines, repeats and returns included. */
export function splitFiles(data: Dataset, split: SplitSpec, seed: number): PartFile[] {
  const { rows, labels } = partitionOf(data, split, seed);
  return ['train', 'validation', 'test'].map((part, label) => {
    const keep = (row: number): boolean => labels[row] === label;
    // A threshold applies to what a pair's events come to, so those have to be merged first.
    const file = rows.merging.binary ? eventsAsCsv(rowsAsEvents(datasetOfEvents(data, keep))) : eventsAsCsv(rows, keep);
    return { name: `${part}.csv`, ...file };
  });
}
