import { InputError } from '../../../errors.ts';
import type { ReadOptions } from '../../../experiment/read-options.ts';
import { firstBytes, type Source, startsWith } from '../bytes/source.ts';
import { knownEncoding, markedEncoding } from '../bytes/text.ts';
import { notATable } from '../refusals.ts';
import { BEFORE_JSON, type Table } from './table.ts';
import { openTextTable } from './text-table.ts';

const OTHER_KINDS: [magic: string, what: string][] = [
  ['\x89PNG', 'a picture'],
  ['\xff\xd8\xff', 'a picture'],
  ['GIF8', 'a picture'],
  ['RIFF', 'a picture or a recording'],
  ['%PDF', 'a PDF document'],
  ['\xd0\xcf\x11\xe0', 'an old Excel workbook (.xls), or one with a password'],
  ['\x93NUMPY', 'a NumPy array'],
  ['ARROW1', 'an Arrow or Feather file'],
  ['\x80\x04\x95', 'a Python pickle'],
  ['SQLite format', 'a database'],
  ['BZh9', 'packed with bzip2'],
  ['\xfd7zXZ', 'packed with xz'],
  ['7z\xbc\xaf', 'packed with 7-Zip'],
  ['Rar!', 'packed with RAR'],
  ['\x28\xb5\x2f\xfd', 'packed with Zstandard'],
  ['\xff\xfe\x00\x00', 'text in UTF-32'],
  ['LATENTLB', 'one of the lab’s own saved files'],
];

/** Lines of Python, R, JavaScript, SQL or a shell script. */
const CODE_LINE =
  /^(#!\/.*|import [\w.]+( as \w+)?|import .+ from ['"].*|from [\w.]+ import .+|\s*(def|class|function) \w+ ?[(:].*|library\(\w+\)|(const |let |var )?[a-z_][\w.]* (=|<-) [\w.]+\(.*|\s*print\(.*|(CREATE TABLE|INSERT INTO) .+)\r?$/gm;

/** The tables in a file, told by its contents and not by its name. Only a workbook has several. `glance` is for text. */
export async function openTables(source: Source, options: ReadOptions, glance = false): Promise<Table[]> {
  const head = (await firstBytes(source, 4096)).subarray(0, 4096);
  if (head.length === 0) throw new InputError(`${source.name} is empty. Save or download it again.`);
  if (startsWith(head, 'PK\x03\x04')) return (await import('./xlsx-table.ts')).openWorkbook(source);
  if (startsWith(head, 'PAR1')) return [await (await import('./parquet-table.ts')).openParquet(source)];
  const other = OTHER_KINDS.find(([magic]) => startsWith(head, magic));
  if (other) throw notATable(source.name, other[1]);
  if (startsWith(head.subarray(257), 'ustar')) throw notATable(source.name, 'a tar archive, so unpack it first');

  const encoding = options.encoding ? knownEncoding(options.encoding) : markedEncoding(head);
  const text = new TextDecoder(encoding ?? 'utf-8').decode(head);
  const controls = text.match(/[^\t-\r\cZ-\uffff]/g)?.length ?? 0;
  if (controls > text.length / 50 && !options.separator) throw notATable(source.name, 'not text');
  if (/^\s*<(!doctype|html|\?xml|svg)/i.test(text)) throw notATable(source.name, 'a web page or XML');
  if ((text.match(CODE_LINE) ?? []).length >= 2 && !options.separator)
    throw notATable(source.name, 'a program, not data');
  if (/^\s*\[?(\{\s*u?'|(\([^()\n]*,[^()\n]*\),?\s*){2})/.test(text))
    throw notATable(source.name, 'Python’s printed values');
  if (/^\s*(\{\s*["}]|\[\s*[[{\]]|\[.*\]\s*\n\s*\[)/.test(text.replace(BEFORE_JSON, ''))) {
    return [await (await import('./json-table.ts')).openJson(source, encoding)];
  }
  return [await openTextTable(source, encoding, options.separator, glance ? head.slice(0, 1024) : undefined)];
}
