import type { ReactNode } from 'react';
import { formatCount, formatScore } from '../../core/format.ts';
import { describeDirection } from '../../core/metrics/measure.ts';
import { MODELS } from '../../core/models/settings.ts';
import { useCompare } from '../../state/compare/comparison.ts';
import type { StandingRow } from '../../state/compare/records.ts';
import { type Column, DataTable } from '../../ui/DataTable.tsx';
import { Card } from '../../ui/Layout.tsx';
import { labelOf } from '../../wording/compare/columns.ts';
import { settingsText } from '../../wording/compare/rows.ts';
import { ModelName } from './ModelName.tsx';

const STATES: Record<StandingRow['state'], [running: string, stopped: string]> = {
  waiting: ['Waiting', 'Waiting'],
  tuning: ['Tuning…', 'Partly tuned'],
  tuned: ['Tuned', 'Tuned'],
  testing: ['Testing…', 'Tuned'],
  tested: ['Tested', 'Tested'],
  'left-out': ['Left out', 'Left out'],
};

/** It fills as a comparison runs. No test score is shown before the winner has been chosen. */
export function Leaderboard(): ReactNode {
  const standings = useCompare((state) => state.standings);
  const plan = useCompare(({ setup }) => setup?.plan);
  const isRunning = useCompare(({ progress }) => progress !== null);
  if (!plan || standings.length === 0) return null;
  const columns: Column<StandingRow>[] = [
    {
      header: 'Model',
      cell: ({ model, baseline, params, cause }) => (
        <ModelName name={MODELS[model].label} part={baseline ? 'baseline' : ''} note={cause ?? settingsText(params)} />
      ),
    },
    { header: labelOf({ ...plan, plan }), numeric: true, cell: ({ score }) => formatScore(score) },
    { header: 'Trials', numeric: true, cell: ({ trials }) => formatCount(trials) },
    { header: 'State', cell: ({ state }) => STATES[state][isRunning ? 0 : 1] },
  ];
  return (
    <Card
      title="Leaderboard"
      description={`Each model’s best score so far on validation data. ${describeDirection(plan.measure)}`}
    >
      <DataTable caption="Leaderboard" rows={standings} rowKey={({ model }) => model} columns={columns} />
    </Card>
  );
}
