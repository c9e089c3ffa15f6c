import { type ReactNode, useState } from 'react';
import { countOf } from '../../core/format.ts';
import { type Axis, type FittedAxis, fitAxis, isNumber } from './axis.ts';
import { beyondOf, type Reference } from './marks.tsx';

/** Fits a y axis, with a note that owns up to the points that it leaves out and offers to show them. */
export function useTrimmedAxis(
  axis: Axis,
  points: readonly { y: number | null; low?: number; high?: number }[],
  references: readonly Reference[],
): [FittedAxis, ReactNode] {
  const [whole, setWhole] = useState(false);
  const values = points.flatMap(({ y, low, high }) => [y, low, high]);
  const levels = references.map(({ value }) => value);
  const trimmed = fitAxis(axis, values, levels);
  const outside = points.filter(({ y }) => isNumber(y) && beyondOf(trimmed.place(y), trimmed.domain) !== 0).length;
  if (outside === 0) return [trimmed, null];
  const note = (
    <>
      {!whole && `${countOf(outside, 'point is', 'points are')} off the scale, drawn at its edge. `}
      <button type="button" className="chart-link" onClick={() => setWhole(!whole)}>
        {whole ? 'Zoom back in' : 'Show everything'}
      </button>
    </>
  );
  return [whole ? fitAxis({ ...axis, trim: false, min: undefined, max: undefined }, values, levels) : trimmed, note];
}
