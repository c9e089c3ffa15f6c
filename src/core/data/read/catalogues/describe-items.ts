import { countOf, formatCount } from '../../../format.ts';
import type { Job } from '../../../job.ts';
import type { CatalogueItem, Dataset, ItemKind } from '../../dataset.ts';
import { kindNamed } from '../cells/headers.ts';
import type { ClassifiedFiles } from '../classify-files.ts';
import { type ReadReport, SWAP } from '../report.ts';
import { joinCatalogues } from './join.ts';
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
  const header = plan.columns.item === null ? '' : plan.names[plan.columns.item];
  const known =
    described.size === 0 && mostly(itemIds, hasYear)
      ? itemIds.map((id) => ({ id, ...parseTitle(id), genres: [] }))
      : described.values();
  const { catalogue, files, lacking, strangers, disagreements } = await joinCatalogues(
    itemIds,
    header,
    known,
    catalogues,
    job,
  );
  report.files.push(...files);
  // Where items are left with no entry at all, the next note says so.
  for (const text of [...disagreements, ...(lacking.length === 0 && catalogues.length === 1 ? strangers : [])])
    report.notes.push({ level: 'warning', text });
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
    for (const note of ratings.flatMap((file) => file.notes))
      if (note.fix?.label === SWAP && !note.candidates?.[2]) note.level = 'guess';
  }

  const headers = [
    header,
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
