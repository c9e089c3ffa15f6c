import { toCsv } from '../../core/files/csv.ts';
import { MEASURE_NAMES } from '../../core/metrics/registry.ts';
import { trialKey } from '../../core/search/trial.ts';
import { figureColumns, outcomeOf } from './columns.ts';
import { type Compared, type Row, roleOf, rowsOf, settingsText } from './rows.ts';
import { describeTable } from './sentences.ts';

/** Every test measure, unrounded. The other scores are those of the deciding measure. */
export function comparisonCsv(result: Compared): string {
  const { measure, bestBaseline } = result;
  const rows = rowsOf(result);
  const measures = MEASURE_NAMES.filter((name) => rows.some(({ test }) => test[name] !== null));
  const lengths = Object.keys(result.best.test.at ?? {});
  type Column = [header: string, cell: (row: Row) => string | number | null | undefined];
  const columns: Column[] = [
    ['model', ({ params, name }) => params?.model ?? name],
    ['role', roleOf],
    ['settings', ({ params }) => params && trialKey(params).slice(params.model.length + 1)],
    ['trials', ({ trials }) => trials],
    [`validation_${measure}`, ({ validation }) => validation?.[measure]],
    ...measures.flatMap((name): Column[] => {
      const ends = ['low', 'high'].map(
        (end, at): Column => [`${name}_${end}`, ({ test }) => test.intervals[name]?.[at]],
      );
      return [[name, ({ test }) => test[name]], ...(rows.some(({ test }) => test.intervals[name]) ? ends : [])];
    }),
    ...lengths.map((k): Column => [`${measure}@${k}`, ({ test }) => test.at?.[k]?.[measure]]),
    ['baseline', ({ againstBaseline }) => againstBaseline && bestBaseline],
    ['difference', ({ againstBaseline }) => againstBaseline?.difference],
    ['difference_low', ({ againstBaseline }) => againstBaseline?.interval?.[0]],
    ['difference_high', ({ againstBaseline }) => againstBaseline?.interval?.[1]],
    ['paired_test', (row) => outcomeOf(row, measure)],
    ['light_users', ({ byActivity }) => byActivity.light.score],
    ['heavy_users', ({ byActivity }) => byActivity.heavy.score],
    ['seconds', ({ seconds }) => seconds],
  ];
  return toCsv([columns.map(([header]) => header), ...rows.map((row) => columns.map(([, cell]) => cell(row)))]);
}

const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ');

const withNote = (text: string, note?: string): string => (note ? `${text} (${note})` : text);

/** A backslash frees any punctuation of its meaning. "://", "www." and "@" would start a link. */
const markdownText = (text: string): string =>
  oneLine(text).replace(/[\\`*_[\]<>|~&$]|:(?=\S)|(?<=www)\.|@(?!\d+\b(?!\.))/gi, '\\$&');

export function comparisonMarkdown(result: Compared): string {
  const rows = rowsOf(result);
  const columns = figureColumns(result, rows);
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  return [
    line(['Model', ...columns.map(({ header }) => markdownText(header)), 'Settings']),
    line([':--', ...columns.map(() => '--:'), ':--']),
    ...rows.map((row) =>
      line([
        withNote(row.isWinner ? `**${markdownText(row.name)}**` : markdownText(row.name), roleOf(row)),
        ...columns.map(({ text, note }) => withNote(text(row), note?.(row))),
        markdownText(settingsText(row.params)),
      ]),
    ),
    '',
    markdownText(`${result.verdict} ${describeTable(result)}`),
    '',
  ].join('\n');
}

const LATEX_SIGNS: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  // After a rule or a line break, these would be read as its arguments.
  '[': '{[}',
  '*': '{*}',
  '-': '-{}',
  '–': '--',
  '’': "'",
};

const latexText = (text: string): string =>
  oneLine(text).replace(/[\\~^<>|[*–’&%$#_{}]|-(?=-)/g, (sign) => LATEX_SIGNS[sign] ?? `\\${sign}`);

/** It needs no package. Each interval stands under its figure, so that the table fits a page's width. */
export function comparisonLatex(result: Compared): string {
  const rows = rowsOf(result);
  const columns = figureColumns(result, rows);
  const line = (cells: string[]): string => `    ${cells.join(' & ')} \\\\`;
  const figure = (text: string): string => latexText(text).replace(/-(?=\d)/g, '$$-$$');
  const small = (text: string): string => text && `{\\scriptsize ${text}}`;
  return [
    '\\begin{table}',
    '  \\centering\\footnotesize\\setlength{\\tabcolsep}{3pt}',
    `  \\caption{${latexText(`${result.verdict} ${describeTable(result)}`)}}`,
    `  \\begin{tabular}{l${'r'.repeat(columns.length)}}`,
    '    \\hline',
    line(['Model', ...columns.map(({ header }) => latexText(header))]),
    '    \\hline',
    ...rows.flatMap((row) => [
      line([
        row.isWinner ? `\\textbf{${latexText(row.name)}}` : latexText(row.name),
        ...columns.map(({ text }) => figure(text(row))),
      ]),
      line([small(roleOf(row)), ...columns.map(({ note }) => small(figure(note?.(row) ?? '')))]),
    ]),
    '    \\hline',
    '  \\end{tabular}',
    '\\end{table}',
    '',
  ].join('\n');
}
