import { InputError } from '../../errors.ts';
import { baseName, type InputFile, openSources } from './bytes/source.ts';
import { cleanId, isBlank } from './cells/cells.ts';
import { columnsNamed } from './cells/headers.ts';
import { frameOf } from './layouts/frame.ts';
import { openTables } from './tables/open-tables.ts';
import type { Row } from './tables/table.ts';

export interface SmallTable {
  /** Null where there is no header. */
  names: string[] | null;
  /** In the file's order, trimmed, less blank rows and whatever stands above the header. */
  rows: Row[];
  /** The header and the lines above it, which in a typed list may be rows after all. */
  above: Row[];
}

/** Any table that the lab can read, whole. Of an archive it takes the ratings, or else the first file. */
export async function readTable(file: InputFile): Promise<SmallTable> {
  const sources = await openSources([file]);
  // An export that was zipped again lies in a folder, and may have other ratings in folders below that.
  const depthOf = ({ name }: { name: string }): number => name.split(/[/\\]/).length;
  const [source = sources[0]] = sources
    .filter(({ name }) => /^ratings\.\w+$/i.test(baseName(name)))
    .sort((a, b) => depthOf(a) - depthOf(b));
  const [table] = source ? await openTables(source, {}) : [];
  if (!table) throw new InputError(`${file.name} is empty. Save or download it again.`);
  const { header, names, firstLine } = await frameOf(table, {});
  const rows: Row[] = [];
  const above: Row[] = [];
  await table.scan((cells, line) => {
    if (isBlank(cells) || /^#\s/.test(cells[0])) return;
    (line >= firstLine ? rows : above).push({ cells: cells.map(cleanId), line });
  }, {});
  return { names: header ? names : null, rows, above };
}

/** A file of user and item, in its own order and with its repeats. */
export async function readPairs(file: InputFile): Promise<{ user: string; item: string }[]> {
  const { names, rows } = await readTable(file);
  const [namedItem] = columnsNamed(names ?? [], 'item');
  const [user = namedItem === 0 ? 1 : 0] = columnsNamed(names ?? [], 'user');
  const item = namedItem ?? (user === 0 ? 1 : 0);
  if (rows.length === 0) throw new InputError(`${file.name} has no pairs in it. Put a user and an item on each line.`);
  return rows.map(({ cells, line }) => {
    if (cells[user] && cells[item]) return { user: cells[user], item: cells[item] };
    throw new InputError(
      `Line ${line} of ${file.name} has no ${cells[user] ? 'item' : 'user'}. Put a user and an item on each line.`,
    );
  });
}
