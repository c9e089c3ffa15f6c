import type { ReactNode } from 'react';
import { toCsv } from '../../core/files/csv.ts';
import { formatPercent, formatScore, formatSeconds } from '../../core/format.ts';
import { describeImprovement, improvement, measureLabel } from '../../core/metrics/measure.ts';
import { MEASURE_NAMES, type MeasureName, needsLists } from '../../core/metrics/registry.ts';
import { describeSettings } from '../../core/models/describe.ts';
import { MODELS } from '../../core/models/settings.ts';
import type { ComparedModel } from '../../state/train/compare.ts';
import type { Column } from '../../ui/DataTable.tsx';
import type { Assessed } from '../../workers/api/session.ts';
import { intervalText, pairedVerdict } from './score-text.ts';

export type Scored = ComparedModel & { assessed: Assessed };

const withNote = (value: string, note: string): ReactNode => (
  <>
    {value}
    <span className="train-note">{note}</span>
  </>
);

export function columnsOf(
  entries: Scored[],
  measures: MeasureName[],
  measure: MeasureName,
  rival: Scored,
  k: number,
): Column<Scored>[] {
  const ranking = needsLists(measure);
  const baselines = entries.filter(
    ({ settings: { model } }) => MODELS[model].baseline && (model === 'popular') === ranking,
  );
  const scoreColumn = (name: MeasureName): Column<Scored> => ({
    header: measureLabel(name, k),
    numeric: true,
    cell: ({ assessed: { scores } }) => withNote(formatScore(scores[name]), intervalText(scores.intervals[name])),
    sortBy: ({ assessed }) => assessed.scores[name],
  });
  const others = measures.filter((name) => name !== measure && (name === 'rmse' || name === 'ndcg'));
  return [
    {
      header: 'Model',
      cell: ({ name, settings }) => <span title={describeSettings(settings)}>{name}</span>,
      sortBy: ({ name }) => name,
    },
    scoreColumn(measure),
    {
      header: `Paired with ${rival.name}`,
      numeric: true,
      cell(entry) {
        const verdict = entry === rival ? null : pairedVerdict(entry.assessed, rival.assessed, measure);
        return verdict ? withNote(verdict.word, verdict.detail) : '–';
      },
    },
    ...baselines.map(
      (baseline): Column<Scored> => ({
        header: `Against ${baseline.name.toLowerCase()}`,
        numeric: true,
        cell: (entry) =>
          entry === baseline
            ? '–'
            : describeImprovement(
                improvement(measure, entry.assessed.scores[measure], baseline.assessed.scores[measure]),
              ),
      }),
    ),
    ...others.map(scoreColumn),
    {
      header: 'Coverage',
      numeric: true,
      cell: ({ assessed: { scores } }) => (scores.coverage === null ? '–' : formatPercent(scores.coverage)),
      sortBy: ({ assessed }) => assessed.scores.coverage,
    },
    {
      header: 'Fit time',
      numeric: true,
      cell: ({ assessed }) => formatSeconds(assessed.seconds),
      sortBy: ({ assessed }) => assessed.seconds,
    },
  ];
}

export const comparisonCsv = (entries: Scored[]): string =>
  toCsv([
    [
      'model',
      'settings',
      ...MEASURE_NAMES.flatMap((name) => [name, `${name}_low`, `${name}_high`]),
      'popularity',
      'cold',
      'seconds',
    ],
    ...entries.map(({ settings, assessed: { scores, seconds } }) => [
      settings.model,
      describeSettings(settings),
      ...MEASURE_NAMES.flatMap((name) => [scores[name], ...(scores.intervals[name] ?? [null, null])]),
      scores.popularity,
      scores.cold,
      seconds,
    ]),
  ]);
