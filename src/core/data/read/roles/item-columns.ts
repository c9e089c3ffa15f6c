import { isAlsoAttribute } from '../catalogues/attributes.ts';
import type { Plan } from '../report.ts';
import { agreement, determines, type Evidence, namesSame } from './evidence.ts';
import type { Reading } from './score.ts';

/* The columns of a log that describe its items. */

type Described = Pick<Plan['columns'], 'title' | 'year' | 'genres' | 'kind'> & Pick<Plan, 'attributes'>;

/** Headers of what belongs to an item even where the first rows cannot show it, or where it changes now and then. */
const ABOUT_AN_ITEM = /^(?!.*(total|sum|paid))(.*(price|preis|prix|precio|brand|categor|department|description).*)$/i;
const MAX_ATTRIBUTES = 30;

const bySureness = (columns: readonly Evidence[], role: Evidence['role']): Evidence[] =>
  columns.filter((column) => column.role === role).sort((a, b) => a.doubt - b.doubt);

/** `free` are the columns with no role yet. `stated` is the title that the options give. */
export function describingColumns(
  { item }: Reading,
  free: readonly Evidence[],
  stated: Evidence | null | undefined,
): Described {
  if (!item || item.name === '') return { title: stated?.index ?? null, year: null, genres: null, kind: null };
  let title = stated !== undefined ? stated : findTitle(item, free);
  const named = (role: Evidence['role']): Evidence | undefined =>
    title || !item.numeric ? bySureness(free, role).find((column) => column !== title) : undefined;
  const [year, genres, kind] = [named('year'), named('genres'), named('kind')];
  if (stated === undefined && (year || genres)) title ??= item;

  const attributes = [...free, ...(title === item ? [item] : [])]
    .filter((column) => column.name !== '' && column.count > 0 && column !== year && column !== kind)
    .filter((column) => (column === title || column === genres ? isAlsoAttribute(column.name) : isAbout(item, column)))
    .slice(0, MAX_ATTRIBUTES)
    .map(({ index }) => index);
  return {
    ...{
      title: title?.index ?? null,
      year: year?.index ?? null,
      genres: genres?.index ?? null,
      kind: kind?.index ?? null,
    },
    ...(attributes.length > 0 && { attributes }),
  };
}

const isAbout = (item: Evidence, column: Evidence): boolean =>
  determines(item, column) || (ABOUT_AN_ITEM.test(column.name) && agreement(item, column).share >= 0.5);

function findTitle(item: Evidence, free: readonly Evidence[]): Evidence | null {
  if (item.role === 'title' || (item.topic === 'thing' && item.form === 'name')) return item;
  const spaced = ({ numeric, cells }: Evidence): boolean =>
    !numeric && cells.filter((cell) => cell.includes(' ')).length > cells.length / 5;
  const wordy = free.filter(
    (column) => spaced(column) && !spaced(item) && column.form !== 'id' && !column.timely && !column.prose,
  );
  const candidates = [
    // "Name" before the item is a person's, and "title" beside "text" is a review's.
    ...bySureness(free, 'title').filter(({ name, index }) =>
      /^name$/i.test(name) ? index > item.index : name !== 'title' || !free.some((other) => other.name === 'text'),
    ),
    ...wordy.filter((column) => column.role === 'item' || column.topic === 'thing'),
    ...wordy.filter((column) => column.role === undefined && column.topic === null && determines(item, column)),
  ];
  // A review has a title too, but not the same one each time that its item comes. An artist is the same for many.
  const fitting = candidates.filter((column) => agreement(item, column).share >= 0.5);
  return fitting.find((column) => namesSame(item, column)) ?? fitting.find(({ role }) => role === 'title') ?? null;
}
