import { formatPercent, formatScore, formatSeconds } from '../../core/format.ts';
import type { Interval } from '../../core/metrics/estimate.ts';
import { describeImprovement, measureLabel } from '../../core/metrics/measure.ts';
import { MEASURES, type MeasureName } from '../../core/metrics/registry.ts';
import { MODELS } from '../../core/models/settings.ts';
import type { CompareResult } from '../../core/run/compare/result.ts';
import type { Row } from './rows.ts';

/** A column of figures, the same on the page, in the report, in Markdown and in LaTeX. */
export interface FigureColumn {
  header: string;
  text(row: Row): string;
  /** The interval, in smaller print. */
  note?(row: Row): string;
  value(row: Row): number | null | undefined;
}

export const labelOf = ({ measure, plan }: Pick<CompareResult, 'measure' | 'plan'>): string =>
  measureLabel(measure, plan.protocol.evaluation.k);

const intervalText = (interval?: Interval | null): string =>
  interval?.map((end) => formatScore(end)).join(' to ') ?? '';

const signed = (value: number): string => `${value > 0 ? '+' : ''}${formatScore(value)}`;

/** What the paired test says of a row; null for the baseline itself. */
export function outcomeOf({ againstBaseline }: Row, measure: MeasureName): 'better' | 'worse' | 'within noise' | null {
  if (!againstBaseline) return null;
  if (!againstBaseline.differs) return 'within noise';
  return (MEASURES[measure].better === 'high') === againstBaseline.difference > 0 ? 'better' : 'worse';
}

/** A column that no row has a figure for is left out. */
export function figureColumns(result: CompareResult, rows: readonly Row[]): FigureColumn[] {
  const { measure, bestBaseline } = result;
  const other = (name: MeasureName, format: (score: number) => string): FigureColumn[] =>
    name === measure
      ? []
      : [
          {
            header: MEASURES[name].label,
            text: ({ test }) => (test[name] === null ? '–' : format(test[name])),
            value: ({ test }) => test[name],
          },
        ];
  const columns: FigureColumn[] = [
    {
      header: `Test ${labelOf(result)}`,
      text: ({ test }) => formatScore(test[measure]),
      note: ({ test }) => intervalText(test.intervals[measure]),
      value: ({ test }) => test[measure],
    },
    {
      header: `Against ${MODELS[bestBaseline].label}`,
      text(row) {
        const [outcome, share = null] = [outcomeOf(row, measure), row.againstBaseline?.improvement];
        if (!outcome) return '–';
        return outcome === 'within noise' || share === null || Math.abs(share) < 0.0005
          ? outcome
          : describeImprovement(share);
      },
      note: ({ againstBaseline }) => againstBaseline?.interval?.map(signed).join(' to ') ?? '',
      value: ({ againstBaseline }) => againstBaseline?.difference,
    },
    {
      header: 'Validation',
      text: ({ validation }) => formatScore(validation?.[measure]),
      value: ({ validation }) => validation?.[measure],
    },
    ...other('coverage', formatPercent),
    ...other('novelty', (bits) => formatScore(bits, 2)),
    {
      header: 'Fit time',
      text: ({ seconds }) => (seconds === undefined ? '–' : formatSeconds(seconds)),
      value: ({ seconds }) => seconds,
    },
  ];
  return columns.filter(({ value }) => rows.some((row) => typeof value(row) === 'number'));
}
