import type { ReadOptions } from '../../../experiment/read-options.ts';
import { FLOAT_ID, findDecimalMark, SPELLED_ID, unspelled } from '../cells/cells.ts';
import { roleOf } from '../cells/headers.ts';
import { findTimeFormat, hasOrder } from '../cells/times.ts';
import { describeWords, findWords } from '../cells/words.ts';
import { noRatings } from '../refusals.ts';
import { isWide, type Note, type Plan } from '../report.ts';
import { columnLabel, type Frame } from './frame.ts';
import { looksLikeLists, planLists } from './plan-lists.ts';
import { planLong } from './plan-long.ts';
import { looksWide, planWide } from './plan-wide.ts';
import type { Shape } from './shape.ts';

/**
 * Decides how to read a table as ratings. What it had to guess goes into `notes`. `like` is the plan of an earlier
 * part of the same long table, whose roles it keeps.
 */
export function planRatings(frame: Frame, options: ReadOptions, notes: Note[], like?: Plan): Plan {
  if (frame.rows.length === 0)
    throw noRatings(
      frame.name,
      frame.header ? 'it has only a header' : 'it has no rows',
      frame.header && !frame.names.some(roleOf) ? { header: false } : null,
    );
  if (frame.banner && /symmetric|hermitian/i.test(frame.banner)) {
    const text =
      'This Matrix Market file is symmetric, so it lists each pair one way round only. The mirrored pairs were not added.';
    notes.push({ level: 'warning', text });
  }
  const shape: Shape = like
    ? { layout: like.layout, columns: { ...like.columns }, ...(like.attributes && { attributes: like.attributes }) }
    : findShape(frame, options, notes);
  const wide = isWide(shape.layout);
  const { columns, matrix = [] } = shape;
  const cellsOf = (column: number | null): string[] => (column === null ? [] : frame.columns[column].cells);

  const values = wide ? matrix.flatMap(({ column }) => cellsOf(column)) : cellsOf(columns.value);
  const words = findWords(values);
  if (words) notes.push({ level: 'guess', text: describeWords(words) });
  const { mark, doubtful } = findDecimalMark(values, frame.separator);
  // A workbook's numbers are not in doubt, but one typed as text among large counts is.
  const typed = frame.separator !== null || values.some((cell) => /^\d{2,}$/.test(cell));
  if (doubtful && typed && !options.decimal) {
    const [read, other] = doubtful.includes(mark) ? ['decimals', 'thousands'] : ['thousands', 'decimals'];
    notes.push({
      level: 'warning',
      text: `In a value like ${doubtful} the mark may be for decimals or for thousands. It was read as ${read}.`,
      fix: { label: `Read it as ${other}`, options: { decimal: mark === '.' ? ',' : '.' } },
    });
  }

  let timeFormat = columns.time === null ? null : findTimeFormat(cellsOf(columns.time), frame.names[columns.time]);
  if (hasOrder(timeFormat)) timeFormat = options.dates ?? timeFormat;
  if (columns.time !== null && !timeFormat) {
    const example = cellsOf(columns.time)[0];
    const text = `The times in ${columnLabel(frame.names, columns.time)} could not be read${example ? `, such as "${example.slice(0, 40)}"` : ''}, so the ratings have none. Write them like 2024-03-31 18:30.`;
    if (example) notes.push({ level: 'warning', text });
    columns.time = null;
  }

  if (
    timeFormat === 'seconds' &&
    columns.time !== null &&
    frame.columns[columns.time].max < 1e8 &&
    options.columns?.time === undefined
  ) {
    notes.push({
      level: 'guess',
      text: `The numbers in ${columnLabel(frame.names, columns.time)} are too small to be dates. They give the ratings’ order, as seconds.`,
      fix: { label: 'Read no times', options: { columns: { time: null } } },
    });
  }

  const idsWhere = (test: (cell: string) => boolean, share: number): ('user' | 'item')[] =>
    (['user', 'item'] as const).filter((role) => {
      const cells = cellsOf(columns[role]);
      return cells.length > 0 && cells.filter(test).length >= cells.length * share;
    });
  const floatIds = idsWhere((cell) => FLOAT_ID.test(cell), 0.9);
  const spelledIds = idsWhere((cell) => /^(0|[1-9]\d{0,2})$/.test(cell) || SPELLED_ID.test(cell), 1).filter(
    (role) => !floatIds.includes(role) && cellsOf(columns[role]).some((cell) => SPELLED_ID.test(cell)),
  );
  for (const role of [...floatIds, ...spelledIds]) {
    const plain = (cell: string): string => (floatIds.includes(role) ? cell.replace(FLOAT_ID, '$1') : unspelled(cell));
    const example = cellsOf(columns[role]).find((cell) => plain(cell) !== cell) ?? '';
    notes.push({
      level: 'guess',
      text: `The ${role} ids are written like ${example}, which is read as ${plain(example)}.`,
    });
  }
  for (const role of idsWhere((cell) => /^\d[.,]\d{1,6}E\+\d\d$/i.test(cell), 1e-6)) {
    notes.push({
      level: 'warning',
      text: `Some ${role} ids are written like 9.78E+12. A spreadsheet has rounded them, so different ids may have become one. Export that column as text.`,
    });
  }

  const { skipLines, header, firstLine, names } = frame;
  return {
    ...{ skipLines, header, firstLine, names, matrix, numberedRows: false, ...shape },
    ...(words && { words }),
    person: null,
    decimal: options.decimal ?? mark,
    timeFormat,
    missing: options.missing ?? [],
    scale: options.scale ?? null,
    weights: columns.event === null ? [] : weightsOf(cellsOf(columns.event), options),
    numericIds: idsWhere((cell) => /^-?\d+([.,]0+)?$/.test(cell), 0.9),
    floatIds,
    ...(spelledIds.length > 0 && { spelledIds }),
  };
}

function findShape(frame: Frame, options: ReadOptions, notes: Note[]): Shape {
  const lists = options.layout ? options.layout === 'lists' : looksLikeLists(frame, options);
  const wide = options.layout ? isWide(options.layout) : !lists && looksWide(frame, options);
  return (lists ? planLists : wide ? planWide : planLong)(frame, options, notes);
}

/** The more an event commits a person, the more it counts. */
const EVENT_WEIGHTS: [weight: number, events: string[]][] = [
  [
    0,
    [
      'remove_from_cart',
      'removefromcart',
      'dislike',
      'disliked',
      'thumbs_down',
      'downvote',
      'hide',
      'not_interested',
      'return',
      'returned',
      'refund',
      'refunded',
    ],
  ],
  [2, ['like', 'fav', 'favorite', 'favourite', 'wishlist', 'bookmark', 'share']],
  [3, ['addtocart', 'add_to_cart', 'add-to-cart', 'add to cart', 'cart', 'basket', 'begin_checkout']],
  [5, ['transaction', 'purchase', 'purchased', 'buy', 'bought', 'order', 'checkout']],
];

function weightsOf(events: string[], options: ReadOptions): Plan['weights'] {
  const weights = new Map(events.slice(0, 200).map((event) => [event.toLowerCase(), 1]));
  for (const [weight, names] of EVENT_WEIGHTS) for (const name of names) weights.set(name, weight);
  for (const { event, weight } of options.weights ?? []) weights.set(event.trim().toLowerCase(), weight);
  return Array.from(weights, ([event, weight]) => ({ event, weight }));
}
