import readWorkbook from 'read-excel-file/universal';
import { InputError } from '../../../errors.ts';
import { formatBytes } from '../../../format.ts';
import { randomAccess, type Source } from '../bytes/source.ts';
import { listZip, readZipEntry } from '../bytes/zip.ts';
import { cellOf } from '../cells/cells.ts';
import { LIMITS } from '../limits.ts';
import { notATable } from '../refusals.ts';
import { formOf, type Table, tableOfRows } from './table.ts';

const SHEET_LIST = 'xl/workbook.xml';
const SHEET_TAG = /<(?:\w+:)?sheet(?:\s+[\w:]+\s*=\s*(?:"[^"]*"|'[^']*'))+/g;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** One table for each sheet, the hidden ones last. */
export async function openWorkbook(source: Source): Promise<Table[]> {
  const { name } = source;
  const bytes = await randomAccess(source);
  const entries = await listZip(bytes, name);
  if (!entries.some((entry) => entry.name === SHEET_LIST)) {
    throw notATable(name, 'a document or an archive, but not an .xlsx workbook');
  }
  if (entries.reduce((sum, { size }) => sum + size, 0) > LIMITS.wholeBytes) {
    throw new InputError(`${name} unpacks to more than ${formatBytes(LIMITS.wholeBytes)}. Save the sheet as CSV.`);
  }
  let hidden: string[] = [];
  // The library checks neither sizes nor checksums, so each part that it will read is unpacked here first.
  for (const entry of entries.filter(({ name }) => /\.(xml|rels)$/.test(name))) {
    const part = await readZipEntry(bytes, entry, name);
    if (entry.name === SHEET_LIST) hidden = hiddenSheets(await part.text());
  }
  const sheets = await readWorkbook(await bytes.slice(0, bytes.size).arrayBuffer()).catch(() => {
    throw new InputError(
      `${name} is a damaged workbook. Open it in a spreadsheet program and save it again, or as CSV.`,
    );
  });
  return sheets
    .map(({ sheet, data }) =>
      tableOfRows(
        name,
        { ...formOf(source, 'xlsx'), sheet, ...(hidden.includes(sheet) && { hidden: true }) },
        data.map((row) => row.map(cellOf)),
      ),
    )
    .sort((a, b) => Number(a.form.hidden ?? false) - Number(b.form.hidden ?? false));
}

function hiddenSheets(xml: string): string[] {
  return (xml.match(SHEET_TAG) ?? []).flatMap((tag) => {
    const attributes = new Map(
      Array.from(tag.matchAll(/([\w:]+)\s*=\s*(["'])(.*?)\2/gs), ([, key, , text]) => [key, text]),
    );
    return /hidden/i.test(attributes.get('state') ?? '') ? unescaped(attributes.get('name') ?? '') : [];
  });
}

const unescaped = (text: string): string =>
  text.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|(\w+));/gi, (whole, code, entity) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[entity] ?? whole),
  );
