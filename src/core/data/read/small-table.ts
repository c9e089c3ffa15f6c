import { InputError } from '../../errors.ts';
import type { Job } from '../../job.ts';
import { baseName, type InputFile, openSources } from './bytes/source.ts';
import { cleanId, isBlank } from './cells/cells.ts';
import { columnsNamed } from './cells/headers.ts';
import { frameOf } from './layouts/frame.ts';
import type { RowVisitor } from './tables/delimited.ts';
import { openTables } from './tables/open-tables.ts';
import type { Row, Table } from './tables/table.ts';

export interface SmallTable {
  /** Null where there is no header. */
  names: string[] | null;
  /** In the file's order, trimmed, less blank rows and whatever stands above the header. */
  rows: Row[];
  /** The header and the lines above it, which in a typed list may be rows after all. */
  above: Row[];
}

/** Of an archive it takes the ratings, or else the first file. */
async function openTable(file: InputFile): Promise<{ table: Table; names: string[] | null; firstLine: number }> {
  const sources = await openSources([file]);
  // An export that was zipped again lies in a folder, and may have other ratings in folders below that.
  const depthOf = ({ name }: { name: string }): number => name.split(/[/\\]/).length;
  const [source = sources[0]] = sources
    .filter(({ name }) => /^ratings\.\w+$/i.test(baseName(name)))
    .sort((a, b) => depthOf(a) - depthOf(b));
  const [table] = source ? await openTables(source, {}) : [];
  if (!table) throw new InputError(`${file.name} is empty. Save or download it again.`);
  const { header, names, firstLine } = await frameOf(table, {});
  return { table, names: header ? names : null, firstLine };
}

export const headerOf = async (file: InputFile): Promise<string[] | null> => (await openTable(file)).names;

const isContent = (cells: string[]): boolean => !isBlank(cells) && !/^#\s/.test(cells[0]);

/** Any table that the lab can read, whole. */
export async function readTable(file: InputFile): Promise<SmallTable> {
  const { table, names, firstLine } = await openTable(file);
  const rows: Row[] = [];
  const above: Row[] = [];
  await table.scan((cells, line) => {
    if (isContent(cells)) (line >= firstLine ? rows : above).push({ cells: cells.map(cleanId), line });
  }, {});
  return { names, rows, above };
}

export interface PairRow {
  user: string;
  item: string;
  /** The cell of the column that was asked for; empty where there is none. */
  third: string;
  line: number;
}

const PAIRS_A_BLOCK = 4096;

/**
 * Passes on the rows of a file of user and item, in their own order and with their repeats, a block at a time. A text
 * file is read no faster than `take` settles. `third` picks a further column from the header's names, if there is one.
 */
export async function scanPairs(
  file: InputFile,
  take: (rows: PairRow[]) => unknown,
  { third, ...job }: Job & { third?: (names: string[] | null, width: number) => number } = {},
): Promise<void> {
  const { table, names, firstLine } = await openTable(file);
  const [namedItem] = columnsNamed(names ?? [], 'item');
  const [user = namedItem === 0 ? 1 : 0] = columnsNamed(names ?? [], 'user');
  const item = namedItem ?? (user === 0 ? 1 : 0);
  const other = third?.(names, (names ?? (await table.head()).at(-1)?.cells ?? []).length) ?? -1;
  let [block, count]: [PairRow[], number] = [[], 0];
  let taken: unknown;
  const visit: RowVisitor = (cells, line) => {
    if (line < firstLine || !isContent(cells)) return;
    const row = {
      user: cleanId(cells[user] ?? ''),
      item: cleanId(cells[item] ?? ''),
      third: cells[other]?.trim() ?? '',
      line,
    };
    if (!row.user || !row.item) {
      throw new InputError(
        `Line ${line} of ${file.name} has no ${row.user ? 'item' : 'user'}. Put a user and an item on each line.`,
      );
    }
    count++;
    if (block.push(row) < PAIRS_A_BLOCK) return;
    taken = take(block);
    block = [];
  };
  await table.scan(visit, job, { firstLine: 0, blocksAtOnce: 1, read: () => Promise.resolve(taken).then(() => null) });
  if (count === 0) throw new InputError(`${file.name} has no pairs in it. Put a user and an item on each line.`);
  await taken;
  if (block.length > 0) await take(block);
}

/** A list of item ids: the column that is headed as the item, or else the first. A header that is no id is passed over. */
export async function readIds(file: InputFile, isKnown: (id: string) => boolean): Promise<string[]> {
  // A list of what is out of stock is often empty.
  if (
    file.blob.size < 4 &&
    new TextDecoder().decode(await file.blob.slice(0, file.blob.size).arrayBuffer()).trim() === ''
  )
    return [];
  const { names, rows, above } = await readTable(file);
  const [column = 0] = columnsNamed(names ?? [], 'item');
  const idsOf = (some: Row[]): string[] => some.map(({ cells }) => cells[column] ?? '').filter(Boolean);
  const [first, ...others] = idsOf(rows);
  const isHeader = first !== undefined && !isKnown(first) && columnsNamed([first], 'item').length > 0;
  return [...idsOf(above).filter(isKnown), ...(first === undefined || isHeader ? [] : [first]), ...others];
}
