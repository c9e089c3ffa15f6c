import { ChevronsRight, StepBack, StepForward } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { formatScore } from '../../../core/format.ts';
import type { Drawn } from '../../../lessons/engine/measurements.ts';
import { type Cells, columnOf, errorOn, factorsAfter, workRow } from '../../../lessons/engine/worked-als.ts';
import { Button } from '../../../ui/Button.tsx';
import { useKept } from '../lesson/context.ts';
import { Result } from '../Waiting.tsx';
import { MatrixGrid } from './MatrixGrid.tsx';
import { useMeasured, type ViewProps } from './view.ts';
import { WorkedStep } from './WorkedStep.tsx';

export function MatrixView(props: ViewProps): ReactNode {
  const { run } = props;
  const measured = useMeasured(run, async (measure, job) => ({ run, matrix: await measure('matrix', run, job) }));
  return <Result of={measured}>{(result) => <Stepper lab={props.lab} {...result} />}</Result>;
}

/** ALS by hand: every edit replays the steps taken so far on the new ratings. */
function Stepper({ lab, run, matrix }: ViewProps & { matrix: Drawn['matrix'] }): ReactNode {
  const { lambda = 0, lambdaScaling, iterations = 1 } = run.experiment.model;
  const [cells = matrix.cells, setCells] = useKept<Cells>('matrix', lab.id);
  const [asked, setHalves] = useState(0);
  const [chosen, setChosen] = useState({ user: 0, item: 0 });
  const last = 2 * iterations;
  const halves = Math.min(asked, last);
  const penalty = { lambda, scaled: lambdaScaling === 'count' };
  const { users, items } = factorsAfter(halves, cells, matrix.start, penalty);
  const solved = halves === 0 ? null : halves % 2 === 1 ? 'item' : 'user';
  const edited = JSON.stringify(cells) !== JSON.stringify(matrix.cells);
  return (
    <>
      <MatrixGrid names={matrix} cells={cells} users={users} items={items} solved={solved} onChange={setCells} />
      <div className="row">
        <Button variant="primary" icon={StepForward} disabled={halves === last} onClick={() => setHalves(halves + 1)}>
          {halves % 2 === 0 ? 'Solve the films' : 'Solve the people'}
        </Button>
        <Button icon={StepBack} disabled={halves === 0} onClick={() => setHalves(halves - 1)}>
          Back
        </Button>
        <Button icon={ChevronsRight} disabled={halves === last} onClick={() => setHalves(last)}>
          Run to the end
        </Button>
        {edited && (
          <Button variant="ghost" onClick={() => setCells(undefined)}>
            Restore the ratings
          </Button>
        )}
      </div>
      <p className="small numeric" role="status">
        {items ? (
          <>
            Iteration {Math.ceil(halves / 2)} of {iterations}: the {solved === 'user' ? 'people' : 'films'} have just
            been solved. RMSE on the known ratings: <strong>{formatScore(errorOn(cells, users, items))}</strong>.
          </>
        ) : (
          'The people start with random factors, and the films with none. Type over any rating, or empty it.'
        )}
      </p>
      {solved && items && (
        <WorkedStep
          names={solved === 'user' ? matrix.users : matrix.items}
          otherNames={solved === 'user' ? matrix.items : matrix.users}
          chosen={chosen[solved]}
          onChoose={(at) => setChosen({ ...chosen, [solved]: at })}
          row={
            solved === 'user'
              ? workRow(cells[chosen.user], items, penalty)
              : workRow(columnOf(cells, chosen.item), users, penalty)
          }
        />
      )}
    </>
  );
}
