import { formatCount } from '../../../format.ts';
import { checkLoads } from '../../../memory.ts';
import type { RawRows } from '../../assemble.ts';
import type { CatalogueItem } from '../../dataset.ts';
import { detached, shortened } from '../cells/cells.ts';
import { LIMITS, tooLarge } from '../limits.ts';
import type { SkippedGroup, SkippedRow } from '../report.ts';
import { IdKeys } from './id-keys.ts';

/** Rows at fault, by cause: all are counted, and the first are kept. */
class Faults {
  readonly groups: SkippedGroup[] = [];

  /** The causes whose rows are only counted from now on. */
  readonly fullCauses = new Set<string>();

  add(cause: string, file: string, line: number, detail: string, cells: readonly string[]): void {
    const group = this.#group(cause);
    group.count++;
    if (group.rows.length >= LIMITS.skippedRowsKept) this.fullCauses.add(cause);
    if (this.fullCauses.has(cause)) return;
    group.rows.push({
      file,
      line,
      detail: detached(detail),
      text: detached(shortened(cells.slice(0, 30).join(', '), 200)),
    });
  }

  count(cause: string, rows: number): void {
    if (rows > 0) this.#group(cause).count += rows;
  }

  addAll(groups: readonly SkippedGroup[], place: (row: SkippedRow) => SkippedRow): void {
    for (const { cause, count, rows } of groups) {
      const group = this.#group(cause);
      group.count += count;
      for (const row of rows.slice(0, LIMITS.skippedRowsKept - group.rows.length)) group.rows.push(place(row));
      if (group.rows.length >= LIMITS.skippedRowsKept) this.fullCauses.add(cause);
    }
  }

  #group(cause: string): SkippedGroup {
    const group = this.groups.find((other) => other.cause === cause) ?? { cause, count: 0, rows: [] };
    if (group.count === 0) this.groups.push(group);
    return group;
  }
}

/** What a collector holds, in a form that can cross threads. */
export interface Batch extends RawRows {
  skipped: SkippedGroup[];
  badTimes: SkippedGroup[];
  datesInOrder: number;
  described: CatalogueItem[];
}

/** Gathers rows as they are read, into columns that grow. `users` and `items` hold the keys of `IdKeys`. */
export class Collector {
  count = 0;
  users = new Int32Array(0);
  items = new Int32Array(0);
  values = new Float32Array(0);
  times: RawRows['times'];
  readonly userKeys = new IdKeys('users');
  readonly itemKeys = new IdKeys('items');
  readonly skipped = new Faults();
  /** Rows that were kept without their time. */
  readonly badTimes = new Faults();
  /** Dates that can be read in only one order, the plan’s. */
  datesInOrder = 0;
  /** Cells of a wide matrix, filled or not. */
  matrixCells = 0;
  /** What the ratings files themselves say about items, by id. */
  readonly described = new Map<string, CatalogueItem>();
  readonly events = new Set<string>();

  constructor(timed: boolean, expected: number) {
    this.times = timed ? new Uint32Array(0) : null;
    this.#resize(Math.min(LIMITS.rows, Math.ceil(expected)));
  }

  add(user: number, item: number, value: number, time: number): void {
    const row = this.count;
    if (row === this.values.length) this.#makeRoom(1);
    this.users[row] = user;
    this.items[row] = item;
    this.values[row] = value;
    if (time >>> 0 !== time) this.#widenTimes();
    if (this.times) this.times[row] = time;
    this.count = row + 1;
  }

  addBatch(batch: Batch, firstLine: number): void {
    const size = batch.values.length;
    if (this.count + size > this.values.length) this.#makeRoom(size);
    this.userKeys.adopt(batch.users, batch.userIds);
    this.itemKeys.adopt(batch.items, batch.itemIds);
    this.users.set(batch.users, this.count);
    this.items.set(batch.items, this.count);
    this.values.set(batch.values, this.count);
    if (!(batch.times instanceof Uint32Array)) this.#widenTimes();
    if (batch.times) this.times?.set(batch.times, this.count);
    else this.times?.fill(Number.NaN, this.count, this.count + size);
    this.count += size;
    const place = (row: SkippedRow): SkippedRow => ({ ...row, line: row.line + firstLine });
    this.skipped.addAll(batch.skipped, place);
    this.badTimes.addAll(batch.badTimes, place);
    this.datesInOrder += batch.datesInOrder;
    for (const item of batch.described) if (!this.described.has(item.id)) this.described.set(item.id, item);
  }

  /** The rows with their keys as they are: `userIds` and `itemIds` hold only the ids that are not numbers. */
  toBatch(): Batch {
    return {
      ...this.#columns(),
      userIds: this.userKeys.texts,
      itemIds: this.itemKeys.texts,
      skipped: this.skipped.groups,
      badTimes: this.badTimes.groups,
      datesInOrder: this.datesInOrder,
      described: [...this.described.values()],
    };
  }

  /** Ends the collecting. */
  toRows(): RawRows {
    const columns = this.#columns();
    return {
      ...columns,
      userIds: this.userKeys.toIndices(columns.users),
      itemIds: this.itemKeys.toIndices(columns.items),
    };
  }

  #columns(): Omit<RawRows, 'userIds' | 'itemIds'> {
    const { count } = this;
    return {
      users: this.users.subarray(0, count),
      items: this.items.subarray(0, count),
      values: this.values.subarray(0, count),
      times: this.times?.subarray(0, count) ?? null,
    };
  }

  #widenTimes(): void {
    if (this.times instanceof Uint32Array) this.times = this.#moved(this.times, Float64Array, this.times.length);
  }

  #makeRoom(more: number): void {
    if (this.count + more > LIMITS.rows) throw tooLarge(`There are more than ${formatCount(LIMITS.rows)} ratings`);
    checkLoads(this.count + more);
    this.#resize(Math.min(LIMITS.rows, Math.ceil((this.count + more) * 1.5) + 1024));
  }

  #resize(size: number): void {
    this.users = this.#moved(this.users, Int32Array, size);
    this.items = this.#moved(this.items, Int32Array, size);
    this.values = this.#moved(this.values, Float32Array, size);
    if (this.times instanceof Uint32Array) this.times = this.#moved(this.times, Uint32Array, size);
    else if (this.times) this.times = this.#moved(this.times, Float64Array, size);
  }

  #moved<T extends { set(values: ArrayLike<number>): void }>(
    column: Int32Array | Uint32Array | Float32Array | Float64Array,
    Type: new (size: number) => T,
    size: number,
  ): T {
    try {
      const moved = new Type(size);
      moved.set(column.subarray(0, this.count));
      return moved;
    } catch {
      throw tooLarge(`There is not enough memory for about ${formatCount(size)} ratings`);
    }
  }
}
