import { countOf, formatCount } from '../../../format.ts';
import type { Job } from '../../../job.ts';
import type { CatalogueItem, Dataset, ItemKind } from '../../dataset.ts';
import { compareText } from '../../ids.ts';
import { kindNamed } from '../cells/headers.ts';
import type { ClassifiedFiles } from '../classify-files.ts';
import { type ReadReport, SWAP } from '../report.ts';
import { readCatalogue } from './catalogue.ts';
import { hasYear, parseTitle } from './titles.ts';

const FILM_GENRES = /^(Action|Comedy|Drama|Thriller|Documentary|Animation)$/;

/** Joins the catalogues, and what the ratings files say of their items, to the rated ids. */
export async function describeItems(
  itemIds: string[],
  described: Map<string, CatalogueItem>,
  { ratings, catalogues }: ClassifiedFiles,
  report: ReadReport,
  job: Job,
): Promise<Pick<Dataset, 'catalogue' | 'itemKind'>> {
  const [{ plan }] = ratings;
  const rated = { ids: new Set(itemIds), header: plan.columns.item === null ? '' : plan.names[plan.columns.item] };
  const entries = new Map(described);
  if (entries.size === 0 && mostly(itemIds, hasYear)) {
    for (const id of itemIds) entries.set(id, { id, ...parseTitle(id), genres: [] });
  }
  for (const { table, plan } of catalogues) {
    const count = await readCatalogue(table, plan, rated, entries, job);
    report.files.push({ role: 'catalogue', name: table.name, form: table.form, entries: count });
  }

  const lacking = itemIds.filter((id) => !entries.has(id));
  const matched = lacking.length < itemIds.length;
  if (catalogues.length > 0 && lacking.length > 0) {
    const { user, item } = plan.columns;
    const swap = !plan.header && user !== null && item !== null && lacking.length > itemIds.length / 2;
    report.notes.push({
      level: lacking.length > itemIds.length / 10 ? 'warning' : 'guess',
      text: `The catalogue lacks ${formatCount(lacking.length)} of the ${countOf(itemIds.length, 'rated item')}, such as "${lacking[0]}". They go by their ids.`,
      ...(swap && { fix: { label: SWAP, options: { columns: { user: item + 1, item: user + 1 } } } }),
    });
  }
  // A catalogue that knows the items settles which column they are.
  if (catalogues.length > 0 && lacking.length < itemIds.length / 100) {
    for (const note of ratings.flatMap((file) => file.notes)) if (note.fix?.label === SWAP) note.level = 'guess';
  }
  const unrated = [...entries.values()].filter(
    ({ id, title }) => !rated.ids.has(id) && (title !== id || catalogues.length > 0),
  );
  const catalogue = matched
    ? [
        ...itemIds.map((id) => entries.get(id) ?? { id, title: id, genres: [] }),
        ...unrated.sort((a, b) => a.id.length - b.id.length || compareText(a.id, b.id)),
      ]
    : null;

  const headers = [
    rated.header,
    ...plan.names.slice(0, 30).filter((name) => plan.matrix.length === 0 || name.endsWith(']')),
    ...catalogues.flatMap((file) => file.plan.names),
  ];
  return {
    catalogue,
    itemKind: kindNamed(headers) ?? (plan.layout === 'blocks' ? 'film' : kindShown(itemIds, catalogue)),
  };
}

const mostly = <T>(all: readonly T[], test: (one: T) => boolean): boolean => {
  const some = all.slice(0, 500);
  return some.filter(test).length > some.length * 0.6;
};

function kindShown(itemIds: string[], catalogue: CatalogueItem[] | null): ItemKind {
  if (mostly(itemIds, isIsbn)) return 'book';
  const filmLike = ({ year, imdb, genres }: CatalogueItem): boolean =>
    imdb !== undefined ||
    genres.some((genre) => FILM_GENRES.test(genre)) ||
    (year !== undefined && genres.length === 0);
  return catalogue && mostly(catalogue, filmLike) ? 'film' : 'item';
}

/** By ISBN-10's check digit, or ISBN-13's prefix. */
const isIsbn = (id: string): boolean =>
  /^97[89]\d{10}$/.test(id) ||
  (/^\d{9}[\dX]$/.test(id) &&
    [...id].reduce((sum, digit, at) => sum + (10 - at) * (digit === 'X' ? 10 : +digit), 0) % 11 === 0);
