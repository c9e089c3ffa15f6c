import { accessSync, closeSync, constants, fstatSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { blob } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { InputFile, Loaded } from '../../core/data/load.ts';
import type { Bytes } from '../../core/data/read/bytes/bytes.ts';
import { Refusal } from '../../core/data/read/refusals.ts';
import { type ReadReport, ROLES, ratingsFiles } from '../../core/data/read/report.ts';
import { InputError } from '../../core/errors.ts';
import type { DataSpec } from '../../core/experiment/data-spec.ts';
import type { ReadOptions } from '../../core/experiment/read-options.ts';
import type { Job } from '../../core/job.ts';
import { flagsOf, SEPARATOR_NAMES } from '../../wording/read-flags.ts';
import { describeSkipped, LAYOUT_NAMES } from '../../wording/read-report.ts';
import { loadInParallel } from '../../workers/api/load.ts';
import { cannot } from '../io/files.ts';
import { nodeThread } from '../threads/node-thread.ts';
import { parseNumber, wholeNumber } from './common.ts';

const listed =
  <T>(parse: (text: string) => T) =>
  (text: string): T[] =>
    text === 'none' ? [] : text.split(',').map((part) => parse(part.trim()));

function pair(text: string, example: string): [string, string] {
  const [, name, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError(`Write it like ${example}.`);
  return [name.trim(), value.trim()];
}

const parseColumn = (text: string): string | number => (/^\d+$/.test(text) ? wholeNumber(1, 1e9)(text) : text);

function parseColumns(text: string, earlier: ReadOptions['columns']): ReadOptions['columns'] {
  const columns = { ...earlier };
  for (const [name, column] of listed((part) => pair(part, 'user=1,item=movieId,value=3'))(text)) {
    const role = ROLES.find((known) => known === name);
    if (!role) throw new InvalidArgumentError(`The roles are ${ROLES.join(', ')}.`);
    columns[role] = column === 'none' ? null : parseColumn(column);
  }
  return columns;
}

function parseScale(text: string): ReadOptions['scale'] {
  const [min, max, ...more] = listed(parseNumber)(text);
  if (!(min < max) || more.length > 0) throw new InvalidArgumentError('Write it like 1,5, the lowest value first.');
  return { min, max };
}

const parseSeparator = (text: string): string =>
  [...SEPARATOR_NAMES].find(([, name]) => name === text)?.[0] ?? text.replace('\\t', '\t');

const parseWeight = (text: string): { event: string; weight: number } => {
  const [event, weight] = pair(text, 'view=1,transaction=5');
  return { event, weight: parseNumber(weight) };
};

export function addDataOptions(command: Command): Command {
  const choice = (flags: string, help: string, choices: string[]): Option => new Option(flags, help).choices(choices);
  return command
    .option('--items <file>', 'the catalogue: titles, genres and any other columns')
    .option(
      '--columns <roles>',
      'like user=A,item=B,value=C,time=D: by header, by number from 1, or none',
      parseColumns,
    )
    .addOption(choice('--feedback <kind>', 'ratings on a scale, or counts of use', ['explicit', 'implicit']))
    .option('--scale <min,max>', 'the rating scale; values outside it are skipped', parseScale)
    .option('--missing <values>', 'values that mean "not rated", like 0,99, or none', listed(parseNumber))
    .addOption(choice('--layout <layout>', 'how the ratings are laid out', Object.keys(LAYOUT_NAMES)))
    .option('--header', 'the first row names the columns')
    .option('--no-header', 'the first row is data')
    .option('--skip-lines <n>', 'lines above the table', wholeNumber(0, 1000))
    .option(
      '--separator <text>',
      'comma, semicolon, tab, spaces, gaps, bar or the characters themselves',
      parseSeparator,
    )
    .option('--encoding <name>', 'like utf-8, windows-1250 or shift_jis')
    .addOption(choice('--decimal <mark>', 'the decimal mark', ['point', 'comma']))
    .addOption(choice('--dates <order>', 'how to read 01/02/2024', ['day-first', 'month-first']))
    .option('--weights <list>', 'what each kind of event counts, like view=1,transaction=5', listed(parseWeight))
    .option('--ignore-columns <list>', 'the columns of a matrix that hold no ratings, or none', listed(parseColumn))
    .option('--sheet <name>', 'the sheet of a workbook that holds the ratings')
    .option('--binary [min]', 'set every value (of at least min) to 1 and leave out the rest', parseNumber)
    .option('--subsample <share>', 'keep that share of the users, like 0.1', parseNumber)
    .option('--subsample-seed <n>', 'which users those are (default: 0)', wholeNumber(-(2 ** 31), 2 ** 31 - 1))
    .option('--min-user-ratings <n>', 'leave out users with fewer ratings', wholeNumber(1, 1e9))
    .option('--min-item-ratings <n>', 'leave out items with fewer ratings', wholeNumber(1, 1e9));
}

/** Opened for each read, so that a folder of thousands of files holds none open. Small reads are far quicker in sync. */
function onDisk(path: string, { size, mtimeMs }: Stats): Bytes {
  const read = async (start: number, end: number): Promise<ArrayBuffer> => {
    const bytes = new Uint8Array(Math.max(0, Math.min(end, size) - start));
    let file: number | undefined;
    try {
      file = openSync(path, 'r');
      if (readSync(file, bytes, 0, bytes.length, start) < bytes.length || fstatSync(file).mtimeMs !== mtimeMs)
        throw new Error('it changed while it was being read');
      return bytes.buffer;
    } catch (error) {
      throw cannot('read', path, error);
    } finally {
      if (file !== undefined) closeSync(file);
    }
  };
  return { size, slice: (start, end) => ({ arrayBuffer: () => read(start, end) }) };
}

/** The reader goes through a file more than once, so a pipe is held whole. */
async function standardInput(): Promise<Blob> {
  if (process.stdin.isTTY)
    throw new InputError('Nothing is piped in. Give a file, or pipe one: cat ratings.csv | latent-lab inspect -');
  return blob(process.stdin) as Promise<Blob>;
}

/** A file, every file in a folder, or with `-` standard input. */
export async function openPath(path: string, name = basename(resolve(path))): Promise<InputFile[]> {
  if (path === '-') return [{ name: name === '-' ? 'standard input' : name, blob: await standardInput() }];
  try {
    accessSync(path, constants.R_OK);
    const stats = statSync(path);
    if (stats.isFile()) return [{ name, blob: onDisk(path, stats) }];
    if (!stats.isDirectory()) return [{ name, blob: new Blob([await readFile(path)]) }];
  } catch (error) {
    throw cannot('read', path, error);
  }
  const files: InputFile[] = [];
  for (const entry of await readdir(path, { withFileTypes: true })) {
    const inner = join(path, entry.name);
    const readable = entry.isDirectory() || entry.isFile() || (await stat(inner).catch(() => null))?.isFile();
    if (readable && !entry.name.startsWith('.')) files.push(...(await openPath(inner, `${name}/${entry.name}`)));
  }
  return files;
}

/** Beside the built command, or in a checkout. */
async function openSample(): Promise<InputFile[]> {
  const at = (folder: string): string => fileURLToPath(new URL(`${folder}/sample/movielens.zip`, import.meta.url));
  return openPath(at('../site')).catch(() => openPath(at('../../../public')));
}

/** `base` is the folder that the spec's paths start from. */
export async function loadFromDisk(
  spec: DataSpec,
  options: Job & { base?: string; threads?: number } = {},
): Promise<Loaded> {
  const { base, threads = availableParallelism(), ...job } = options;
  const { source } = spec;
  const place = (path: string): string => (base === undefined || path === '-' ? path : resolve(base, path));
  let files = source.kind === 'sample' ? await openSample() : [];
  if (source.kind === 'files') {
    for (const path of source.ratings) files = files.concat(await openPath(place(path), path.replace(/[/\\]+$/, '')));
    if (source.items !== undefined) files = files.concat(await openPath(place(source.items), source.items));
  }
  return loadInParallel(spec, files, { spawn: () => nodeThread('block'), count: threads }, job).catch(withFlags);
}

/** Ends a refusal with options that might get past it. */
function withFlags(error: unknown): never {
  if (!(error instanceof Refusal)) throw error;
  throw new InputError(
    `${error.message} If it does hold ratings, say how, with options like ${flagsOf({ read: error.options })}`,
  );
}

/** The report's notes of one level, each with the options for the other reading. */
export const notesOf = ({ notes }: ReadReport, level: 'guess' | 'warning'): string[] =>
  notes
    .filter((note) => note.level === level)
    .map(({ text, fix, candidates }) => {
      const others = candidates?.slice(1) ?? (fix ? [fix] : []);
      return [text, others.map(({ label, options }) => `${label}: ${flagsOf({ read: options })}`).join('; ')]
        .join(' ')
        .trim();
    });

export const warningsOf = (report: ReadReport): string[] => [
  ...notesOf(report, 'warning'),
  ...report.skippedByCause.map((group) => describeSkipped(group, ratingsFiles(report).length > 1)),
];
