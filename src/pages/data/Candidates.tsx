import type { ReactNode } from 'react';
import { type Candidate, SWAP } from '../../core/data/read/report.ts';
import type { ReadOptions } from '../../core/experiment/read-options.ts';
import { countOf, formatCount } from '../../core/format.ts';
import { Button } from '../../ui/Button.tsx';

const ROLE_NAMES = ['User', 'Item', 'Value'];
/** What stands in for a role that no column has. */
const WITHOUT = ['One person', '', 'Each row counts 1'];

interface CandidatesProps {
  /** The first is the one in use. */
  candidates: readonly Candidate[];
  onChoose(options: ReadOptions): void;
}

/** The likely readings of a file's columns, side by side. */
export function Candidates({ candidates, onChoose }: CandidatesProps): ReactNode {
  const { firstRows } = candidates[0];
  return (
    <>
      <ul className="data-candidates" aria-label="Likely readings">
        {candidates.map((candidate, place) => (
          <CandidateCard key={candidate.label} candidate={candidate} inUse={place === 0} onChoose={onChoose} />
        ))}
      </ul>
      {firstRows !== null && <p className="small muted">The counts are of the first {formatCount(firstRows)} rows.</p>}
    </>
  );
}

function CandidateCard({
  candidate,
  inUse,
  onChoose,
}: Pick<CandidatesProps, 'onChoose'> & { candidate: Candidate; inUse: boolean }): ReactNode {
  const { label, options, headers, sample, ratings, users, items } = candidate;
  const counts = [countOf(users, 'user'), countOf(items, 'item'), countOf(ratings, 'rating')];
  const shown = headers.flatMap((header, at) => (header === null ? [] : [at]));
  return (
    <li className="small" aria-current={inUse || undefined}>
      <dl>
        {headers.map((header, at) => (
          <div key={at}>
            <dt>{ROLE_NAMES[at]}</dt>
            <dd>
              <strong>{header ?? WITHOUT[at]}</strong> <span className="muted">{counts[at]}</span>
            </dd>
          </div>
        ))}
      </dl>
      <table className="table">
        <thead>
          <tr>
            {shown.map((at) => (
              <th key={at} scope="col">
                {ROLE_NAMES[at]}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sample.map((cells, row) => (
            <tr key={row}>
              {shown.map((at) => (
                <td key={at} title={cells[at]}>
                  {cells[at]}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <Button compact onClick={() => onChoose(options)}>
        {inUse || label === SWAP ? label : 'Use this reading'}
      </Button>
    </li>
  );
}
