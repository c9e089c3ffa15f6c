import { InputError } from '../../../errors.ts';
import type { ReadOptions } from '../../../experiment/read-options.ts';
import { listOf } from '../../../format.ts';
import { columnsNamed, type HeaderRole, namesStars, roleOf } from '../cells/headers.ts';
import { noRatings } from '../refusals.ts';
import { type Note, type Plan, ROLES, type Role, SWAP } from '../report.ts';
import { HEAD_ROWS } from '../tables/table.ts';
import { type Column, columnLabel, type Frame, findColumn, holdsFractions, holdsTimes } from './frame.ts';
import { NO_COLUMNS, type Shape } from './shape.ts';

type Roles = Partial<Plan['columns']>;

const EVENT_WORD = /^(view|pv|click|play|add.?to.?cart|cart|purchase|buy|transaction|like|fav)$/i;
/** Headers of numbers that are no measure of liking. */
const NOT_A_VALUE = /(id|price|cost|no|number|year|age|order|position|rank|zip|code|hour|dow|month)$/i;

/** Roles come from the options, then from the headers, then from what the columns hold. */
export function planLong(frame: Frame, options: ReadOptions, notes: Note[]): Shape {
  const roles = statedRoles(frame, options);
  if (frame.blocks) roles.item = null;
  if (frame.header) nameRoles(frame, roles);
  const known = { ...roles };
  guessRoles(frame, roles);
  const columns = { ...NO_COLUMNS, ...roles };
  const guessed = ROLES.filter((role) => columns[role] !== null && known[role] === undefined);
  if (options.columns?.title === undefined && !namesItsItem(frame, columns)) columns.title = null;
  check(frame, columns, guessed);
  if (!frame.blocks) describe(frame, columns, guessed, options, notes);
  const fillDown = (['user', 'item'] as const).find((role) => isWrittenOnce(frame, columns[role]));
  if (fillDown) {
    const text = `Each ${fillDown} is written only once, so an empty cell in ${columnLabel(frame.names, columns[fillDown] ?? 0)} was read as the one above it.`;
    notes.push({ level: 'guess', text });
  }
  return { layout: frame.blocks ? 'blocks' : 'long', columns, ...(fillDown && { fillDown }) };
}

/** As under merged cells: the first column names each group on its first row, and no group comes twice. */
function isWrittenOnce({ columns, rows, header }: Frame, column: number | null): boolean {
  if (column !== 0 || !header || rows[0].cells[0] === '' || columns[0].distinct < 1) return false;
  return rows.filter(({ cells }) => cells[0] === '').length > rows.length * 0.4;
}

/** A review has a title too, but not the same one each time that its item comes. */
function namesItsItem({ rows, names }: Frame, { item, title }: Plan['columns']): boolean {
  if (item === null || title === null || item === title) return true;
  if (names[title] === 'title' && names.includes('text')) return false;
  const titles = new Map<string, string>();
  let lead = 0;
  for (const { cells } of rows) {
    const earlier = titles.get(cells[item]);
    if (earlier) lead += earlier === cells[title] ? 1 : -1;
    else titles.set(cells[item], cells[title]);
  }
  return lead >= 0;
}

export function statedRoles(frame: Frame, options: ReadOptions): Roles {
  const roles: Roles = {};
  for (const role of ROLES) {
    const wanted = options.columns?.[role];
    if (wanted === undefined) continue;
    const column = wanted === null ? null : findColumn(frame, wanted);
    const other = ROLES.find((taken) => column !== null && roles[taken] === column);
    if (column !== null && other && !(other === 'item' && role === 'title')) {
      throw new InputError(
        `In ${frame.name}, ${columnLabel(frame.names, column)} cannot be both the ${other} and the ${role}.`,
      );
    }
    roles[role] = column;
  }
  return roles;
}

const isFree = (roles: Roles, column: number): boolean => !Object.values(roles).includes(column);

function nameRoles({ names, columns, rows }: Frame, roles: Roles): void {
  const take = (role: keyof Roles, named: HeaderRole, fits: (column: Column) => boolean = () => true): void => {
    const column = columnsNamed(names, named).find((at) => isFree(roles, at) && fits(columns[at]));
    if (roles[role] === undefined && column !== undefined) roles[role] = column;
  };
  take('user', 'user');
  take('item', 'item');
  // In an event log, a value that only some events have is a price or a quantity.
  const sparse = columnsNamed(names, 'value').every(
    (at) => !namesStars(names[at]) && columns[at].cells.length < rows.length * 0.7,
  );
  if (roles.value === undefined && sparse) take('event', 'event', ({ numeric }) => !numeric);
  if (roles.event != null) roles.value ??= null;
  take('value', 'value', ({ numeric }) => numeric);
  take('value', 'value', ({ worded }) => worded);
  take('value', 'value', ({ name }) => !/^(note|label|mark)s?$/i.test(name));
  take('time', 'time', holdsTimes);
  take('time', 'time');
  if (roles.value == null) take('event', 'event', ({ numeric }) => !numeric);
  if (['u', 'i'].every((letter) => names.includes(letter))) {
    roles.user ??= names.indexOf('u');
    roles.item ??= names.indexOf('i');
  }
  // "Name" is a person beside a column of films, and a film in a file that has no other.
  const isName = ({ name }: Column): boolean => /^name$/i.test(name);
  if (roles.item !== undefined || columnsNamed(names, 'title').some((at) => /title/i.test(names[at])))
    take('user', 'title', (column) => isName(column) && (column.distinct < 0.9 || column.index === 0));
  take(
    'title',
    'title',
    (column) =>
      !isName(column) || roles.user === undefined || roles.item === undefined || column.index > (roles.item ?? 0),
  );
  if (roles.item !== undefined)
    take('title', 'item', ({ numeric, cells }) => !numeric && cells.some((cell) => cell.includes(' ')));
  if (roles.title != null && roles.user === undefined) take('item', 'id');
  if (roles.item === undefined && roles.title != null) roles.item = roles.title;
  if (roles.title != null || (roles.item != null && !columns[roles.item].numeric)) {
    take('year', 'year');
    take('genres', 'genres');
    take('kind', 'kind');
    if (roles.title === undefined && (roles.year ?? roles.genres) !== undefined) roles.title = roles.item;
  }
}

function guessRoles(frame: Frame, roles: Roles): void {
  const { header, rows } = frame;
  const unnamed = ({ name }: Column): boolean => [undefined, 'id'].includes(roleOf(name));
  let free = frame.columns.filter(
    (column) =>
      isFree(roles, column.index) &&
      column.cells.length > 0 &&
      unnamed(column) &&
      !(header && /ur[il]$/i.test(column.name)),
  );
  const take = (role: Role, column: Column | undefined): void => {
    if (roles[role] !== undefined || !column) return;
    roles[role] = column.index;
    free = free.filter((other) => other !== column);
  };
  const idsLacking = (): number => Number(roles.user === undefined) + Number(roles.item === undefined);
  const namedIds = header && idsLacking() === 0;

  const untimed = free.filter((column) => !holdsTimes(column)).length;
  if (untimed > idsLacking() + Number(roles.value === undefined) && isRowNumber(free[0])) free.shift();
  // Of user, item and stars, the item may be a long number such as an ISBN.
  const triple =
    free.length === 3 &&
    idsLacking() === 2 &&
    isStars(free[2]) &&
    !free[1].dated &&
    (!holdsTimes(free[0]) || holdsTimes(free[1]));
  if (free.length > idsLacking() && !triple) {
    take(
      'time',
      free.find(({ dated }) => dated) ??
        free.findLast((column) => holdsTimes(column) && (!header || !/id$/i.test(column.name))),
    );
  }
  if (roles.value == null && free.length > idsLacking()) {
    take(
      'event',
      free.find(({ cells }) => cells.filter((cell) => EVENT_WORD.test(cell)).length > cells.length * 0.8),
    );
  }
  // One person's ratings name each item once.
  const [first, second] = free;
  const alone =
    roles.item != null
      ? roles.value != null &&
        frame.columns[roles.item].distinct > 0.8 &&
        !free.some((column) => column.index < (roles.item ?? 0) && column.distinct < 0.6)
      : free.length === 2 &&
        roles.value === undefined &&
        first.distinct === 1 &&
        !header &&
        isStars(second) &&
        (rows.length > 1 || !first.numeric);
  if (alone && roles.user === undefined && !frame.blocks) roles.user = null;
  const anyNamed = header && idsLacking() < 2;
  for (const role of ['user', 'item'] as const)
    take(
      role,
      free.find((column) => !holdsFractions(column) && !column.dated),
    );
  if (roles.event != null) return;
  const numeric = free.filter((column) => (column.numeric || column.worded) && !NOT_A_VALUE.test(column.name));
  // Among a table's many other columns, one of 0 and 1 is a flag.
  const stars = numeric.find(
    (column) =>
      !isRowNumber(column) &&
      (free.length === 1 ? isStars(column) || column.worded : isStars(column) && (!anyNamed || column.max > 1)),
  );
  take(
    'value',
    stars ??
      (namedIds || (anyNamed && free.length > 1) ? undefined : numeric.find(({ index }) => index > (roles.item ?? 0))),
  );
}

const isStars = ({ numeric, numbers }: Column): boolean =>
  numeric && numbers.filter((number) => Math.abs(number) <= 10).length >= numbers.length * 0.9;

const isRowNumber = ({ index, numbers, cells, name }: Column): boolean =>
  index === 0 &&
  (cells.length > 5 || name === '') &&
  cells.length > 2 &&
  numbers.length === cells.length &&
  numbers[0] <= 1 &&
  numbers.every((number, at) => number === numbers[0] + at);

function check(frame: Frame, columns: Plan['columns'], guessed: Role[]): void {
  const { name, rows, names } = frame;
  if (names.length < 2 && !frame.blocks) throw noRatings(name, 'it has only one column');
  if (columns.item === null && !frame.blocks) throw noRatings(name, 'no column holds items');
  if (
    columns.value !== null &&
    !frame.columns[columns.value].numbers.length &&
    !frame.columns[columns.value].worded &&
    frame.columns[columns.value].cells.length > 0
  ) {
    const [example] = frame.columns[columns.value].cells;
    throw noRatings(
      name,
      `${columnLabel(names, columns.value)} holds words such as "${example.slice(0, 40)}", not numbers`,
    );
  }
  if (frame.blocks) return;
  if (columns.user === null && columns.value === null) throw noRatings(name, 'no column holds users or ratings');
  const unsure = guessed.includes('user') || guessed.includes('item');
  const once = (column: number | null): boolean => column !== null && frame.columns[column].distinct === 1;
  const roster = /^name$/i.test(names[columns.item ?? 0]) && columns.value === null;
  if (
    frame.header &&
    (unsure || roster) &&
    (columns.value === null || guessed.includes('value')) &&
    rows.length > 3 &&
    rows.length < HEAD_ROWS - 1 &&
    once(columns.user) &&
    (once(columns.item) || !guessed.includes('user'))
  ) {
    throw noRatings(
      name,
      `${columnLabel(names, columns.user ?? 0)} is different on every row, so no one rates two things`,
    );
  }
  if (!unsure) return;
  const even = rows.filter(({ cells }) => cells.length === names.length).length;
  if (even < rows.length * 0.6) throw noRatings(name, 'its lines do not form a table');
  if (columns.value !== null || columns.event !== null) return;
  const repeats = [columns.user, columns.item].map((column) => column !== null && frame.columns[column].distinct < 1);
  const wordy = frame.separator === ' ' && names.length > 3;
  const numbers = frame.columns.every(({ numeric }) => numeric);
  if (
    wordy ||
    (frame.header ? repeats.includes(false) : !repeats.includes(true) && columns.time === null && !numbers)
  ) {
    throw noRatings(name, 'no column holds values, and its first columns do not look like users and items');
  }
}

function describe(frame: Frame, columns: Plan['columns'], guessed: Role[], options: ReadOptions, notes: Note[]): void {
  const label = (column: number | null): string => columnLabel(frame.names, column ?? 0);
  const { user, item } = columns;
  if (guessed.length > 0) {
    const assumed = listOf(guessed.map((role) => `${label(columns[role])} is the ${role}`));
    const swap = user !== null && item !== null && guessed.includes('user') && guessed.includes('item');
    const suspect =
      swap &&
      frame.rows.length > 20 &&
      frame.columns[item].distinct > 0.95 &&
      frame.columns[user].distinct < 0.2 &&
      !frame.columns[user].numeric;
    const valued = frame.header && !swap && guessed.includes('value');
    notes.push({
      level: swap || (valued && frame.names.length > 4) ? 'warning' : 'guess',
      text: `${frame.header ? 'The headers do not name every role' : 'There is no header'}, so it was assumed that ${assumed}.${suspect ? ' Hardly any item comes twice, so the item may well come first.' : ''}`,
      ...(valued && { fix: { label: 'Count each row once', options: { columns: { value: null } } } }),
      ...(swap && { fix: { label: SWAP, options: { columns: { user: item + 1, item: user + 1 } } } }),
    });
  }
  const rivals = columnsNamed(frame.names, 'value').filter((at) => at !== columns.value && frame.columns[at].numeric);
  const spare = frame.columns.filter(
    (column) =>
      column.numeric &&
      isFree(columns, column.index) &&
      !/id$/i.test(column.name) &&
      !roleOf(column.name) &&
      (column.name ? columns.event === null : holdsFractions(column)),
  );
  const other = rivals[0] ?? (columns.value === null ? spare[0]?.index : undefined);
  if (options.columns?.value !== undefined || other === undefined || !isFree(columns, other)) return;
  notes.push({
    level: 'warning',
    text: `${columns.value === null ? 'No column was taken as the value' : `The value is ${label(columns.value)}`}, but ${label(other)} could be.`,
    fix: { label: `Use ${label(other)}`, options: { columns: { value: other + 1 } } },
  });
}
