import { Download } from 'lucide-react';
import { memo, type ReactNode, useState } from 'react';
import { varyingIn } from '../../core/search/findings.ts';
import { trialsCsv } from '../../core/search/trials-csv.ts';
import { Button } from '../../ui/Button.tsx';
import { download } from '../../ui/download.ts';
import { Checkbox } from '../../ui/Field.tsx';
import { Card } from '../../ui/Layout.tsx';
import type { TrialViewProps } from './plot-data.ts';
import { TimeCurves } from './TimeCurves.tsx';
import { TrialCurves } from './TrialCurves.tsx';
import { TrialHeatmap } from './TrialHeatmap.tsx';
import { TrialTable } from './TrialTable.tsx';

/** Every view of a sweep's trials that they have something to show in. */
export const Landscape = memo(function Landscape(view: TrialViewProps): ReactNode {
  const [training, setTraining] = useState(true);
  const [showsBaselines, setShowsBaselines] = useState(true);
  const { trials, measure } = view;
  const axes = varyingIn(trials).filter((name) => name !== 'model');
  const plotted = { ...view, baselines: showsBaselines ? view.baselines : undefined };
  return (
    <>
      {trials.length > 1 && (
        <div className="row tune-toggles">
          <span className="muted small">Choose a trial in any plot, and the others follow it.</span>
          {trials.some((trial) => trial.training) && (
            <Checkbox label="Training scores" checked={training} onChange={setTraining} />
          )}
          {view.baselines && <Checkbox label="Baselines" checked={showsBaselines} onChange={setShowsBaselines} />}
        </div>
      )}
      {axes.map((against) => (
        <Card key={against}>
          <TrialCurves {...plotted} against={against} training={training} />
        </Card>
      ))}
      <div className="grid tune-plots">
        {axes.includes('rank') && axes.includes('lambda') && (
          <Card>
            <TrialHeatmap {...view} />
          </Card>
        )}
        {trials.length > 1 && trials.some(({ seconds }) => seconds) && (
          <Card>
            <TimeCurves {...plotted} />
          </Card>
        )}
      </div>
      <Card
        title="Trials"
        description="Every model that was tried. Choose a heading to sort by it."
        actions={
          <Button compact icon={Download} onClick={() => download('trials.csv', trialsCsv(trials, measure))}>
            Save as CSV
          </Button>
        }
      >
        <TrialTable {...view} />
      </Card>
    </>
  );
});
