import { countOf, formatCount } from '../../../format.ts';
import type { Job } from '../../../job.ts';
import type { CatalogueItem } from '../../dataset.ts';
import { compareText } from '../../ids.ts';
import { baseName } from '../bytes/source.ts';
import type { FileReport } from '../report.ts';
import { type CatalogueTable, readCatalogue } from './catalogue.ts';

/** Editions of one catalogue differ in a few titles; a catalogue of other items differs in most. */
const MAX_SHARE_RENAMED = 0.2;

export interface Joined {
  /** As `Dataset.catalogue`. */
  catalogue: CatalogueItem[] | null;
  files: FileReport[];
  /** The rated ids that nothing describes. */
  lacking: string[];
  /** A sentence for each file that knows under half of the rated ids. */
  strangers: string[];
  /** A sentence for each file whose titles are not those that the items had. */
  disagreements: string[];
}

/** Lays each catalogue over what is `known` of the items. `header` is that of the ratings' item column. */
export async function joinCatalogues(
  itemIds: readonly string[],
  header: string,
  known: Iterable<CatalogueItem>,
  catalogues: readonly CatalogueTable[],
  job: Job,
): Promise<Joined> {
  const ids = new Set(itemIds);
  const entries = new Map(Array.from(known, (entry) => [entry.id, entry]));
  const found: Pick<Joined, 'files' | 'strangers' | 'disagreements'> = { files: [], strangers: [], disagreements: [] };
  for (const { table, plan } of catalogues) {
    const read = await readCatalogue(table, plan, { ids, header }, job);
    const name = baseName(table.name);
    found.files.push({ role: 'catalogue', name: table.name, form: table.form, entries: read.size });
    const matches = itemIds.filter((id) => read.has(id)).length;
    if (matches < itemIds.length / 2)
      found.strangers.push(
        `${name} describes ${matches > 0 ? `only ${formatCount(matches)}` : 'none'} of the ${countOf(itemIds.length, 'rated item')}.`,
      );
    found.disagreements.push(...disagreement(name, itemIds, entries, read));
    for (const [id, entry] of read) entries.set(id, overlaid(entries.get(id), entry));
  }
  const lacking = itemIds.filter((id) => !entries.has(id));
  if (lacking.length === itemIds.length) return { ...found, lacking, catalogue: null };
  const unrated = [...entries.values()]
    .filter(({ id, title }) => !ids.has(id) && (title !== id || catalogues.length > 0))
    .sort((a, b) => a.id.length - b.id.length || compareText(a.id, b.id));
  const rated = itemIds.map((id) => entries.get(id) ?? { id, title: id, genres: [] });
  return { ...found, lacking, catalogue: [...rated, ...unrated] };
}

function overlaid(old: CatalogueItem | undefined, entry: CatalogueItem): CatalogueItem {
  if (!old) return entry;
  return {
    ...old,
    ...entry,
    title: entry.title === entry.id ? old.title : entry.title,
    genres: entry.genres.length > 0 ? entry.genres : old.genres,
    ...(old.attributes && { attributes: { ...old.attributes, ...entry.attributes } }),
  };
}

function disagreement(
  name: string,
  itemIds: readonly string[],
  before: ReadonlyMap<string, CatalogueItem>,
  after: ReadonlyMap<string, CatalogueItem>,
): string[] {
  const titled = itemIds
    .map((id) => ({ id, old: before.get(id)?.title ?? id, title: after.get(id)?.title ?? id }))
    .filter(({ id, old, title }) => old !== id && title !== id);
  const renamed = titled.filter(({ old, title }) => old !== title && !isSameTitle(old, title));
  if (renamed.length <= titled.length * MAX_SHARE_RENAMED) return [];
  const [{ id, old, title }] = renamed;
  return [
    `${name} gives other titles to ${formatCount(renamed.length)} of the ${countOf(titled.length, 'item')} that had one: ${id} was "${old}", and there it is "${title}". It may describe other data.`,
  ];
}

/** Whether over half of the shorter title's words are in the other. */
function isSameTitle(a: string, b: string): boolean {
  const wordsOf = (title: string): string[] =>
    title
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? [];
  const [fewer, more] = [wordsOf(a), wordsOf(b)].sort((one, other) => one.length - other.length);
  return fewer.filter((word) => more.includes(word)).length > fewer.length / 2;
}
