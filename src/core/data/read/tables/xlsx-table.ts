import readWorkbook from 'read-excel-file/universal';
import { InputError } from '../../../errors.ts';
import { formatBytes } from '../../../format.ts';
import { randomAccess, type Source } from '../bytes/source.ts';
import { listZip } from '../bytes/zip.ts';
import { cellOf } from '../cells/cells.ts';
import { LIMITS } from '../limits.ts';
import { notATable } from '../refusals.ts';
import { formOf, parsing, type Table, tableOfRows } from './table.ts';

/** One table for each sheet. */
export async function openWorkbook(source: Source): Promise<Table[]> {
  const { name } = source;
  const bytes = await randomAccess(source);
  const entries = await listZip(bytes, name);
  if (!entries.some((entry) => entry.name === 'xl/workbook.xml')) {
    throw notATable(name, 'a document or an archive, but not an .xlsx workbook');
  }
  if (entries.reduce((sum, { size }) => sum + size, 0) > LIMITS.wholeBytes) {
    throw new InputError(`${name} unpacks to more than ${formatBytes(LIMITS.wholeBytes)}. Save the sheet as CSV.`);
  }
  const sheets = await parsing(name, 'a workbook', async () =>
    readWorkbook(await bytes.slice(0, bytes.size).arrayBuffer()),
  );
  return sheets.map(({ sheet, data }) =>
    tableOfRows(
      name,
      { ...formOf(source, 'xlsx'), sheet },
      data.map((row) => row.map(cellOf)),
    ),
  );
}
