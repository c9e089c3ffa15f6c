import { formatCount, formatNumber, formatScore, formatSeconds } from '../../core/format.ts';
import { type ReadFacts, runReport, sweepReport } from '../../core/library/reports.ts';
import { againstBaselines } from '../../core/metrics/baselines.ts';
import { describeImprovement, measureLabel } from '../../core/metrics/measure.ts';
import type { MeasureName } from '../../core/metrics/registry.ts';
import { MEASURE_NAMES, needsLists } from '../../core/metrics/registry.ts';
import type { Scores } from '../../core/metrics/scores.ts';
import { optionName } from '../../core/models/parameters.ts';
import { MODELS } from '../../core/models/settings.ts';
import type { RunResult } from '../../core/run/run.ts';
import type { SweepResult } from '../../core/run/sweep-result.ts';
import { varyingIn } from '../../core/search/findings.ts';
import { type Trial, trialKey } from '../../core/search/trial.ts';
import { statusOf } from '../../core/search/trials-csv.ts';
import { describeDates, describeHits, describeRounds } from '../../wording/evaluation.ts';
import { print, printJson, table, warn } from './output.ts';

export interface ReportOptions {
  json?: boolean;
  /** The length of the lists. */
  k: number;
  read: ReadFacts;
}

type Outcome = Pick<RunResult, 'measure' | 'validation' | 'test' | 'baselines'>;
const PARTS = ['validation', 'test'] as const;

export async function printRun(result: RunResult, { json, k, read }: ReportOptions): Promise<void> {
  const report = runReport(result, read);
  const { seconds } = report;
  warn(...report.warnings);
  if (json) return printJson(report);
  await print(
    `Model: ${trialKey(result.params)}`,
    `${describeCounts(result.counts)}. Read in ${formatSeconds(seconds.read)}, fitted in ${formatSeconds(seconds.fit)}.`,
    ...describeDates(result),
    ...outcomeLines(result, k),
  );
}

export async function printSweep(result: SweepResult, { json, k, read }: ReportOptions): Promise<void> {
  const { trials, best, measure } = result;
  const outcome = { ...result, validation: best.validation };
  const report = sweepReport(result, read);
  const { seconds } = report;
  warn(...report.warnings);
  if (json) return printJson(report);
  await print(
    ...trialTable(trials, best, measure, k),
    '',
    `Best of ${formatCount(trials.length)}, in ${formatSeconds(seconds.search)}: ${trialKey(best.params)}`,
    `${describeCounts(result.counts)}${best.folds ? `; the search made ${best.folds.length} folds of the training rows` : ''}.`,
    ...describeRounds(result.windows),
    ...describeDates(result),
    ...result.notes,
    ...outcomeLines(outcome, k),
  );
}

export const describeCounts = ({ train, validation, test }: RunResult['counts']): string =>
  `Rows: ${formatCount(train)} training, ${formatCount(validation)} validation, ${formatCount(test)} test`;

function trialTable(trials: Trial[], best: Trial, measure: MeasureName, k: number): string[] {
  const names = varyingIn(trials);
  const remark = (trial: Trial): string => (trial === best ? 'best' : statusOf(trial).replace('done', ''));
  const rows = trials.map((trial) => [
    ...names.map((name) => String(trial.params[name] ?? '–')),
    formatScore(trial.validation[measure]),
    trial.seconds === undefined ? '' : formatSeconds(trial.seconds),
    remark(trial),
  ]);
  return table([[...names.map(optionName), measureLabel(measure, k), 'time', ''], ...rows], 0);
}

export function outcomeLines(outcome: Outcome, k: number): string[] {
  const parts = PARTS.filter((part) => MEASURE_NAMES.some((name) => outcome[part][name] !== null));
  if (parts.length === 0) return ['No held-out row could be scored.'];
  const measures = MEASURE_NAMES.filter((name) => parts.some((part) => outcome[part][name] !== null));
  const row = (label: string, cell: (scores: Scores) => string): string[] => [
    label,
    ...parts.map((part) => cell(outcome[part])),
  ];
  const reach = [row('Mean popularity', ({ popularity }) => (popularity === null ? '–' : formatNumber(popularity, 3)))];
  const rows = [
    ['', ...parts.map((part) => `${part} (95% interval)`)],
    ...measures.map((name) => row(measureLabel(name, k), (scores) => withInterval(scores, name))),
    ...(measures.includes('ndcg') ? reach : []),
    ...Object.keys(outcome[parts[0]].at ?? {}).flatMap((length) =>
      measures
        .filter(needsLists)
        .map((name) =>
          row(measureLabel(name, Number(length)), ({ at }) => (at ? withInterval(at[length], name) : '–')),
        ),
    ),
    ...(outcome[parts[0]].hits
      ? [
          row('Repeats found', ({ hits }) => (hits ? describeHits(hits.repeat) : '–')),
          row('First-time items found', ({ hits }) => (hits ? describeHits(hits.firstTime) : '–')),
        ]
      : []),
    row('Cold rows', ({ cold }) => formatCount(cold)),
  ];
  return ['', ...table(rows, 3), ...baselineLines(outcome, parts[parts.length - 1], k)];
}

function withInterval(scores: Scores, measure: MeasureName): string {
  const interval = scores.intervals[measure]?.map((end) => formatScore(end));
  return `${formatScore(scores[measure])}${interval ? ` (${interval.join(' to ')})` : ''}`;
}

function baselineLines(outcome: Outcome, part: (typeof PARTS)[number], k: number): string[] {
  const other = needsLists(outcome.measure) ? 'rmse' : 'ndcg';
  const rows = ([outcome.measure, other] as const).flatMap((measure) =>
    againstBaselines(measure, outcome[part][measure], outcome.baselines[part])
      .filter(({ improvement }) => improvement !== null)
      .map(({ baseline, score, improvement }) => [
        MODELS[baseline].label,
        `${measureLabel(measure, k)} ${formatScore(score)}`,
        `the model is ${describeImprovement(improvement)}`,
      ]),
  );
  return rows.length === 0 ? [] : ['', `Baselines on the ${part} rows`, ...table(rows, 3)];
}
