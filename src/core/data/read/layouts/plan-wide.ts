import type { ReadOptions } from '../../../experiment/read-options.ts';
import { capitalise, formatNumber, listOf } from '../../../format.ts';
import { GRID_HEADER, hasYear, itemLabel, NUMBERED_LABEL } from '../catalogues/titles.ts';
import { cleanId, parseNumber } from '../cells/cells.ts';
import { columnsNamed, plainHeader, roleOf } from '../cells/headers.ts';
import { NOT_SEEN } from '../cells/words.ts';
import { noRatings } from '../refusals.ts';
import { type Note, SWAP } from '../report.ts';
import { hintOf, namesPeople } from '../roles/hints.ts';
import { type Column, columnLabel, type Frame, findColumn, holdsTimes } from './frame.ts';
import { NO_COLUMNS, type Shape, statedRoles } from './shape.ts';

export const SUMMARY_LABEL = /^(grand)?(total|sum|average|avg|mean|median|count|std|stdev)(rating|score)?s?$/;
const ABOUT_A_PERSON =
  /^(age|yourage|how(old|many|often|long).*|gender|sex|zip(code)?|postcode|year|class|group|id|unnamed\d+|index|duration.*)$/;

const median = (numbers: number[]): number => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const couldHoldRatings = (column: Column): boolean =>
  column.worded ||
  (column.numbers.length > 0 &&
    !holdsTimes(column) &&
    column.numbers.length >= new Set(column.cells.filter((cell) => Number.isNaN(parseNumber(cell, '.')))).size) ||
  column.cells.length === 0;

const holdsStars = ({ numeric, min, max }: Column): boolean => numeric && min >= -10 && max <= 10;

/**
 * The headers that name a role. A column of stars with gaps, or among many others beside a column of labels, is a film
 * or a person, even if called "Show" or "Mark".
 */
function roleNames({ columns, rows }: Frame): string[] {
  const amongMany =
    !columns[0]?.numeric &&
    columns[0]?.distinct > 0.9 &&
    columns.filter(holdsStars).length >= Math.max(3, (columns.length - 1) * 0.8);
  return columns.map((column) => {
    const { name, index, cells } = column;
    const ordinaryWord = amongMany && !/rating|stars|score|overall|user|item|id$/i.test(name);
    const rated = index > 0 && holdsStars(column) && (cells.length < rows.length * 0.9 || ordinaryWord);
    return rated || (GRID_HEADER.test(name) && roleOf(name) === 'value') ? '' : name;
  });
}

/** A matrix's columns are alike, and its headers are items. A log's are ids, amounts and details of many sizes. */
function looksLikeLog({ columns, rows, header }: Frame, rest: readonly Column[]): boolean {
  const comesAgain = (column: Column): boolean =>
    !rest.includes(column) && column.cells.length > 10 && column.distinct < 0.5;
  const namesThing = ({ name }: Column): boolean => hintOf(name).topic === 'thing' && hintOf(name).form !== 'bare';
  if (
    columns.some(namesThing) &&
    columns.some((column) => comesAgain(column) && (namesThing(column) || namesPeople(column.name)))
  )
    return true;
  if (rest.some(({ cells }) => cells.length < rows.length * 0.9)) return false;
  const repeating = columns.filter(
    ({ numeric, worded, dated, distinct, cells }) =>
      !numeric && !worded && !dated && cells.length > 5 && distinct < 0.6,
  );
  if (!header) return repeating.length > 0 && rest.length <= 3;
  // A log is often sorted by one of its ids. A matrix is seldom sorted by one item's ratings.
  const isSorted = ({ numbers, min, max }: Column): boolean =>
    numbers.length >= 20 && max - min > 4 && numbers.every((number, at) => at === 0 || number >= numbers[at - 1]);
  if (rest.length < 8 && rest.some(isSorted)) return true;
  const hints = columns.map(({ name }) => hintOf(name));
  if (
    hints.filter(({ form, topic }) => form === 'id' && topic !== null).length >= 2 &&
    rest.filter(holdsStars).length < rest.length * 0.6
  )
    return true;
  const labelled = columns.some((column) => !rest.includes(column) && column.distinct > 0.9);
  const large = rest.filter(({ min }) => min > 10);
  return (
    large.length >= 2 &&
    rest.some(holdsStars) &&
    rest.filter(holdsStars).length < rest.length * 0.6 &&
    (!labelled || repeating.length > 0)
  );
}

export function looksWide(frame: Frame, options: ReadOptions): boolean {
  const { columns, header, rows } = frame;
  const names = roleNames(frame);
  if (frame.blocks || options.columns?.value != null || (options.columns?.user != null && options.columns.item != null))
    return false;
  const questions = frame.names.flatMap((name) => GRID_HEADER.exec(name)?.[1] ?? []);
  if (new Set(questions).size < questions.length) return true;
  const rest = columns
    .slice(1)
    .filter((column) => couldHoldRatings(column) && column.cells.length > 0 && !roleOf(names[column.index]));
  const named = (['user', 'item', 'value'] as const).filter(
    (role) => columnsNamed(names.slice(0, 100), role).length > 0,
  );
  const idsNamed = (['user', 'item'] as const).every((role) =>
    columnsNamed(names.slice(0, 100), role).some((at) => !columns[at].numeric || columns[at].max > 10),
  );
  if (idsNamed || rest.length < 2 || (named.length > 1 && rest.length < names.length * 0.8) || named.length > 2)
    return false;
  if (frame.banner || (!header && columns.slice(1).some(holdsTimes)) || looksLikeLog(frame, rest)) return false;
  if (rest.length >= 5 && rest.length >= columns.filter(({ cells }) => cells.length > 0).length * 0.6) return true;
  if (named.includes('value')) return false;

  const small = rest.filter(({ min, max, worded }) => worded || (min >= -10 && max <= 10));
  const gaps = rest.filter(({ cells }) => cells.length < rows.length).length;
  const labelled = columns.some((column) => !rest.includes(column) && column.distinct > 0.9);
  if (header)
    return (
      labelled && (small.length >= Math.max(2, rest.length - 1) || gaps >= 2 || rest.some(({ name }) => hasYear(name)))
    );
  return (
    small.length === rest.length &&
    (gaps >= 2 || (names.length >= 4 && !columns[0].numeric && labelled) || (names.length >= 5 && columns[0].max <= 10))
  );
}

export function planWide(frame: Frame, options: ReadOptions, notes: Note[]): Shape {
  const stated = statedRoles(frame, options);
  const time =
    stated.time !== undefined
      ? stated.time
      : (frame.columns.find((column) => column.dated || (roleOf(column.name) === 'time' && holdsTimes(column)))
          ?.index ?? null);
  const counts = holdsCounts(frame, options);
  const statedId =
    options.layout === 'items-in-rows' ? stated.item : stated.user !== undefined ? stated.user : stated.item;
  const id = statedId !== undefined ? statedId : counts ? null : findLabels(frame, time);
  const years = frame.columns.find(
    ({ name, min, max }) => roleOf(name) === 'year' && min >= 1800 && max <= 2100,
  )?.index;
  const candidates = frame.columns.filter(
    ({ index }) => index !== id && index !== time && index !== years && !(counts && index === 0),
  );
  if (counts) notes.push({ level: 'guess', text: 'Column 1 is each row’s number of ratings, so it was left out.' });
  const kept = ratingColumns(frame, candidates, options, notes);
  if (kept.length === 0) throw noRatings(frame.name, 'no column of the matrix holds numbers', { layout: 'long' });

  const labels = kept.map(({ name }, at) => itemLabel(name) || String(frame.header ? kept[at].index + 1 : at + 1));
  const rowLabels = id === null ? [] : frame.columns[id].cells.map(cleanId);
  const layout = options.layout ?? findOrientation(id === null ? '' : frame.names[id], rowLabels, kept, notes);
  const [across, down] = layout === 'items-in-rows' ? (['user', 'item'] as const) : (['item', 'user'] as const);
  if (id === null) notes.push({ level: 'guess', text: `The rows have no ids, so the ${down}s are numbered from 1.` });
  const numbered = (texts: string[]): boolean =>
    texts.filter((text) => NUMBERED_LABEL.test(text)).length > texts.length * 0.9;
  const ids =
    across === 'item' && numbered(labels) ? labels.map((label) => NUMBERED_LABEL.exec(label)?.[1] ?? label) : labels;
  const twice = ids.toSorted().find((label, at, sorted) => label === sorted[at - 1]);
  if (twice)
    notes.push({
      level: 'warning',
      text: `More than one column is headed "${twice}". They were read as one ${across}; rename one if they differ.`,
    });
  const again = rowLabels.toSorted().find((label, at, sorted) => label === sorted[at - 1]);
  if (again)
    notes.push({
      level: 'warning',
      text: `More than one row is labelled "${again}". They were read as one ${down}, whose later ratings replace earlier ones.`,
      ...(down === 'user' && {
        fix: { label: 'Each row is another user', options: { layout, columns: { user: null } } },
      }),
    });
  if (!options.layout && mayBeLog(frame, kept, rowLabels)) {
    notes.push({
      level: 'warning',
      text: 'This was read as a matrix, but with numbered rows, few columns and no gaps it may have one rating on each line.',
      fix: { label: 'Read one rating on each line', options: { layout: 'long' } },
    });
  }
  const beside = (role: 'title' | 'year' | 'genres'): number | null =>
    down === 'item' ? (columnsNamed(roleNames(frame), role).find((at) => at !== id) ?? null) : null;
  return {
    layout,
    columns: {
      ...NO_COLUMNS,
      [down]: id,
      time,
      title: beside('title'),
      year: beside('year'),
      genres: beside('genres'),
    },
    matrix: kept.map(({ index }, at) => ({ column: index, id: ids[at] })),
    numberedRows: down === 'item' && numbered(rowLabels),
  };
}

const mayBeLog = ({ rows }: Frame, kept: readonly Column[], rowLabels: readonly string[]): boolean =>
  rowLabels.length >= 20 &&
  kept.length < 8 &&
  kept.every(({ numeric, cells, name }) => numeric && cells.length === rows.length && !GRID_HEADER.test(name)) &&
  kept.some(({ max }) => max > 5) &&
  rowLabels.every((label, at) => Number(label) === Number(rowLabels[0]) + at);

/** Whether the first column says how many of the other cells hold a rating, as in the Jester files. */
function holdsCounts({ rows, header, names }: Frame, options: ReadOptions): boolean {
  if (header || names.length < 6 || options.columns?.user != null || rows.length < 3) return false;
  const fits = (marker: string): boolean =>
    rows.filter(
      ({ cells }) =>
        Number(cells[0]) ===
        cells.slice(1).filter((cell) => cell !== '' && parseNumber(cell, '.') !== Number(marker)).length,
    ).length >
    rows.length * 0.9;
  return ['99', '0', '-1', 'blank'].some(fits);
}

function findLabels(frame: Frame, time: number | null): number | null {
  const { columns, header } = frame;
  const names = roleNames(frame);
  const leading = columns
    .slice(0, 12)
    .filter(({ index, cells, dated }) => index !== time && !dated && cells.length > 0);
  // pandas writes its index last in Parquet.
  const atEdges = names.map((name, at) => (at < 12 || at === names.length - 1 ? name : ''));
  const byRole = (['user', 'item', 'title', 'id'] as const).flatMap((role) => columnsNamed(atEdges, role));
  const named =
    byRole.find((at) => columns[at].cells.length > 0 && !columns[at].worded && !/mail/i.test(names[at])) ??
    leading.filter(({ name, numeric }) => /\bname\b/i.test(name) && !numeric).sort((a, b) => b.distinct - a.distinct)[0]
      ?.index;
  if (named !== undefined) return named;
  const [first, ...others] = leading;
  if (!first || first.worded || GRID_HEADER.test(first.name)) return null;
  if (!first.numeric || (header && /^(unnamed: 0)?$|[\\/]/i.test(first.name))) return first.index;
  const most = Math.max(...others.map(({ max }) => max));
  const whole = first.numbers.every(Number.isInteger) && first.distinct === 1;
  const rising = first.numbers.length > 3 && first.numbers.every((number, at) => number === first.numbers[0] + at);
  return whole && (first.max > most || rising) ? first.index : null;
}

function ratingColumns(frame: Frame, candidates: Column[], options: ReadOptions, notes: Note[]): Column[] {
  const label = (columns: Column[]): string =>
    listOf([
      ...columns.slice(0, 6).map(({ index }) => columnLabel(frame.names, index)),
      ...(columns.length > 6 ? [`${columns.length - 6} more`] : []),
    ]);
  // Among columns of numbers, one of "yes" and "no" answers some other question.
  const inWords = candidates.filter(({ worded }) => worded).length > candidates.filter(({ numeric }) => numeric).length;
  const holdsRatings = (column: Column): boolean =>
    couldHoldRatings(column) && (inWords || !column.worded || column.cells.every((cell) => NOT_SEEN.test(cell)));
  const worded = candidates.filter((column) => !holdsRatings(column));
  if (worded.length > 0) notes.push({ level: 'guess', text: `Left out for holding no ratings: ${label(worded)}.` });
  const numeric = candidates.filter(
    (column) => holdsRatings(column) && (column.name !== '' || column.cells.length > 0 || !frame.header),
  );
  if (options.ignore) {
    const ignored = options.ignore.map((column) => findColumn(frame, column));
    return numeric.filter(({ index }) => !ignored.includes(index));
  }

  const filled = numeric.filter(({ numbers }) => numbers.length > 0);
  const usualMax = median(filled.map(({ max }) => max));
  const grid = numeric.filter(({ name }) => GRID_HEADER.test(name)).length >= 2;
  const roles = roleNames(frame).map(roleOf);
  const isDoubtful = ({ name, numbers, index }: Column): boolean =>
    (grid && !GRID_HEADER.test(name)) ||
    (!hasYear(name) &&
      (SUMMARY_LABEL.test(plainHeader(name)) ||
        ABOUT_A_PERSON.test(plainHeader(name)) ||
        ['user', 'item', 'id'].includes(roles[index] ?? ''))) ||
    (usualMax <= 10 &&
      new Set(numbers.filter((number) => number > 10)).size > 2 &&
      median(numbers) > Math.max(5, usualMax));
  const doubtful = numeric.filter(isDoubtful);
  const named = doubtful.filter(({ numbers }) => numbers.length > 0);
  if (named.length > 0) {
    const range = named.length === 1 ? ` (${formatNumber(named[0].min)} to ${formatNumber(named[0].max)})` : '';
    notes.push({
      level: named.every(({ name, min }) => hintOf(name).form === 'id' && min > 10) ? 'guess' : 'warning',
      text: `${capitalise(label(named))}${range} may not hold ratings, so ${named.length === 1 ? 'it was' : 'they were'} left out.`,
      fix: { label: 'Read as ratings', options: { ignore: [] } },
    });
  }
  return numeric.filter((column) => !doubtful.includes(column));
}

function findOrientation(
  corner: string,
  rowLabels: string[],
  columns: Column[],
  notes: Note[],
): 'users-in-rows' | 'items-in-rows' {
  const titled = (labels: string[]): boolean =>
    labels.filter(
      (label) =>
        hasYear(label) || GRID_HEADER.test(label) || /^(the|a|item|movie|film|product)[\s_\d]|, the$/i.test(label),
    ).length >
    labels.length / 5;
  const personal = (labels: string[]): boolean =>
    labels.filter((label) => /^(user|person|student|u)[\s_]?\d+$/i.test(label)).length > labels.length / 2;
  const names = columns.map(({ name }) => name);
  const [first] = corner.split(/[\\/]/);
  const role = /^name$/i.test(first.trim()) ? undefined : roleOf(first);
  const byCorner = role === 'user' ? 'users-in-rows' : role === 'item' || role === 'title' ? 'items-in-rows' : null;
  const [across, down] = [titled(names) || personal(rowLabels), titled(rowLabels) || personal(names)];
  const byLabels = across ? 'users-in-rows' : down ? 'items-in-rows' : null;
  // Turning a sheet round leaves its corner as it was.
  const belied = byCorner !== null && across !== down && byLabels !== byCorner;
  if (byCorner && !belied) return byCorner;
  const sure = byLabels ?? (/\bname$/i.test(first.trim()) ? 'users-in-rows' : null);
  const turned = sure === 'items-in-rows';
  notes.push({
    level: sure && !belied ? 'guess' : 'warning',
    text: `This is a matrix. ${sure ? 'By its labels,' : 'It was assumed that'} each row is ${turned ? 'an item and each column a user' : 'a user and each column an item'}${belied ? `, though its corner says "${first}"` : ''}.`,
    fix: { label: SWAP, options: { layout: turned ? 'users-in-rows' : 'items-in-rows' } },
  });
  return sure ?? 'users-in-rows';
}
