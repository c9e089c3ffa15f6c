import type { ReactNode } from 'react';
import { formatNumber, formatScore } from '../../../core/format.ts';
import type { WorkedRow } from '../../../lessons/engine/worked-als.ts';
import { Segmented } from '../../../ui/Field.tsx';

const UNKNOWNS = ['a', 'b', 'c', 'd'];

const signed = (value: number): string => formatScore(value, 2).replace('-', '−');

/** [1.2, -0.5] -> "1.20 a − 0.50 b" */
const sumOf = (weights: number[]): string =>
  weights
    .map((weight, at) => `${signed(weight)} ${UNKNOWNS[at]}`)
    .join(' + ')
    .replaceAll('+ −', '− ');

interface StepProps {
  names: string[];
  otherNames: string[];
  chosen: number;
  onChoose(at: number): void;
  row: WorkedRow;
}

/** One person's, or one film's, least-squares problem in numbers. */
export function WorkedStep({ names, otherNames, chosen, onChoose, row }: StepProps): ReactNode {
  const { known, penalty, left, right, solution } = row;
  const unknowns = UNKNOWNS.slice(0, solution.length).join(', ');
  return (
    <div className="worked stack">
      <Segmented
        label="Show the working for"
        value={String(chosen)}
        options={names.map((label, at) => ({ value: String(at), label }))}
        onChange={(at) => onChoose(Number(at))}
      />
      {known.length === 0 ? (
        <p className="small">
          {names[chosen]} has no ratings, so there is nothing to learn from and the factors stay at zero.
        </p>
      ) : (
        <ol className="grid small">
          <li>
            <p>
              Call the factors of {names[chosen]} <i>{unknowns}</i>. Each rating makes a wish:
            </p>
            {known.map(({ index, factors, rating }) => (
              <div key={index} className="worked-line">
                {sumOf(factors)} ≈ {formatNumber(rating)} <span className="muted">{otherNames[index]}</span>
              </div>
            ))}
          </li>
          <li>
            <p>
              Least squares finds the best compromise. Multiply each wish by its number in front of <i>a</i>, add them
              up, and add a penalty of {formatNumber(penalty)} <i>a</i>.
              {solution.length > 1 && ' Do likewise for each other unknown.'}
            </p>
            {left.map((weights, at) => (
              <div key={UNKNOWNS[at]} className="worked-line">
                {sumOf(weights)} = {signed(right[at])}
              </div>
            ))}
          </li>
          <li>
            <p>Solve. These are the new factors in the table.</p>
            {solution.map((value, at) => (
              <div key={UNKNOWNS[at]} className="worked-line">
                {UNKNOWNS[at]} = <strong>{signed(value)}</strong>
              </div>
            ))}
          </li>
        </ol>
      )}
    </div>
  );
}
