import type { Command } from 'commander';
import { type Dataset, itemOf, scaleOf } from '../../core/data/dataset.ts';
import type { Loaded } from '../../core/data/load.ts';
import { columnLabel } from '../../core/data/read/layouts/frame.ts';
import { type Candidate, candidatesOf, type FileReport, type Plan, ROLES } from '../../core/data/read/report.ts';
import { summarise } from '../../core/data/summary.ts';
import { type DataOptions, dataSpecOf } from '../../core/experiment/data-options.ts';
import { shortFloat } from '../../core/files/csv.ts';
import { countOf, formatCount, formatNumber, formatPercent } from '../../core/format.ts';
import { flagsOf } from '../../wording/read-flags.ts';
import { describeFile, skippedCsv } from '../../wording/read-report.ts';
import { checkWritable, writeWhole } from '../io/files.ts';
import { print, printJson, table, terminalJob, warn } from '../io/output.ts';
import { jsonOption, threadsOption } from '../options/common.ts';
import { addDataOptions, loadFromDisk, notesOf, warningsOf } from '../options/data.ts';

const ROWS_SHOWN = 5;
const MAX_FILES_SHOWN = 20;

export function addInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description('show what was read from a ratings file, and how')
    .argument('<ratings...>', 'files, archives or folders, or - for standard input');
  addDataOptions(command)
    .option('--save-skipped <file>', 'write the skipped rows as CSV')
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action(
      async (paths: string[], options: DataOptions & { saveSkipped?: string; threads: number; json?: boolean }) => {
        const { saveSkipped, threads, items } = options;
        if (saveSkipped) await checkWritable(saveSkipped, items ? [...paths, items] : paths);
        const loaded = await loadFromDisk(dataSpecOf(paths, options), { threads, ...terminalJob });
        if (saveSkipped) await writeWhole(saveSkipped, skippedCsv(loaded.report));
        await (options.json ? printJson(factsOf(loaded)) : print(...linesOf(loaded)));
        warn(...warningsOf(loaded.report));
      },
    );
}

function firstRatings(
  dataset: Dataset,
): { user: string; item: string; title: string; value: number; time: number | null }[] {
  const { ratings, userIds, itemIds, times } = dataset;
  return Array.from(ratings.values.subarray(0, ROWS_SHOWN), (value, row) => ({
    user: userIds[ratings.users[row]],
    item: itemIds[ratings.items[row]],
    title: itemOf(dataset, ratings.items[row]).title,
    value: shortFloat(value),
    time: times?.[row] ?? null,
  }));
}

const rolesOf = ({ columns }: Plan): [role: string, column: number][] =>
  ROLES.flatMap((role): [string, number][] => (columns[role] === null ? [] : [[role, columns[role]]]));

function fileFacts(file: FileReport): object {
  const facts = { name: file.name, role: file.role, description: describeFile(file) };
  if (file.role !== 'ratings') return facts;
  const columns = Object.fromEntries(rolesOf(file.plan).map(([role, column]) => [role, column + 1]));
  return { ...facts, layout: file.plan.layout, columns };
}

function candidateFacts({
  headers: [user, item, value],
  ratings,
  users,
  items,
  firstRows,
  options,
}: Candidate): object {
  return { user, item, value, ratings, users, items, firstRows, options: flagsOf({ read: options }) };
}

function candidateLines(candidates: Candidate[]): string[] {
  if (candidates.length === 0) return [];
  const rows = candidates.map(({ headers, ratings, users, items, options }) => [
    ...headers.map((header) => header ?? 'none'),
    flagsOf({ read: options }),
    ...[ratings, users, items].map(formatCount),
  ]);
  const { firstRows } = candidates[0];
  return [
    '',
    `The likely readings, of which the first was taken${firstRows ? `, counted in the first ${formatCount(firstRows)} rows` : ''}:`,
    ...table([['user', 'item', 'value', 'option', 'ratings', 'users', 'items'], ...rows], 4),
  ];
}

function factsOf({ dataset, report }: Loaded): object {
  const { ratings, users, items, feedback, mean, sparsity, itemKind, scale } = summarise(dataset);
  const { min, max } = scaleOf({ ...dataset, statedScale: null });
  return {
    ...{ ratings, users, items, feedback, min: shortFloat(min), max: shortFloat(max), mean, sparsity },
    ...{ skipped: report.skipped, duplicates: report.duplicates, warnings: warningsOf(report) },
    guesses: notesOf(report, 'guess'),
    candidates: candidatesOf(report).map(candidateFacts),
    scale: { min: shortFloat(scale.min), max: shortFloat(scale.max) },
    itemKind,
    skippedByCause: report.skippedByCause.map(({ cause, count, rows }) => ({
      cause,
      count,
      lines: rows.slice(0, 100).map(({ line }) => line),
    })),
    files: report.files.map(fileFacts),
    first: firstRatings(dataset),
  };
}

function linesOf({ dataset, report }: Loaded): string[] {
  const { ratings, users, items, feedback, scale, mean, sparsity, itemKind, hasTitles, hasTimes } = summarise(dataset);
  const files = report.files.slice(0, MAX_FILES_SHOWN).flatMap((file) => {
    const roles =
      file.role === 'ratings'
        ? rolesOf(file.plan).map(([role, at]) => `${role}: ${columnLabel(file.plan.names, at)}`)
        : [];
    return [
      `${file.name} (${file.role})`,
      `  ${describeFile(file)}`,
      ...(roles.length > 0 ? [`  ${roles.join(', ')}`] : []),
    ];
  });
  const dateOf = (time: number | null): string =>
    new Date((time ?? Number.NaN) * 1000).toJSON()?.replace(/T(.{8}).*/, ' $1') ?? '';
  const rows = firstRatings(dataset).map(({ user, item, title, value, time }) => [
    user,
    item,
    title,
    dateOf(time),
    String(value),
  ]);
  const shown = [true, true, hasTitles, hasTimes, true];
  const cells = [['user', 'item', 'title', 'time (UTC)', 'value'], ...rows].map((row) =>
    row.filter((_, at) => shown[at]),
  );
  const guesses = notesOf(report, 'guess');
  return [
    `${countOf(ratings, 'rating')} by ${countOf(users, 'user')} of ${countOf(items, itemKind)}; ${formatPercent(sparsity, 2)} of the matrix is empty`,
    `${feedback} feedback from ${formatNumber(scale.min)} to ${formatNumber(scale.max)}, mean ${formatNumber(mean)}`,
    `${formatCount(report.skipped)} skipped, ${countOf(report.duplicates, 'repeat')} merged`,
    '',
    ...files,
    ...(report.files.length > MAX_FILES_SHOWN
      ? [`and ${countOf(report.files.length - MAX_FILES_SHOWN, 'more file')}`]
      : []),
    '',
    ...table(cells, cells[0].length - 1),
    ...candidateLines(candidatesOf(report)),
    ...(guesses.length > 0 ? ['', ...guesses] : []),
  ];
}
