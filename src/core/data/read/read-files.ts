import { InputError } from '../../errors.ts';
import type { ReadOptions } from '../../experiment/read-options.ts';
import { countOf, formatCount, listOf } from '../../format.ts';
import { checkpoint, type Job } from '../../job.ts';
import { checkLoads } from '../../memory.ts';
import { assembleInPlace } from '../assemble.ts';
import { compact } from '../compact.ts';
import type { Dataset } from '../dataset.ts';
import { withoutCancelled } from '../values.ts';
import { baseName, type InputFile } from './bytes/source.ts';
import { describeItems } from './catalogues/describe-items.ts';
import { looseId } from './cells/cells.ts';
import { hasOrder, otherOrder } from './cells/times.ts';
import { type ClassifiedFiles, classifyFiles } from './classify-files.ts';
import { columnLabel } from './layouts/frame.ts';
import { LIMITS, tooLarge } from './limits.ts';
import type { RatingsTable } from './ratings-table.ts';
import { Refusal, SOME_COLUMNS } from './refusals.ts';
import { isWide, type Note, type ReadReport } from './report.ts';
import { Collector } from './rows/collector.ts';
import {
  isPlainPlan,
  type PlainRequest,
  type PlainResult,
  readPlainBlock,
  suitsPlainPath,
} from './rows/plain-block.ts';
import { batchReader } from './rows/plain-columns.ts';
import { rowReader } from './rows/rows.ts';
import { doubtRatings, findFeedback, findMarker, type Spread, spreadOf, zeroRejects } from './rows/values.ts';
import type { Shortcut } from './tables/table.ts';

/** Other threads that can read blocks of a large file. */
export interface BlockReaders {
  count: number;
  read(request: PlainRequest): Promise<PlainResult | null>;
}

export interface ReadJob extends Job {
  readers?: BlockReaders;
}

export interface Loaded {
  dataset: Dataset;
  report: ReadReport;
}

/** Below this, starting threads takes longer than they save. */
const PARALLEL_FROM_ROWS = 1_500_000;
/** More ids than this were not typed by anyone. */
const MAX_TYPED_IDS = 20_000;

export async function readFiles(
  files: readonly InputFile[],
  catalogues: readonly InputFile[],
  options: ReadOptions,
  job: ReadJob,
): Promise<Loaded> {
  if (options.scale && options.scale.min >= options.scale.max)
    throw new InputError('The scale’s lowest value must be below its highest.');
  const sorted = await classifyFiles(files, catalogues, options, job);
  const notes: Note[] = [];
  preferSpeed(sorted.ratings, notes);
  const { rows, spread } = await collectAndSettle(sorted.ratings, options, notes, job);
  const [{ plan, table }] = sorted.ratings;
  const feedback = findFeedback(spread, plan, options, notes);
  if (feedback === 'explicit') doubtRatings(spread, plan, options, notes);
  noteTimes(sorted.ratings, rows, options, notes);
  noteEvents(sorted.ratings, rows, notes);

  await checkpoint(job, { label: 'Sorting the ratings' });
  const { dataset: merged, duplicates } = assembleInPlace(rows.toRows(), feedback);
  const { values, userCount, itemCount } = merged.ratings;
  const dataset =
    feedback === 'implicit' && spread.min <= 0
      ? compact(withoutCancelled(merged, zeroRejects(spread, plan, values.length === userCount * itemCount)))
      : merged;
  const cancelled = values.length - dataset.ratings.values.length;
  if (cancelled === values.length)
    throw new Refusal(
      `No count in ${table.name} is above 0. If the values are ratings, set the feedback to explicit.`,
      { feedback: 'explicit' },
    );
  if (cancelled > 0)
    notes.push({
      level: 'guess',
      text: `${countOf(cancelled, 'pair')} of user and item came to 0 or less, and ${cancelled === 1 ? 'was' : 'were'} left out.${dataset.rejected ? ' What someone disliked or returned still counts as seen, and is not offered to them.' : ''}`,
    });

  noteLookalikes('user', dataset.userIds, notes);
  noteLookalikes('item', dataset.itemIds, notes);

  const report: ReadReport = {
    files: sorted.ratings.map(({ table, plan, preview }) => ({
      role: 'ratings',
      name: table.name,
      form: table.form,
      plan,
      preview,
    })),
    skipped: rows.skipped.groups.reduce((sum, { count }) => sum + count, 0),
    skippedByCause: rows.skipped.groups,
    duplicates,
    cancelled,
    notes,
  };
  const items = await describeItems(dataset.itemIds, rows.described, sorted, report, job);
  for (const { name, reason } of sorted.ignored) report.files.push({ role: 'ignored', name, reason });
  report.notes = [...new Map([...fileNotes(sorted, options), ...notes].map((note) => [note.text, note])).values()];
  return {
    dataset: { ...dataset, ...items, statedScale: feedback === 'explicit' ? (options.scale ?? null) : null },
    report,
  };
}

/** The fast way through a large file of bare ids cannot also gather what its other columns say of the items. */
function preferSpeed(tables: RatingsTable[], notes: Note[]): void {
  if (tables.reduce((sum, { table }) => sum + table.size, 0) < PARALLEL_FROM_ROWS) return;
  for (const { plan } of tables) {
    if (!plan.attributes || !isPlainPlan({ ...plan, attributes: undefined })) continue;
    const columns = listOf(plan.attributes.map((at) => columnLabel(plan.names, at)));
    notes.push({
      level: 'guess',
      text: `To read so many rows quickly, the lab passed over ${columns}. A catalogue can describe the items.`,
    });
    plan.attributes = undefined;
  }
}

/** Some things show only once every row has been seen. The files are then read again, rightly. */
async function collectAndSettle(
  tables: RatingsTable[],
  options: ReadOptions,
  notes: Note[],
  job: ReadJob,
): Promise<{ rows: Collector; spread: Spread }> {
  const rows = await collect(tables, job);
  const spread = spreadOf(rows.values.subarray(0, rows.count));
  const [{ plan }] = tables;
  const gapless = isWide(plan.layout) && rows.count === rows.matrixCells;
  const found = options.missing || options.feedback === 'implicit' ? null : findMarker(spread, plan, gapless);
  if (found) notes.push(found.note);
  const misordered = options.dates ? 0 : (rows.badTimes.groups.find(({ cause }) => cause === 'order')?.count ?? 0);
  const turn = misordered > rows.datesInOrder;
  if (!found && !turn) return { rows, spread };
  for (const table of tables) {
    if (found) table.plan.missing = [found.marker];
    if (turn && hasOrder(table.plan.timeFormat)) table.plan.timeFormat = otherOrder(table.plan.timeFormat);
  }
  const again = await collect(tables, job);
  return { rows: again, spread: spreadOf(again.values.subarray(0, again.count)) };
}

async function collect(tables: RatingsTable[], job: ReadJob): Promise<Collector> {
  const expected = tables.reduce((sum, { table }) => sum + table.size, 0);
  // The first lines, from which the size is guessed, tend to have the shortest ids.
  if (expected > LIMITS.rows * 1.5)
    throw tooLarge(
      `There are about ${formatCount(Number(expected.toPrecision(2)))} rows, and the limit is ${formatCount(LIMITS.rows)}`,
    );
  checkLoads(expected);
  const rows = new Collector(
    tables.some(({ plan }) => plan.timeFormat !== null),
    expected * 1.05,
  );
  let done = 0;
  for (const ratings of tables) {
    const { table, plan } = ratings;
    const onProgress: Job['onProgress'] = ({ label, fraction = 0 }) =>
      job.onProgress?.({ label, fraction: (done + fraction * table.size) / expected });
    const readCells = rowReader(table.name, plan, rows);
    const step = { signal: job.signal, onProgress };
    if (table.scanBatches && isPlainPlan(plan)) await table.scanBatches(batchReader(plan, rows, readCells), step);
    else await table.scan(readCells, step, shortcutFor(ratings, rows, job));
    done += table.size;
  }
  if (rows.count > 0) return rows;
  const [fault] = rows.skipped.groups;
  const example = fault
    ? ` On line ${fault.rows[0].line}, ${fault.rows[0].detail} (${fault.cause.toLowerCase()}).`
    : '';
  throw new Refusal(
    `No row of ${tables[0].table.name} holds a rating that can be used.${example} Check the file, or say which column is which.`,
    fault?.cause === 'Outside the scale'
      ? { scale: { min: 0, max: 100 } }
      : fault?.cause === 'Marked as not rated'
        ? { missing: [] }
        : SOME_COLUMNS,
  );
}

function shortcutFor({ table, plan }: RatingsTable, rows: Collector, { readers }: ReadJob): Shortcut | undefined {
  const { separator } = table.form;
  if (!suitsPlainPath(plan, separator)) return undefined;
  const threads = table.size >= PARALLEL_FROM_ROWS ? readers : undefined;
  return {
    firstLine: plan.firstLine,
    blocksAtOnce: threads ? threads.count * 2 : 1,
    async read(block) {
      const isUtf8 = !!table.form.encoding?.startsWith('utf');
      const request = { block, file: table.name, separator, plan, isUtf8, fullCauses: [...rows.skipped.fullCauses] };
      const result = threads ? await threads.read(request) : readPlainBlock({ ...request, described: rows.described });
      if (!result) return null;
      return {
        commit(firstLine) {
          rows.addBatch(result.batch, firstLine);
          return result.lines;
        },
      };
    },
  };
}

function noteTimes(tables: RatingsTable[], rows: Collector, options: ReadOptions, notes: Note[]): void {
  const order = tables.map(({ plan }) => plan.timeFormat).find(hasOrder);
  if (order && !options.dates && rows.datesInOrder === 0) {
    const [read, other] = [order, otherOrder(order)].map((format) => format.replace('-', ' '));
    notes.push({
      level: 'warning',
      text: `The dates do not show whether the day or the month comes first. They were read ${read}.`,
      fix: { label: `Read ${other}`, options: { dates: otherOrder(order) } },
    });
  }
  const count = rows.badTimes.groups.reduce((sum, group) => sum + group.count, 0);
  if (count === 0) return;
  const { line, detail } = rows.badTimes.groups[0].rows[0];
  notes.push({
    level: 'warning',
    text: `${countOf(count, 'time')} could not be read: on line ${line}, ${detail}. Those ratings were kept without a time.`,
  });
}

function noteLookalikes(role: 'user' | 'item', ids: string[], notes: Note[]): void {
  if (ids.length > MAX_TYPED_IDS) return;
  const seen = new Map<string, string>();
  for (const id of ids) {
    const other = seen.get(looseId(id));
    if (other !== undefined) {
      const text = `Some ${role} ids differ only in how they are written, such as "${other}" and "${id}". They were kept apart.`;
      notes.push({ level: 'warning', text });
      return;
    }
    seen.set(looseId(id), id);
  }
}

/** Leaves in each plan only the weights of events that occur. */
function noteEvents(tables: RatingsTable[], { events }: Collector, notes: Note[]): void {
  for (const { plan } of tables) {
    if (plan.columns.event === null) continue;
    plan.weights = [...events]
      .map((event) => ({ event, weight: plan.weights.find((known) => known.event === event)?.weight ?? 1 }))
      .sort((a, b) => a.weight - b.weight);
    const weights = listOf(plan.weights.slice(0, 8).map(({ event, weight }) => `"${event}" counts ${weight}`));
    notes.push({ level: 'guess', text: `Each row is an event: ${weights}. A user’s events on an item are added up.` });
  }
}

function fileNotes({ ratings, catalogues, ignored }: ClassifiedFiles, options: ReadOptions): Note[] {
  const notes = ratings.flatMap((file) => file.notes);
  const names = (files: { name: string }[]): string =>
    listOf([
      ...files.slice(0, 4).map(({ name }) => baseName(name)),
      ...(files.length > 4 ? [`${formatCount(files.length - 4)} more`] : []),
    ]);
  if (ratings.length > 1)
    notes.push({
      level: 'guess',
      text: `The ratings of ${formatCount(ratings.length)} files were joined: ${names(ratings.map(({ table }) => table))}.`,
    });
  for (const { table, plan } of ratings.slice(0, 4)) {
    if (plan.skipLines === 0 || options.skipLines !== undefined) continue;
    notes.push({
      level: 'guess',
      text: `The table in ${baseName(table.name)} starts on line ${plan.skipLines + 1}. What stands above it was passed over.`,
    });
  }
  for (const { name, form } of ratings.map(({ table }) => table)) {
    if (!form.hidden || options.sheet !== undefined) continue;
    notes.push({
      level: 'warning',
      text: `The ratings come from "${form.sheet}", a hidden sheet of ${baseName(name)}.`,
    });
  }
  const legacy = [...ratings, ...catalogues]
    .map(({ table }) => table)
    .filter(({ form }) => form.encoding === 'windows-1252');
  const garbled = legacy.filter(({ form }) => form.garbled);
  if (garbled.length > 0)
    notes.push({
      level: 'warning',
      text: `The text in ${names(garbled)} is not UTF-8, and looks garbled as Windows-1252. Set its encoding, such as windows-1251, gbk or shift_jis.`,
    });
  else if (legacy.length > 0 && !options.encoding)
    notes.push({
      level: 'guess',
      text: `Text that is not UTF-8 was read as Windows-1252, in ${names(legacy)}. If accents look wrong, set the encoding.`,
    });
  const doubtful = ignored.filter((file) => file.doubtful);
  if (doubtful.length > 0)
    notes.push({ level: 'warning', text: `Not read: ${names(doubtful)}. ${doubtful[0].reason}` });
  return notes;
}
