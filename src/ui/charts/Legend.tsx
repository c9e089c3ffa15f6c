import type { ReactNode } from 'react';

export interface LegendEntry {
  name: string;
  /** Any CSS colour. */
  colour: string;
  mark: 'line' | 'dashed' | 'dot' | 'box';
  opacity?: number;
}

export const DASHES = '6 5';

export function Legend({ entries }: { entries: readonly LegendEntry[] }): ReactNode {
  if (entries.length === 0) return null;
  return (
    <ul className="chart-legend">
      {entries.map(({ name, colour, mark, opacity }) => (
        <li key={name}>
          <svg width={22} height={12} aria-hidden="true">
            <g fill={colour} opacity={opacity}>
              {mark === 'dot' && <circle cx={11} cy={6} r={5} />}
              {mark === 'box' && <rect width={22} height={12} rx={3} />}
              {(mark === 'line' || mark === 'dashed') && (
                <path
                  d="M0 6H22"
                  stroke={colour}
                  strokeWidth={3}
                  strokeDasharray={mark === 'dashed' ? DASHES : 'none'}
                />
              )}
            </g>
          </svg>
          <span>{name}</span>
        </li>
      ))}
    </ul>
  );
}
