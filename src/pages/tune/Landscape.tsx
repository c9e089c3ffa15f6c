import { Activity, Download } from 'lucide-react';
import { memo, type ReactNode, useState } from 'react';
import { formatScore } from '../../core/format.ts';
import { describeParams, varyingIn } from '../../core/search/findings.ts';
import type { Trial } from '../../core/search/trial.ts';
import { trialsCsv } from '../../core/search/trials-csv.ts';
import { Button } from '../../ui/Button.tsx';
import { Badge } from '../../ui/Callout.tsx';
import { download } from '../../ui/download.ts';
import { Checkbox } from '../../ui/Field.tsx';
import { Card } from '../../ui/Layout.tsx';
import { BestOfEachModel, SearchHistory, WhatMatters } from './Overviews.tsx';
import { focusOf, type TrialViewProps, valuesOf } from './plot-data.ts';
import { TimeCurves } from './TimeCurves.tsx';
import { TrialCurves } from './TrialCurves.tsx';
import { TrialHeatmap } from './TrialHeatmap.tsx';
import { TrialTable } from './TrialTable.tsx';

/** With more columns than this, a heatmap needs the whole width for its figures. */
const NARROW_COLUMNS = 6;

/** Every view of a sweep's trials that they have something to show in. */
export const Landscape = memo(function Landscape({
  onOpen,
  ...view
}: TrialViewProps & { onOpen?(trial: Trial): void }): ReactNode {
  const { trials, measure, scattered } = view;
  const [training, setTraining] = useState<boolean>();
  const [showsBaselines, setShowsBaselines] = useState(true);
  const names = varyingIn(trials);
  const axes = names.filter((name) => name !== 'model');
  const plotted = { ...view, baselines: showsBaselines ? view.baselines : undefined };
  // Among dots, training scores are hard to pair with their trials, so there they wait to be asked for.
  const showsTraining = training ?? !scattered;
  const { best, focus } = focusOf(view);
  const curves = axes.map((against) => (
    <Card key={against} className={scattered ? undefined : 'tune-wide'}>
      <TrialCurves {...plotted} against={against} training={showsTraining} />
    </Card>
  ));
  return (
    <div className="stack">
      {trials.length > 1 && focus && (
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
      <div className="tune-plots">
        {names.includes('model') && (
          <Card className="tune-wide">
            <BestOfEachModel {...plotted} />
          </Card>
        )}
        {scattered && trials.length > 1 && (
          <Card>
            <SearchHistory {...plotted} />
          </Card>
        )}
        {curves}
        {axes.includes('rank') && axes.includes('lambda') && (
          <Card className={valuesOf(trials, 'lambda').length > NARROW_COLUMNS ? 'tune-wide' : undefined}>
            <TrialHeatmap {...view} />
          </Card>
        )}
        {trials.length > 1 && trials.some(({ seconds }) => seconds) && (
          <Card>
            <TimeCurves {...plotted} />
          </Card>
        )}
        {!scattered && axes.length > 1 && (
          <Card>
            <WhatMatters {...view} />
          </Card>
        )}
      </div>
      <Card
        title="Trials"
        description="Choose a trial here or in any plot, and all the others follow it."
        actions={
          <Button compact icon={Download} onClick={() => download('trials.csv', trialsCsv(trials, measure))}>
            Save as CSV
          </Button>
        }
      >
        <TrialTable {...view} />
      </Card>
    </div>
  );
});
