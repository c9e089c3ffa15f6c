import type { ReactNode } from 'react';
import { formatCount, formatScore, formatSeconds } from '../../core/format.ts';
import { measureLabel } from '../../core/metrics/measure.ts';
import { MEASURES } from '../../core/metrics/registry.ts';
import { varyingIn } from '../../core/search/findings.ts';
import { type Trial, trialLoss } from '../../core/search/trial.ts';
import { statusOf } from '../../core/search/trials-csv.ts';
import { Badge } from '../../ui/Callout.tsx';
import { type Column, DataTable } from '../../ui/DataTable.tsx';
import { focusOf, keyOf, labelOf, type TrialViewProps, valueLabel } from './plot-data.ts';

const MAX_ROWS = 1000;
const TONES = { failed: 'danger', collapsed: 'warning', dropped: 'neutral' } as const;

export function TrialTable(view: TrialViewProps): ReactNode {
  const { trials, measure, k, onSelect } = view;
  const { best, focus } = focusOf(view);
  const names = varyingIn(trials);
  const header = measureLabel(measure, k);
  const score = (title: string, of: (trial: Trial) => number | null | undefined): Column<Trial> => ({
    header: title,
    numeric: true,
    cell: (trial) => formatScore(of(trial)),
    sortBy: of,
  });
  const span = (title: string, of: (trial: Trial) => (number | null)[] | undefined): Column<Trial> => ({
    header: title,
    numeric: true,
    cell(trial) {
      const values = of(trial)?.filter((value) => value !== null) ?? [];
      return values.length > 0
        ? `${formatScore(Math.min(...values), 3)} to ${formatScore(Math.max(...values), 3)}`
        : '–';
    },
  });
  const columns: (Column<Trial> | false)[] = [
    ...(names.length > 0 ? names : (['model'] as const)).map(
      (name): Column<Trial> => ({
        header: labelOf(name),
        numeric: trials.some(({ params }) => typeof params[name] === 'number'),
        cell: ({ params }) => valueLabel(params[name]),
        sortBy: ({ params }) => (typeof params[name] === 'boolean' ? Number(params[name]) : params[name]),
      }),
    ),
    score(header, ({ validation }) => validation[measure]),
    trials.some(({ folds }) => folds)
      ? span('Folds', ({ folds }) => folds?.map((fold) => fold[measure]))
      : trials.some(({ validation }) => validation.intervals[measure]) &&
        span('95% interval', ({ validation }) => validation.intervals[measure]),
    trials.some(({ training }) => training) && score('On training', ({ training }) => training?.[measure]),
    trials.some(({ seconds }) => seconds) && {
      header: 'Time',
      numeric: true,
      cell: ({ seconds }) => (seconds === undefined ? '–' : formatSeconds(seconds)),
      sortBy: ({ seconds }) => seconds,
    },
    {
      header: 'Note',
      cell: (trial) => (trial === best ? <Badge tone="good">best</Badge> : <Status trial={trial} />),
      sortBy: statusOf,
    },
  ];
  const isCut = trials.length > MAX_ROWS;
  const rows = isCut
    ? trials.toSorted((a, b) => trialLoss(a, measure) - trialLoss(b, measure)).slice(0, MAX_ROWS)
    : trials;
  return (
    <>
      <DataTable
        key={header}
        caption="Trials"
        columns={columns.filter((column) => column !== false)}
        rows={rows}
        rowKey={keyOf}
        initialSort={{ header, descending: MEASURES[measure].better === 'high' }}
        isChosen={(trial) => trial === focus}
        onChoose={onSelect && ((trial) => onSelect(keyOf(trial)))}
        maxHeight="24rem"
      />
      {isCut && <p className="field-help">The best {formatCount(MAX_ROWS)} are shown. The CSV has them all.</p>}
    </>
  );
}

function Status({ trial }: { trial: Trial }): ReactNode {
  const status = statusOf(trial);
  return status !== 'done' && <Badge tone={TONES[status]}>{status}</Badge>;
}
