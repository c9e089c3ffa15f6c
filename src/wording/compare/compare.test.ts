import { execFileSync } from 'node:child_process';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import type { DatasetSummary } from '../../core/data/summary.ts';
import type { DataSpec } from '../../core/experiment/data-spec.ts';
import { NO_SCORES, type Scores } from '../../core/metrics/scores.ts';
import type { ModelName } from '../../core/models/registry.ts';
import { resolveSettings } from '../../core/models/settings.ts';
import { planComparison } from '../../core/run/compare/plan.ts';
import type { ComparedModel } from '../../core/run/compare/result.ts';
import { compareCommand } from './command.ts';
import { comparisonReport } from './report.ts';
import type { Compared } from './rows.ts';
import { comparisonCsv, comparisonLatex, comparisonMarkdown } from './table.ts';

const TEXT = `=<img src=x> "it's" |a_b| 5% & $(id) \\input{x}\n[y](z)`;

const data: DatasetSummary = {
  ratings: 1000,
  users: 100,
  items: 50,
  feedback: 'implicit',
  scale: { min: 1, max: 9 },
  mean: 2,
  sparsity: 0.8,
  hasTimes: false,
  hasTitles: true,
  hasGenres: false,
  itemKind: 'product',
};

const scores = (ndcg: number): Scores => ({
  ...NO_SCORES,
  ndcg,
  coverage: ndcg / 2,
  intervals: { ndcg: [ndcg - 0.01, ndcg + 0.01] },
});

const tested = (ndcg: number) => ({
  test: scores(ndcg),
  byActivity: { light: { score: ndcg, interval: null }, heavy: { score: ndcg, interval: null } },
  lists: [[{ id: '1', title: TEXT, hit: true }]],
});

const row = (model: ModelName, ndcg: number, againstBaseline: ComparedModel['againstBaseline']): ComparedModel => ({
  ...tested(ndcg),
  model,
  againstBaseline,
  baseline: !againstBaseline,
  params: resolveSettings({ model }),
  validation: scores(ndcg),
  trials: 1,
  seconds: 1,
  notes: [],
});

const best = row('ease', 0.3, { difference: 0.1, interval: [0.08, 0.12], differs: true, improvement: 0.5 });
const result: Compared = {
  measure: 'ndcg',
  plan: planComparison(data, { split: { kind: 'file', test: TEXT }, models: ['ease'], evaluation: { seen: 'allow' } }),
  data,
  models: [best, row('popular', 0.2, null)],
  best,
  bestBaseline: 'popular',
  leftOut: [{ model: 'mix', cause: TEXT }],
  verdict: 'EASE wins.',
  seconds: { tune: 1, test: 1 },
  counts: { train: 850, validation: 150, test: 200 },
  dates: null,
  activity: { lightUpTo: 8, light: 50, heavy: 50 },
  people: [{ id: TEXT, ratings: 3, history: [{ id: '2', title: TEXT }] }],
  warnings: [],
  baselineEstimate: { value: 0.2, influence: [0.001, -0.001], groups: 2 },
  files: [
    {
      ...tested(0.1),
      name: TEXT,
      kind: 'lists',
      estimate: { value: 0.1, influence: [0.002, -0.002], groups: 2 },
      problems: [{ cause: 'unknownItem', count: 1, example: TEXT }],
    },
  ],
};
const spec: DataSpec = { source: { kind: 'files', ratings: ['-a b.csv'], items: TEXT }, prepare: { binary: {} } };

test('the report holds no markup of the user’s, loads nothing, and speaks of no films to a shop', () => {
  const report = comparisonReport(result, { name: TEXT, data: spec, madeAt: 0 });
  expect(report).not.toMatch(/<img|<script|<link|url\(|NaN|undefined|film|stars/i);
  expect(report).toContain('Which recommender for =&#60;img src=x&#62; &#34;it&#39;s&#34;');
  expect(report.match(/<svg/g)).toHaveLength(3);
  expect(report).toContain('<td>50.0% better<small>+0.0800 to +0.1200</small></td>');
});

test.skipIf(process.platform === 'win32')('a shell reads the command back word for word', () => {
  const words = execFileSync('sh', ['-c', `printf '%s\\0' ${compareCommand(result, spec)}`], { encoding: 'utf8' });
  expect(words.split('\0').slice(0, -1)).toEqual([
    ...['latent-lab', 'compare', './-a b.csv', '--items', TEXT, '--binary', '--test', TEXT],
    ...['--measure', 'ndcg', '--seen', 'allow', '--model', 'ease', '--seed', '0'],
  ]);
});

test('a file’s row has its own paired test, and its name stays text in every table', () => {
  const [winner, , file] = Papa.parse<Record<string, string>>(comparisonCsv(result), { header: true }).data;
  expect(winner).toMatchObject({ model: 'ease', role: 'winner', ndcg: '0.3', paired_test: 'better' });
  expect(file).toMatchObject({ model: `'${TEXT}`, difference: '-0.1', paired_test: 'worse' });
  // The differences pull by ±0.001, so the error is √(2 · 2 · 0.001²) = 0.002, and t at one degree is 12.706.
  expect(Number(file.difference_high)).toBeCloseTo(-0.1 + 0.002 * 12.706, 6);
  expect(comparisonMarkdown(result)).toContain(
    String.raw`| =\<img src=x\> "it's" \|a\_b\| 5% \& \$(id) \\input{x} \[y\](z) (file) | 0.1000 (0.0900 to 0.1100) | 50.0% worse`,
  );
  expect(comparisonLatex(result)).toContain(
    String.raw`=\textless{}img src=x\textgreater{} "it's" \textbar{}a\_b\textbar{} 5\% \& \$(id) \textbackslash{}input\{x\} {[}y](z) & 0.1000 & 50.0\% worse`,
  );
});
