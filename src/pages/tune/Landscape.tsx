import { Activity, Download } from 'lucide-react';
import { memo, type ReactNode, useState } from 'react';
import { formatScore } from '../../core/format.ts';
import { describeParams } from '../../core/models/describe.ts';
import { type ParamName, parameterOf } from '../../core/models/settings.ts';
import { varyingIn } from '../../core/search/findings.ts';
import type { Trial } from '../../core/search/trial.ts';
import { trialsCsv } from '../../core/search/trials-csv.ts';
import { Button } from '../../ui/Button.tsx';
import { Badge } from '../../ui/Callout.tsx';
import { ChartCard, Streamed } from '../../ui/charts/ChartCard.tsx';
import { download } from '../../ui/download.ts';
import { Checkbox } from '../../ui/Field.tsx';
import { Card } from '../../ui/Layout.tsx';
import { BestOfEach, SearchHistory, WhatMatters } from './Overviews.tsx';
import { focusOf, type TrialViewProps, valuesOf } from './plot-data.ts';
import { TimeCurves } from './TimeCurves.tsx';
import { TrialCurves } from './TrialCurves.tsx';
import { TrialHeatmap } from './TrialHeatmap.tsx';
import { TrialTable } from './TrialTable.tsx';

/** With more columns than this, a heatmap needs the whole width for its figures. */
const NARROW_COLUMNS = 6;
/** Each redraw takes a tenth of a second or more from the sweep. */
const REST_MS = 1500;

/** Every view of a sweep's trials that they have something to show in. */
export const Landscape = memo(function Landscape({
  onOpen,
  streaming = false,
  ...view
}: TrialViewProps & { onOpen?(trial: Trial): void; streaming?: boolean }): ReactNode {
  const { trials, measure, scattered } = view;
  const [training, setTraining] = useState<boolean>();
  const [showsBaselines, setShowsBaselines] = useState(true);
  const names = varyingIn(trials);
  const axes = names.filter((name): name is ParamName => name !== 'model' && parameterOf(name).kind === 'number');
  const choices = names.filter((name) => !axes.some((axis) => axis === name));
  const [rows, columns] = axes;
  const plotted = { ...view, baselines: showsBaselines ? view.baselines : undefined };
  // Among dots, training scores are hard to pair with their trials, so there they wait to be asked for.
  const showsTraining = training ?? !scattered;
  const { best, focus } = focusOf(view);
  const card = (key: string, chart: ReactNode, wide = false): ReactNode => (
    <ChartCard key={key} streaming={streaming} restMs={REST_MS} className={wide ? 'tune-wide' : undefined}>
      {chart}
    </ChartCard>
  );
  const several = trials.length > 1;
  const charts = [
    ...choices.map((name) => card(name, <BestOfEach {...plotted} name={name} />, name === 'model')),
    scattered && several && card('history', <SearchHistory {...plotted} />),
    ...axes.map((name) => card(name, <TrialCurves {...plotted} against={name} training={showsTraining} />, !scattered)),
    columns &&
      columns !== 'iterations' &&
      trials.some(({ params }) => params[rows] !== undefined && params[columns] !== undefined) &&
      card(
        'heatmap',
        <TrialHeatmap {...view} rows={rows} columns={columns} />,
        valuesOf(trials, columns).length > NARROW_COLUMNS,
      ),
    several && trials.some(({ seconds }) => seconds) && card('time', <TimeCurves {...plotted} />),
    !scattered && names.filter((name) => name !== 'model').length > 1 && card('swings', <WhatMatters {...view} />),
  ];
  return (
    <div className="stack">
      {several && focus && (
        <div className="card row tune-focus no-print">
          <span className="small">
            <Badge tone={focus === best ? 'good' : 'info'}>{focus === best ? 'best' : 'chosen'}</Badge>{' '}
            {describeParams(focus.params, names)}: <strong>{formatScore(focus.validation[measure])}</strong>
          </span>
          {trials.some((trial) => trial.training) && (
            <Checkbox label="Training" checked={showsTraining} onChange={setTraining} />
          )}
          {view.baselines && <Checkbox label="Baselines" checked={showsBaselines} onChange={setShowsBaselines} />}
          {onOpen && (
            <Button compact icon={Activity} onClick={() => onOpen(focus)}>
              Open in Train
            </Button>
          )}
        </div>
      )}
      <div className="tune-plots">{charts}</div>
      <Card
        title="Trials"
        description="Choose a trial here or in any plot, and all the others follow it."
        actions={
          <Button compact icon={Download} onClick={() => download('trials.csv', trialsCsv(trials, measure))}>
            Save as CSV
          </Button>
        }
      >
        <Streamed streaming={streaming} restMs={REST_MS} className="stack">
          <TrialTable {...view} />
        </Streamed>
      </Card>
    </div>
  );
});
