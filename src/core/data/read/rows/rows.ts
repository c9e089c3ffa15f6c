import type { CatalogueItem } from '../../dataset.ts';
import { attributesOf } from '../catalogues/attributes.ts';
import { itemLabel, NUMBERED_LABEL, parseGenres, parseImdb, parseTitle, parseYear } from '../catalogues/titles.ts';
import {
  cleanId,
  detached,
  FLOAT_ID,
  isBlank,
  isDecoration,
  isNothing,
  parseNumber,
  shortened,
  unspelled,
} from '../cells/cells.ts';
import { plainHeader } from '../cells/headers.ts';
import { hasOrder, showsOrder, timeParser } from '../cells/times.ts';
import { NOT_SEEN } from '../cells/words.ts';
import { columnLabel } from '../layouts/frame.ts';
import { SUMMARY_LABEL } from '../layouts/plan-wide.ts';
import { LIMITS } from '../limits.ts';
import { isWide, type Plan } from '../report.ts';
import type { RowVisitor } from '../tables/delimited.ts';
import { BLOCK_START } from '../tables/separator.ts';
import type { Collector } from './collector.ts';

/** IMDb's exports mix these in with films. */
const NOT_A_FILM = /series|episode|game|podcast/i;

/** Reads rows of cells into the collector, as the plan says. */
export function rowReader(file: string, plan: Plan, into: Collector): RowVisitor {
  const reader = new RowReader(file, plan, into);
  return (cells, line) => reader.read(cells, line);
}

class RowReader {
  #file: string;
  #plan: Plan;
  #into: Collector;
  #weights: Map<string, number>;
  #words: Map<string, number> | undefined;
  #matrixKeys: number[];
  /** The cells that a row must have. */
  #needed: number;
  #block: string | null = null;
  #parseTime: (cell: string) => number;
  /** A user's rows mostly come together, so the cell is read again only when it changes. */
  #lastUser = { cell: '', key: 0 };
  #above = '';
  #rowNumber = 0;
  #cells: string[] = [];
  #line = 0;

  constructor(file: string, plan: Plan, into: Collector) {
    this.#file = file;
    this.#plan = plan;
    this.#into = into;
    this.#parseTime = timeParser(plan.timeFormat ?? 'iso');
    this.#weights = new Map(plan.weights.map(({ event, weight }) => [event, weight]));
    this.#words = plan.words && new Map(plan.words.map(({ word, value }) => [word, value]));
    const keys = plan.layout === 'items-in-rows' ? into.userKeys : into.itemKeys;
    this.#matrixKeys = plan.matrix.map(({ id }) => keys.keyOf(id));
    const { user, item, value, event } = plan.columns;
    this.#needed = 1 + Math.max(user ?? 0, item ?? 0, value ?? 0, event ?? 0);
    if (plan.layout !== 'users-in-rows' || !plan.header) return;
    for (const { column, id } of plan.matrix) this.#describeLabel(id, itemLabel(plan.names[column]));
  }

  read(cells: string[], line: number): void {
    const plan = this.#plan;
    if (line < plan.firstLine || isBlank(cells) || this.#isHeaderAgain(cells)) return;
    this.#cells = cells;
    this.#line = line;
    const opened = plan.layout === 'blocks' && BLOCK_START.exec(cells[0]);
    if (opened) this.#block = opened[1];
    else if (this.#isComment(cells[0])) {
      // One that has the shape of a row may have been meant as one.
      if (cells.length === plan.names.length) this.#skip('Commented out', 'it starts with #');
    } else if (plan.layout === 'lists') this.#readList();
    else if (cells.length > plan.names.length && !isBlank(cells.slice(plan.names.length))) {
      this.#skip('More cells than there are columns', `${cells.length} cells, not ${plan.names.length}`);
    } else if (isWide(plan.layout)) this.#readWide();
    else if (cells.length < this.#needed) this.#skip('Too few cells', `${cells.length} of ${plan.names.length} cells`);
    else this.#readLong();
  }

  #isComment(first: string): boolean {
    if (!first.startsWith('#')) return false;
    const { columns, numericIds } = this.#plan;
    return this.#cells.length === 1 || first[1] === ' ' || numericIds.some((role) => columns[role] === 0);
  }

  /** Where files were joined end to end. */
  #isHeaderAgain(cells: string[]): boolean {
    const { header, names } = this.#plan;
    return (
      header &&
      cells.length === names.length &&
      cells[1]?.trim() === names[1] &&
      cells.every((cell, at) => cleanId(cell) === names[at])
    );
  }

  #readLong(): void {
    const { columns, person, layout } = this.#plan;
    const into = this.#into;
    const userCell = this.#cells[columns.user ?? 0];
    const isSameUser = userCell !== '' && userCell === this.#lastUser.cell;
    const user = isSameUser ? userCell : columns.user === null ? person : this.#id('user');
    if (user === null) return;
    if (layout === 'blocks' && this.#block === null)
      return void this.#skip('No item', 'it comes before the first block');
    const named = layout === 'blocks' ? this.#block : this.#id('item');
    if (named === null) return;
    if (columns.kind !== null && NOT_A_FILM.test(this.#cell(columns.kind)))
      return void this.#skip('Not a film', this.#about(columns.kind));
    const value = columns.value !== null ? this.#value(columns.value) : this.#weight();
    if (Number.isNaN(value)) return;
    const year = columns.title === columns.item ? parseYear(this.#cell(columns.year)) : undefined;
    const item = year && !named.endsWith(`(${year})`) ? `${named} (${year})` : named;
    if (!isSameUser) this.#lastUser = { cell: this.#plan.fillDown ? '' : userCell, key: into.userKeys.keyOf(user) };
    if ((columns.title !== null || this.#plan.attributes) && !into.described.has(item))
      this.#describe(item, columns.title === null ? item : cleanId(this.#cells[columns.title]));
    into.add(this.#lastUser.key, into.itemKeys.keyOf(item), value, this.#time());
  }

  #readList(): void {
    if (isDecoration(this.#cells)) return;
    const { user: column } = this.#plan.columns;
    const into = this.#into;
    const user = column === null ? String(++this.#rowNumber) : this.#id('user');
    if (user === null) return;
    for (const [at, cell] of this.#cells.entries()) {
      const item = cleanId(cell);
      if (at !== column && item !== '') into.add(into.userKeys.keyOf(user), into.itemKeys.keyOf(item), 1, Number.NaN);
    }
  }

  #readWide(): void {
    const { columns, layout, matrix, numberedRows } = this.#plan;
    const into = this.#into;
    const turned = layout === 'items-in-rows';
    const role = turned ? 'item' : 'user';
    this.#rowNumber++;
    // A form's answer with no name still has its time.
    const unnamed =
      !turned && columns.user !== null && this.#cell(columns.user) === '' && this.#cell(columns.time) !== '';
    const label = unnamed
      ? `No name, line ${this.#line}`
      : columns[role] === null
        ? String(this.#rowNumber)
        : this.#id(role);
    if (label === null) return;
    if (SUMMARY_LABEL.test(plainHeader(label)) && !label.endsWith(')'))
      return void this.#skip('A row of totals or averages', this.#about(columns[role]));
    const id = numberedRows ? (NUMBERED_LABEL.exec(label)?.[1] ?? label) : label;
    if (turned && columns.title !== null) this.#describe(id, cleanId(this.#cells[columns.title]));
    else if (turned) this.#describeLabel(id, label);
    const key = (turned ? into.itemKeys : into.userKeys).keyOf(id);
    const time = this.#time();
    into.matrixCells += matrix.length;
    for (let at = 0; at < matrix.length; at++) {
      const cell = this.#cell(matrix[at].column);
      if (cell === '' || isNothing(cell) || (NOT_SEEN.test(cell) && !this.#words?.has(cell.toLowerCase()))) continue;
      const value = this.#value(matrix[at].column);
      if (Number.isNaN(value)) continue;
      if (turned) into.add(this.#matrixKeys[at], key, value, time);
      else into.add(key, this.#matrixKeys[at], value, time);
    }
  }

  #cell(column: number | null): string {
    return column === null ? '' : (this.#cells[column]?.trim() ?? '');
  }

  #id(role: 'user' | 'item'): string | null {
    const { columns, numericIds, floatIds, spelledIds, fillDown } = this.#plan;
    let id = cleanId(this.#cells[columns[role] ?? 0]);
    if (fillDown === role) {
      id ||= this.#above;
      this.#above = id;
    }
    const numeric = numericIds.includes(role);
    if (id === '' || (numeric && id.length < 5 && isNothing(id))) this.#skip(`No ${role}`, this.#about(columns[role]));
    else if (numeric && id[0] > '9' && SUMMARY_LABEL.test(plainHeader(id)))
      this.#skip('A row of totals or averages', this.#about(columns[role]));
    else if (id[0] === '"' && id.lastIndexOf('"') === 0)
      this.#skip('A quote is not closed', this.#about(columns[role]));
    else if (id.length > LIMITS.idLetters) this.#skip('An id is too long', this.#about(columns[role]));
    else if (id.includes('\n') && (id.split('\n').length > 2 || /[,;\t].*\n.*[,;\t]/.test(id)))
      this.#skip('A quote that spans several lines', this.#about(columns[role]));
    else if (spelledIds?.includes(role)) return unspelled(id);
    else return floatIds.includes(role) ? id.replace(FLOAT_ID, '$1') : id;
    return null;
  }

  /** NaN for a cell that gives no rating. */
  #value(column: number): number {
    const { decimal, missing, scale, layout } = this.#plan;
    const cell = this.#cell(column);
    const value = this.#words?.get(cell.toLowerCase()) ?? parseNumber(cell, decimal);
    if (!Number.isFinite(Math.fround(value)))
      this.#skip(isNothing(cell) ? 'No value' : 'The value is not a number', this.#about(column));
    else if (missing.includes(value)) {
      // In a matrix such a cell is only a gap.
      if (!isWide(layout)) this.#skip('Marked as not rated', this.#about(column));
    } else if (scale && (value < scale.min || value > scale.max)) this.#skip('Outside the scale', this.#about(column));
    else return value;
    return Number.NaN;
  }

  #weight(): number {
    const { event } = this.#plan.columns;
    if (event === null) return 1;
    const name = this.#cell(event).toLowerCase();
    const { events } = this.#into;
    if (events.size < 50 && !events.has(name)) events.add(detached(name));
    return this.#weights.get(name) ?? 1;
  }

  #time(): number {
    const { columns, timeFormat } = this.#plan;
    if (timeFormat === null) return Number.NaN;
    const cell = this.#cell(columns.time);
    const time = this.#parseTime(cell);
    if (hasOrder(timeFormat) && !Number.isNaN(time) && showsOrder(cell)) this.#into.datesInOrder++;
    if (Number.isNaN(time) && !isNothing(cell)) {
      this.#into.badTimes.add(
        showsOrder(cell) ? 'order' : 'form',
        this.#file,
        this.#line,
        this.#about(columns.time),
        this.#cells,
      );
    }
    return time;
  }

  #describe(id: string, title: string): void {
    const { described } = this.#into;
    if (title === '' || described.has(id)) return;
    const { columns, names, attributes: others = [] } = this.#plan;
    const { year, genres } = columns;
    const item: CatalogueItem = {
      id: detached(id),
      ...parseTitle(detached(title)),
      genres: parseGenres(detached(this.#cell(genres))),
    };
    const stated = parseYear(this.#cell(year));
    if (stated) item.year = stated;
    if (id.startsWith('tt') && parseImdb(id)) item.imdb = item.id;
    const attributes = attributesOf(names, others, this.#cells);
    if (attributes) item.attributes = attributes;
    described.set(item.id, item);
  }

  #describeLabel(id: string, label: string): void {
    if (/\p{L}/u.test(label)) this.#describe(id, id === label ? label : (NUMBERED_LABEL.exec(label)?.[2] ?? label));
  }

  #about(column: number | null): string {
    const cell = this.#cell(column);
    return `${columnLabel(this.#plan.names, column ?? 0)} is ${cell === '' ? 'empty' : `"${shortened(cell)}"`}`;
  }

  #skip(cause: string, detail: string): void {
    if (!isDecoration(this.#cells)) this.#into.skipped.add(cause, this.#file, this.#line, detail, this.#cells);
  }
}
