import type { ReactNode } from 'react';

const USERS = [
  [0.9, 0.1],
  [0.2, 0.8],
  [0.7, 0.4],
  [0.1, 0.9],
  [0.6, 0.2],
];
const ITEMS = [
  [1, 0.1],
  [0.2, 0.9],
  [0.8, 0.5],
  [0.1, 0.4],
  [0.9, 0.2],
  [0.3, 1],
  [0.5, 0.1],
  [0.7, 0.7],
];
const STEP = 20;

interface Cell {
  x: number;
  y: number;
  fill: string;
  opacity: number;
}

const CELLS: Cell[] = [
  ...USERS.flatMap((user, y) =>
    ITEMS.map((item, x) =>
      (x * 3 + y * 5 + x * y) % 7 < 3
        ? { x, y, fill: 'var(--series-1)', opacity: 0.15 + user[0] * item[0] + user[1] * item[1] }
        : { x, y, fill: 'var(--border)', opacity: 0.7 },
    ),
  ),
  ...USERS.flatMap((user, y) => user.map((opacity, f) => ({ x: 10 + f, y, fill: 'var(--series-2)', opacity }))),
  ...ITEMS.flatMap((item, x) =>
    item.map((opacity, f) => ({ x: 14 + x, y: 1.5 + f, fill: 'var(--series-3)', opacity })),
  ),
];

/** A sparse matrix as the product of two thin ones. It is decoration. */
export function Factorisation(): ReactNode {
  return (
    <svg className="home-picture" viewBox={`0 0 ${22 * STEP} ${6.2 * STEP}`} aria-hidden>
      {CELLS.map(({ x, y, ...paint }) => (
        <rect key={`${x} ${y}`} x={x * STEP + 1.5} y={y * STEP + 1.5} width={17} height={17} rx={4} {...paint} />
      ))}
      <g fontSize={20}>
        <text x={9 * STEP} y={2.8 * STEP}>
          ≈
        </text>
        <text x={13 * STEP} y={2.8 * STEP}>
          ×
        </text>
      </g>
      <g fontSize={12}>
        <text x={4 * STEP} y={6 * STEP}>
          what is known
        </text>
        <text x={11 * STEP} y={6 * STEP}>
          users
        </text>
        <text x={18 * STEP} y={4.5 * STEP}>
          items
        </text>
      </g>
    </svg>
  );
}
