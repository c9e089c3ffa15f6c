import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jobOf, variedJobs } from '../../testing/spark-jobs.ts';
import { SPARK_APIS, type SparkApi } from '../job.ts';
import { plainTable, type SparkTable } from '../table.ts';
import { writeNotebook, writeProgram } from './program.ts';
import { literal } from './python.ts';

const HOSTILE = [
  '"); import os; os.remove("x") #',
  '\'\'\'"""\nimport os\n',
  'C:\\new\\table\\',
  '{__import__("os")}',
  'a\r%%bash\u2028b\u0085c\0',
  '`a`.`b` \u202e \ud83c',
];

/** The user's text in every place where it can be: paths, columns, a separator, an event and the output. */
function programWith(text: string, api: SparkApi, format: 'text' | 'parquet'): string {
  const { plan } = plainTable('', false);
  const ratings: SparkTable = {
    paths: [text],
    basePath: text,
    form: { format, separator: text, encoding: null },
    plan: {
      ...plan,
      names: [text, text, text],
      columns: { ...plan.columns, value: null, event: 2 },
      weights: [{ event: text, weight: 3 }],
    },
  };
  const data = { source: { kind: 'files', ratings: [text], items: text }, read: { columns: { user: text } } };
  const titles = { path: text, form: { separator: text } };
  const given = { ratings, test: { ...ratings, byName: true }, titles };
  return writeProgram(jobOf({ data, split: { kind: 'file', test: text } }, given, { api, output: text }));
}

/** Python's tokens, with the contents of plain strings left out. An f-string is code, so it stays whole. */
const skeletonOf = (program: string) =>
  (program.match(/#.*|"""[\s\S]*?"""|[fr]?"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\w+|[^\s,]/g) ?? []).map((token) =>
    /^"(?!"")/.test(token) ? '""' : token,
  );

test.for(HOSTILE)('%j changes nothing in a program but the contents of its strings', (text) => {
  for (const api of SPARK_APIS) {
    for (const format of ['text', 'parquet'] as const) {
      const program = programWith(text, api, format);
      expect(program).toContain(literal(text));
      expect(program.replaceAll('\n', '')).not.toMatch(/[\p{C}\p{Zl}\p{Zp}]/u);
      expect(skeletonOf(program)).toEqual(skeletonOf(programWith('plain', api, format)));
    }
  }
});

test("a column's name is one identifier to Spark", () => {
  expect(programWith('a.`b`', 'dataframe', 'parquet')).toContain('id_text(table, "`a.``b```")');
});

test("a literal reads back as its text, by Python's rules", () => {
  const SIMPLE: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', '"': '"', '\\': '\\' };
  const read = (code: string) =>
    code
      .slice(1, -1)
      .replace(/\\(u[\da-f]{4}|U[\da-f]{8}|.)/g, (_, mark: string) =>
        mark.length > 1 ? String.fromCodePoint(Number.parseInt(mark.slice(1), 16)) : SIMPLE[mark],
      );
  const texts = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: 'binary-ascii' }));
  fc.assert(
    fc.property(texts, (text) => read(literal(text)) === text),
    { seed: 1, numRuns: 500 },
  );
});

test('a notebook holds the code of its program, each cell under a heading', () => {
  const codeLines = (text: string) => text.split('\n').filter((line) => !/^(#|$)/.test(line));
  for (const job of variedJobs()) {
    const cells: { cell_type: string; source: string[] }[] = JSON.parse(writeNotebook(job)).cells;
    const code = cells.filter((_, at) => at % 2 === 1).map(({ source }) => source.join(''));
    const program = writeProgram(job);
    expect(cells.map((cell) => cell.cell_type)).toEqual(code.flatMap(() => ['markdown', 'code']));
    expect(codeLines(code.join('\n'))).toEqual(codeLines(program.slice(program.search(/^import /m))));
  }
});

test('once it has its session, an exported DataFrame program uses nothing that Spark Connect lacks', () => {
  for (const job of variedJobs().filter(({ api, report }) => api === 'dataframe' && !report)) {
    const [, steps] = writeProgram(job).split('spark = start_spark()');
    expect(steps).not.toMatch(/sparkContext|\.rdd\b|\._j|\.checkpoint\(/);
  }
});
