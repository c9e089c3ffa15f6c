import Papa from 'papaparse';
import { GAP } from './separator.ts';

/** `line` counts from 1, and is where the row starts. */
export type RowVisitor = (cells: string[], line: number) => void;

/** A quote that stays open for longer than this is taken to be a stray one. */
const MAX_QUOTED_LINES = 200;

const countLines = (text: string): number => text.split('\n').length - 1;

/** As `split`, which takes twice as long on short lines. */
export function cutLine(line: string, delimiter: string): string[] {
  const cells: string[] = [];
  let from = 0;
  for (let to = line.indexOf(delimiter); to >= 0; to = line.indexOf(delimiter, from)) {
    cells.push(line.slice(from, to));
    from = to + delimiter.length;
  }
  cells.push(line.slice(from));
  return cells;
}

/** Turns blocks of whole lines into rows, with PapaParse. A stray quote spoils only its own line. */
export class RowParser {
  /** The line on which the next row starts. */
  line = 1;
  #open = '';
  #delimiter: string;
  #spaces: boolean;
  #gaps: boolean;
  #visit: RowVisitor;

  constructor(separator: string, visit: RowVisitor) {
    this.#spaces = separator === ' ';
    this.#gaps = separator === '  ';
    this.#delimiter = this.#gaps ? '\t' : separator;
    this.#visit = visit;
  }

  get inQuotes(): boolean {
    return this.#open !== '';
  }

  push(block: string): void {
    let text = this.#open + (block.includes('\r') ? block.replace(/\r\n?/g, '\n') : block);
    this.#open = '';
    if (text.endsWith('\n')) text = text.slice(0, -1);
    if (this.#spaces) text = text.replace(/("[^"\n]*")|[ \t]+/g, (_, quoted) => quoted ?? ' ').replace(/^ | $/gm, '');
    if (this.#gaps) text = text.replace(GAP, '\t').replace(/^[ \t]/gm, '');
    const lines = text.split('\n');
    // Where quotes are rare, cutting the other lines here is quicker than PapaParse.
    const rows = lines[lines.length >> 1].includes('"') && this.#tidyRows(text, lines.length);
    if (rows) for (const cells of rows) this.#visit(cells, this.line++);
    else this.#parseLines(lines, false);
  }

  /** The whole block at once, if every quote closes on its own line and none is padded. */
  #tidyRows(text: string, lines: number): string[][] | null {
    if (text.includes(`${this.#delimiter} "`) || /^ +"| {2}"|" +$/m.test(text)) return null;
    const { data, errors } = this.#parse(text);
    return errors.length === 0 && data.length === lines ? data : null;
  }

  end(): void {
    if (this.inQuotes) this.#parseLines(this.#open.slice(0, -1).split('\n'), true);
    this.#open = '';
  }

  #parse(text: string): Papa.ParseResult<string[]> {
    return new Papa.Parser({ delimiter: this.#delimiter, newline: '\n' }).parse(text, 0, false);
  }

  #parseLines(lines: string[], last: boolean): void {
    for (let at = 0; at < lines.length; ) {
      if (!lines[at].includes('"')) {
        this.#visit(cutLine(lines[at++], this.#delimiter), this.line++);
        continue;
      }
      const row = this.#quotedRow(lines, at, last);
      if (!row) {
        this.#open = `${lines.slice(at).join('\n')}\n`;
        return;
      }
      const span = 1 + row.reduce((sum, cell) => sum + (cell.includes('\n') ? countLines(cell) : 0), 0);
      this.#visit(row, this.line);
      this.line += span;
      at += span;
    }
  }

  /** The row that starts on that line, or null if its quote may close in the next block. */
  #quotedRow(lines: string[], start: number, last: boolean): string[] | null {
    let text = '';
    for (let at = start; at < start + MAX_QUOTED_LINES; at++) {
      if (at === lines.length) {
        if (last) break;
        return null;
      }
      text += at === start ? this.#unpadded(lines[at]) : `\n${lines[at]}`;
      if (!lines[at].includes('"')) continue;
      const { data, errors } = this.#parse(text);
      if (errors.length === 0) return data[0];
      if (errors.some(({ code }) => code === 'InvalidQuotes')) break;
    }
    return this.#looseRow(lines[start]);
  }

  /** People type `a, "b, c"`, in which PapaParse would not see the quotes. */
  #unpadded(line: string): string {
    if (this.#spaces || !/ "|" +$/.test(line)) return line;
    return line.replace(/ *("(?:[^"]|"")*") */g, (whole, quoted: string, at: number) =>
      at === 0 || line.endsWith(this.#delimiter, at) ? quoted : whole,
    );
  }

  /** Splits at every separator. Quotes go only from cells that they enclose, and `\"` stands for a quote. */
  #looseRow(line: string): string[] {
    const escaped = line.includes('\\"') && this.#parse(line.replaceAll('\\"', '""'));
    if (escaped && escaped.errors.length === 0) return escaped.data[0];
    return line.split(this.#delimiter).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
  }
}
