import type { Job } from '../../job.ts';
import type { Dataset } from '../dataset.ts';
import type { InputFile } from './bytes/source.ts';
import { joinCatalogues } from './catalogues/join.ts';
import { kindNamed } from './cells/headers.ts';
import { statedCatalogues } from './classify-files.ts';
import type { FileReport } from './report.ts';

export interface AddedCatalogue {
  /** The same ratings, with the files' entries laid over the catalogue that they had. */
  dataset: Dataset;
  files: FileReport[];
  /** Why to ask before using it, in sentences: it matches few ids, or disagrees with the loaded titles. */
  doubts: string[];
}

/** Joins catalogue files to ratings that are already loaded. `itemHeader` helps to choose among several id columns. */
export async function addCatalogue(
  dataset: Dataset,
  files: readonly InputFile[],
  { itemHeader = '', encoding, ...job }: Job & { itemHeader?: string; encoding?: string } = {},
): Promise<AddedCatalogue> {
  const tables = await statedCatalogues(files, { encoding });
  const joined = await joinCatalogues(dataset.itemIds, itemHeader, dataset.catalogue ?? [], tables, job);
  const itemKind = dataset.itemKind === 'item' ? kindNamed(tables.flatMap(({ plan }) => plan.names)) : undefined;
  return {
    dataset: { ...dataset, catalogue: joined.catalogue, itemKind: itemKind ?? dataset.itemKind },
    files: joined.files,
    doubts: [...joined.disagreements, ...joined.strangers],
  };
}
