import { loadFromDisk } from '../cli/options/data.ts';
import type { Dataset } from '../core/data/dataset.ts';
import { type Loaded, loadData } from '../core/data/load.ts';
import type { ReadOptions } from '../core/experiment/read-options.ts';
import { shortFloat } from '../core/files/csv.ts';

/** Ratings, and any catalogue, from files or folders. */
export async function loadPaths(paths: string | string[], read?: ReadOptions): Promise<Dataset> {
  return (await loadFromDisk({ source: { kind: 'files', ratings: [paths].flat() }, read }, { threads: 1 })).dataset;
}

/** The built-in films. */
export async function loadSample(): Promise<Dataset> {
  return (await loadFromDisk({ source: { kind: 'sample' } }, { threads: 1 })).dataset;
}

/** Files given by name and contents, or the text of one ratings file. */
export function loadContents(
  contents: string | Record<string, string | Uint8Array>,
  read?: ReadOptions,
): Promise<Loaded> {
  const entries = Object.entries(typeof contents === 'string' ? { 'data.csv': contents } : contents);
  const files = entries.map(([name, content]) => ({ name, blob: new Blob([content as BlobPart]) }));
  return loadData({ source: { kind: 'files', ratings: files.map(({ name }) => name) }, read }, files);
}

/** Each rating as "user item value", in the dataset's order. */
export const triplesOf = ({ userIds, itemIds, ratings }: Dataset): string[] =>
  Array.from(
    ratings.values,
    (value, row) => `${userIds[ratings.users[row]]} ${itemIds[ratings.items[row]]} ${shortFloat(value)}`,
  );
