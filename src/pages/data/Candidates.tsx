import type { ReactNode } from 'react';
import type { Candidate } from '../../core/data/read/report.ts';
import type { ReadOptions } from '../../core/experiment/read-options.ts';
import { countOf, formatCount } from '../../core/format.ts';
import { Button } from '../../ui/Button.tsx';
import { Badge } from '../../ui/Callout.tsx';

const ROLE_NAMES = ['User', 'Item', 'Value'];
/** What stands in for a role that no column has. */
const WITHOUT = ['one person', '', '1 a row'];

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
        {candidates.map(({ label, options, headers, sample, ratings, users, items }, place) => (
          <li key={label} aria-current={place === 0 || undefined}>
            <p className="small">
              <strong>
                {countOf(users, 'user')}, {countOf(items, 'item')}, {countOf(ratings, 'rating')}
              </strong>
              {place === 0 && <Badge tone="info">In use</Badge>}
            </p>
            <table className="table">
              <thead>
                <tr>
                  {headers.map((header, at) => (
                    <th key={at} scope="col" title={header ?? undefined}>
                      {ROLE_NAMES[at]}
                      <span>{header ?? WITHOUT[at]}</span>
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {sample.map((cells, row) => (
                  <tr key={row}>
                    {cells.map((cell, at) => (
                      <td key={at} title={cell}>
                        {headers[at] === null ? '–' : cell}
                      </td>
                    ))}
                  </tr>
                ))}
              </tbody>
            </table>
            <Button compact onClick={() => onChoose(options)}>
              {label}
            </Button>
          </li>
        ))}
      </ul>
      {firstRows !== null && <p className="small muted">The counts are of the first {formatCount(firstRows)} rows.</p>}
    </>
  );
}
