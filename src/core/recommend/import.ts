import { clip, itemOf, type Scale } from '../data/dataset.ts';
import { namesStars } from '../data/read/cells/headers.ts';
import type { SmallTable } from '../data/read/small-table.ts';
import type { TrainedModel } from '../models/model.ts';
import { convertValue } from './answers.ts';
import { type Entry, entriesOf, parseValue, type Source } from './import-columns.ts';
import { ratingScale } from './list.ts';
import { createMatcher, type Matcher } from './match.ts';
import { isInStars, likeValue } from './scale.ts';
import { fullTitle, titleKey } from './titles.ts';

export interface Unmatched {
  line: number;
  /** The item as the file names it. */
  text: string;
  cause: string;
  /** Where only the title is at fault: the row's value, as the model would take it. */
  value?: number;
}

export interface Imported {
  source: Source;
  /** In the file's order, each with item index -> value. The user is null in a file without such a column. */
  people: { user: string | null; ratings: Map<number, number> }[];
  unmatched: Unmatched[];
  /** The file's own scale, where its ratings had to be converted. */
  rescaledFrom: Scale | null;
}

const FIVE_STARS: Scale = { min: 0.5, max: 5 };
const SCALES: Partial<Record<Source, Scale>> = { Letterboxd: FIVE_STARS, IMDb: { min: 1, max: 10 } };
const USUAL_SCALES: Scale[] = [
  { min: 1, max: 10 },
  { min: 0, max: 100 },
];
/** A model's scale is only the range that it saw, so a rating may lie a little outside it. */
const SLACK = 0.25;

/** Matches a Letterboxd or IMDb export, or a list by ids or titles, to the model's items and scale. */
export function importRatings(table: SmallTable, trained: TrainedModel): Imported {
  const scale = ratingScale(trained);
  const matcher = createMatcher(trained);
  const { source, entries, valueHeader } = entriesOf(table, matcher, scale !== null);
  if (entries.length === 0) return { source, people: [], unmatched: [], rescaledFrom: null };

  const values = entries.map(({ value }) =>
    value === undefined ? likeValue(trained) : parseValue(value, scale?.max ?? FIVE_STARS.max),
  );
  const own =
    SCALES[source] ??
    (scale ? guessScale(values, scale) : scaleAmongCounts(entries, values, valueHeader, likeValue(trained)));
  const convert = (value: number): number =>
    own ? convertValue(value, own, scale) * (scale ? 1 : likeValue(trained)) : value;

  const people = new Map<string | null, Map<number, number>>();
  const unmatched: Unmatched[] = [];
  entries.forEach((entry, at) => {
    const user = entry.user ?? null;
    const ratings = people.get(user) ?? new Map<number, number>();
    // A total or a row of units is nobody's.
    if (nameOf(entry) !== '' && Number.isFinite(values[at])) people.set(user, ratings);
    const item = findItem(entry, matcher, trained);
    const cause = problemWith(values[at], entry, own ?? scale);
    if (item === undefined || cause) {
      const text = nameOf(entry);
      const refusal = cause ?? (text === '' ? 'without a title or an id' : otherKind(entry));
      unmatched.push({
        ...{ line: entry.line, text, cause: refusal ?? 'not among the rated items' },
        ...(!refusal && /\p{L}/u.test(text) && { value: convert(values[at]) }),
      });
    } else {
      const earlier = trained.data.feedback === 'implicit' && !own ? (ratings.get(item) ?? 0) : 0;
      ratings.set(item, earlier + convert(values[at]));
    }
  });
  const rescaledFrom = own && !(scale && isInStars(own) && isInStars(scale)) ? own : null;
  return { source, people: Array.from(people, ([user, ratings]) => ({ user, ratings })), unmatched, rescaledFrom };
}

/** IMDb rates more than films, and a game or a series often has a film's title and year. */
function otherKind({ kind = '' }: Entry): string | null {
  if (/game/i.test(kind)) return 'a video game';
  if (/podcast/i.test(kind)) return 'a podcast';
  if (/episode/i.test(kind)) return 'an episode of a series';
  return /series/i.test(kind) ? 'a series' : null;
}

const yearOf = ({ year = '' }: Entry): number | undefined => (/^\d{4}$/.test(year) ? Number(year) : undefined);

const nameOf = (entry: Entry): string =>
  entry.title ? fullTitle({ title: entry.title, year: yearOf(entry) }) : (entry.item ?? entry.imdb ?? entry.tmdb ?? '');

function findItem(entry: Entry, matcher: Matcher, { data }: TrainedModel): number | undefined {
  const { imdb, tmdb } = entry;
  const linked = (imdb ? matcher.byLink('imdb', imdb) : undefined) ?? (tmdb ? matcher.byLink('tmdb', tmdb) : undefined);
  if (linked !== undefined || otherKind(entry)) return linked;
  const byId = matcher.byId(entry.item ?? '');
  const { title } = entry;
  if (!title || (!data.catalogue && byId !== undefined)) return byId;
  // Another catalogue's id 1 is another item, so an id is believed only where its title agrees.
  const own = byId === undefined ? null : itemOf(data, byId);
  const agrees = own && [own.title, fullTitle(own)].some((name) => titleKey(name) === titleKey(title));
  if (agrees) return byId;
  return matcher.byTitle(title, yearOf(entry)) ?? matcher.byTitle(entry.original || title, yearOf(entry));
}

function problemWith(value: number, entry: Entry, scale: Scale | null): string | null {
  if (!Number.isFinite(value)) return entry.value ? `rated "${entry.value}", which is no number` : 'not rated';
  if (!scale || Math.abs(value - clip(value, scale)) <= SLACK * (scale.max - scale.min)) return null;
  return `rated ${entry.value}, outside the scale`;
}

/** A list with many ratings above the model's scale is out of 10, or out of 100. A stray one is a slip. */
function guessScale(values: number[], scale: Scale): Scale | null {
  const above = values.filter((value) => value > scale.max + 0.1 * (scale.max - scale.min)).sort((a, b) => a - b);
  if (above.length <= values.length / 4) return null;
  return USUAL_SCALES.find(({ max }) => above[Math.floor(above.length / 2)] <= max) ?? null;
}

/**
 * On plays or purchases a file's values are counts, where 1 is a like, or ratings, where 1 is none. Returns the scale
 * of ratings, and null for counts. `typical` is the data's median count.
 */
function scaleAmongCounts(
  entries: Entry[],
  values: number[],
  header: string | undefined,
  typical: number,
): Scale | null {
  const given = values.filter((value, at) => entries[at].value !== undefined && Number.isFinite(value));
  // Under a header that says ratings, a few larger values are slips or a total.
  const small = given.filter((value) => value <= USUAL_SCALES[0].max);
  const hasSlips = header !== undefined && namesStars(header) && small.length >= 0.75 * given.length;
  const most = (hasSlips ? small : given).reduce((highest, value) => Math.max(highest, value), 0);
  const scale = [FIVE_STARS, USUAL_SCALES[0]].find(({ max }) => most <= max);
  if (!scale || given.length === 0 || given.some((value) => value < 0)) return null;
  if (entries.some(({ value = '' }) => /[★☆*/]|star/i.test(value))) return scale;
  // Spark calls every value a rating, so the header says little in a file of many users, or of nothing but ones.
  const users = new Set(entries.map(({ user }) => user));
  if (users.size > 1 || (most === 1 && (typical === 1 || !users.has(undefined)))) return null;
  const areRatings = header === undefined ? typical > 2 * scale.max : namesStars(header);
  return areRatings ? scale : null;
}
