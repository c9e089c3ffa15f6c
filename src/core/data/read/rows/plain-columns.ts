import { parseNumber } from '../cells/cells.ts';
import { hasOrder, parseTime, unitsPerSecond } from '../cells/times.ts';
import { LIMITS } from '../limits.ts';
import type { Plan } from '../report.ts';
import type { BatchVisitor, ColumnBatch, ColumnValues } from '../tables/columns.ts';
import type { RowVisitor } from '../tables/delimited.ts';
import type { Collector } from './collector.ts';

/*
 * The fast path for tables that are stored by column. Each distinct value is read once, with no text for a number. NaN
 * marks a value that is not plain, whose row goes through the general row reader. A test holds the two ways equal.
 */

type ValueReader = (values: ColumnValues, at: number) => number;

/** Below this, a whole number is its own key in `IdKeys`. */
const MAX_NUMBER_KEY = 1e9;
const DIGITS = /^\d+$/;
/** Starts with a letter, or holds nothing but letters, digits and dashes: nothing that is cleaned off an id. */
const PLAIN_ID = /^(\p{L}(.*\S)?|\d[\w-]*)$/u;

/** For a plan that `isPlainPlan` accepts. */
export function batchReader(plan: Plan, into: Collector, readCells: RowVisitor): BatchVisitor {
  const { columns } = plan;
  const readUsers = columnReader(columns.user, idReader('user', plan, into));
  const readItems = columnReader(columns.item, idReader('item', plan, into));
  const readValues = columnReader(columns.value, valueReader(plan));
  const readTimes = columnReader(plan.timeFormat === null ? null : columns.time, timeReader(plan));
  return (batch) => {
    const [users, items, values, times] = [readUsers(batch), readItems(batch), readValues(batch), readTimes(batch)];
    for (let row = 0; row < batch.length; row++) {
      const line = batch.firstLine + row;
      const value = values ? values[row] : 1;
      if (
        users &&
        items &&
        line >= plan.firstLine &&
        !Number.isNaN(users[row] + items[row] + value + (times?.[row] ?? 0))
      )
        into.add(users[row], items[row], value, times ? times[row] : Number.NaN);
      else readCells(batch.cells(row), line);
    }
  };
}

/** Its result holds until the next batch. */
function columnReader(column: number | null, read: ValueReader): (batch: ColumnBatch) => Float64Array | null {
  let known: ColumnValues | undefined;
  let results = new Float64Array(0);
  let rows = new Float64Array(0);
  return (batch) => {
    if (column === null) return null;
    const { values, places } = batch.column(column);
    if (values !== known) {
      known = values;
      if (results.length < values.length) results = new Float64Array(values.length);
      for (let at = 0; at < values.length; at++) results[at] = read(values, at);
    }
    if (rows.length < places.length) rows = new Float64Array(places.length);
    for (let row = 0; row < places.length; row++) rows[row] = places[row] < 0 ? Number.NaN : results[places[row]];
    return rows;
  };
}

function idReader(role: 'user' | 'item', plan: Plan, into: Collector): ValueReader {
  const keys = role === 'user' ? into.userKeys : into.itemKeys;
  const plain = plan.numericIds.includes(role) || plan.spelledIds ? DIGITS : PLAIN_ID;
  const header = plan.names[plan.columns[role] ?? 0];
  return (values, at) => {
    const number = values.numbers?.[at];
    if (number !== undefined && number >= 0 && number < MAX_NUMBER_KEY && Number.isInteger(number)) return number;
    const id = values.cell(at);
    return id.length <= LIMITS.idLetters && id !== header && plain.test(id) ? keys.keyOf(id) : Number.NaN;
  };
}

function valueReader({ decimal, scale, missing }: Plan): ValueReader {
  const { min, max } = scale ?? { min: Number.NEGATIVE_INFINITY, max: Number.POSITIVE_INFINITY };
  return (values, at) => {
    const value = values.numbers && decimal === '.' ? values.numbers[at] : parseNumber(values.cell(at).trim(), decimal);
    const usable = Number.isFinite(Math.fround(value)) && value >= min && value <= max && !missing.includes(value);
    return usable ? value : Number.NaN;
  };
}

function timeReader({ timeFormat }: Plan): ValueReader {
  // The general reader counts the dates that show their order.
  if (timeFormat === null || hasOrder(timeFormat)) return () => Number.NaN;
  const perSecond = unitsPerSecond(timeFormat);
  return (values, at) => {
    const { numbers, milliseconds } = values;
    if (milliseconds) return milliseconds[at] / 1000;
    if (numbers && perSecond) return Number.isFinite(numbers[at]) ? numbers[at] / perSecond : Number.NaN;
    return parseTime(values.cell(at).trim(), timeFormat);
  };
}
