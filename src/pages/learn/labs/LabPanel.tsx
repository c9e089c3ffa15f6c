import { FlaskConical, RotateCcw } from 'lucide-react';
import { type ComponentType, type ReactNode, useId, useState } from 'react';
import { labRun, seededRun } from '../../../lessons/engine/session.ts';
import type { Exercise, Lab } from '../../../lessons/format/lesson.ts';
import type { ViewName } from '../../../lessons/format/schema.ts';
import { Button } from '../../../ui/Button.tsx';
import { classes } from '../../../ui/classes.ts';
import { WhenVisible } from '../../../ui/Layout.tsx';
import { useAttempt, useControls, useKept, useLesson } from '../lesson/context.ts';
import { CurveView, ErrorsView, PeekView, ShapeView, SweepView } from './ChartViews.tsx';
import { LabControls } from './LabControls.tsx';
import { ListView, NewcomerView } from './ListViews.tsx';
import { AbTestView, LoopView } from './LoopViews.tsx';
import { MatrixView } from './MatrixView.tsx';
import { CompareView, ScoresView, TestView } from './ScoreViews.tsx';
import type { ViewProps } from './view.ts';
import './labs.css';

const VIEWS: Record<ViewName, ComponentType<ViewProps>> = {
  data: ShapeView,
  scores: ScoresView,
  test: TestView,
  errors: ErrorsView,
  curve: CurveView,
  sweep: SweepView,
  peek: PeekView,
  list: ListView,
  newcomer: NewcomerView,
  matrix: MatrixView,
  loop: LoopView,
  abTest: AbTestView,
};

/** `after` is the prediction that this lab would give away. */
export function LabPanel({ lab, after }: { lab: Lab; after?: Exercise }): ReactNode {
  const id = useId();
  const [values, setValues] = useControls(lab);
  const [cells, setCells] = useKept('matrix', lab.id);
  const [ratings, setRatings] = useKept('ratings', lab.id);
  const reset = (): void => {
    for (const set of [setValues, setCells, setRatings]) set(undefined);
  };
  const body = (
    <WhenVisible>
      <LabBody lab={lab} />
    </WhenVisible>
  );
  return (
    <div className="lab card">
      <fieldset className="stack" aria-labelledby={id}>
        <div className="row spread">
          <strong id={id} className="lab-title">
            <FlaskConical aria-hidden />
            {lab.title}
          </strong>
          {(lab.controls.length > 0 || lab.show.includes('matrix') || lab.show.includes('newcomer')) && (
            <Button
              variant="ghost"
              compact
              icon={RotateCcw}
              disabled={Object.keys(values).length === 0 && !cells && !ratings}
              onClick={reset}
            >
              Reset
            </Button>
          )}
        </div>
        {after ? <Veil prediction={after}>{body}</Veil> : body}
      </fieldset>
    </div>
  );
}

function Veil({ prediction, children }: { prediction: Exercise; children: ReactNode }): ReactNode {
  const [{ answer }] = useAttempt(prediction);
  const [lifted, setLifted] = useState(false);
  if (lifted || answer !== undefined) return children;
  return (
    <div className="lab-veil row muted small">
      This lab opens once you have made your prediction.
      <Button compact onClick={() => setLifted(true)}>
        Open it anyway
      </Button>
    </div>
  );
}

function LabBody({ lab }: { lab: Lab }): ReactNode {
  const { seed } = useLesson().session;
  const [values] = useControls(lab);
  const run = seededRun(labRun(lab, values), seed);
  const hasControls = lab.controls.length + lab.locked.length > 0;
  return (
    <div className={classes('lab-body', hasControls && 'with-controls')}>
      {hasControls && <LabControls lab={lab} />}
      <div className="lab-views stack">
        {[...new Set(lab.show)].map((name) => {
          const View = VIEWS[name];
          return <View key={name} lab={lab} run={run} />;
        })}
        {lab.compare.length > 0 && <CompareView lab={lab} run={run} />}
      </div>
    </div>
  );
}
