import { formatCount } from '../../../format.ts';
import { checkpoint, type Job } from '../../../job.ts';
import type { Chunks } from '../bytes/bytes.ts';
import type { Source } from '../bytes/source.ts';
import { decodeNoting, lineBlocks, narrowed } from '../bytes/text.ts';
import { LIMITS, tooLarge } from '../limits.ts';
import type { TableForm } from '../report.ts';
import { RowParser, type RowVisitor } from './delimited.ts';
import { findSeparator } from './separator.ts';
import { formOf, headCollector, type Row, readingLabel, type Shortcut, type Table } from './table.ts';

const FEWEST_HEAD_ROWS = 30;
const MAX_HEAD_BLOCKS = 5;
/** Enough for a header and a few rows. */
const GLANCE_BYTES = 1 << 8;

async function* chunksOfOne(bytes: Uint8Array): Chunks {
  yield bytes;
}

/** Given the file's first bytes as `glance`, the size and the head come from their first few lines alone. */
export async function openTextTable(
  source: Source,
  encoding: string | null,
  stated?: string,
  glance?: Uint8Array,
): Promise<Table> {
  const { name } = source;
  const blocksOf = (chunks: Chunks, firstBytes?: number): Chunks =>
    lineBlocks(narrowed(chunks, encoding), name, firstBytes);
  const opening = (): Chunks => (glance ? blocksOf(chunksOfOne(glance), GLANCE_BYTES) : blocksOf(source.chunks()));
  const form: TableForm = { ...formOf(source, 'text'), encoding: encoding ?? 'utf-8' };
  const decode = (block: Uint8Array): string => {
    const text = decodeNoting(form, block, encoding);
    // DOS ends a file with Ctrl-Z.
    return text.endsWith('\x1a') ? text.slice(0, -1) : text;
  };

  let first = '';
  for await (const block of opening()) {
    first = decode(block);
    break;
  }
  const separator = stated ?? findSeparator(first);
  form.separator = separator;
  form.lineEnd = (/\r\n|\r|\n/.exec(first)?.[0] as TableForm['lineEnd']) ?? '\n';
  form.quoted = first.includes('"');
  const bytesPerLine = (first.length * (encoding?.startsWith('utf-16') ? 2 : 1)) / first.split(form.lineEnd).length;
  first = '';

  async function head(): Promise<Row[]> {
    const { rows, visit } = headCollector(name);
    const parser = new RowParser(separator, visit);
    let count = 0;
    for await (const block of opening()) {
      parser.push(decode(block));
      if (glance || rows.length >= FEWEST_HEAD_ROWS || ++count === MAX_HEAD_BLOCKS) break;
    }
    parser.end();
    return rows;
  }

  async function scan(visit: RowVisitor, job: Job, shortcut?: Shortcut): Promise<void> {
    const parser = new RowParser(separator, visit);
    const waiting: { block: Uint8Array; plain?: ReturnType<Shortcut['read']> }[] = [];
    let done = 0;
    const finishOldest = async (): Promise<void> => {
      const [{ block, plain }] = waiting.splice(0, 1);
      const rows = await plain;
      if (rows && !parser.inQuotes) parser.line += rows.commit(parser.line);
      else parser.push(decode(block));
      if (parser.line > 2 * LIMITS.rows) throw tooLarge(`${name} has more than ${formatCount(LIMITS.rows)} rows`);
      done += block.length;
      await checkpoint(job, { label: readingLabel(name), fraction: Math.min(1, done / source.size) });
    };
    for await (const block of blocksOf(source.chunks(), GLANCE_BYTES)) {
      const plain = done > 0 && parser.line >= (shortcut?.firstLine ?? 0) ? shortcut?.read(block) : undefined;
      plain?.catch(() => {});
      waiting.push({ block, plain });
      if (!plain || waiting.length >= (shortcut?.blocksAtOnce ?? 1)) await finishOldest();
    }
    while (waiting.length > 0) await finishOldest();
    parser.end();
  }

  return { name, form, size: Math.ceil(source.size / Math.max(1, bytesPerLine)), head, scan };
}
