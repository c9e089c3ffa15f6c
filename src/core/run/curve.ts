import { lossOf } from '../metrics/measure.ts';
import type { MeasureName } from '../metrics/registry.ts';

/** A model's scores after one iteration. A score is null where there are no rows to give one. */
export interface CurvePoint {
  iteration: number;
  train: number | null;
  validation: number | null;
  objective?: { fit: number; penalty: number };
  /** Spent fitting so far, without the scoring. */
  seconds: number;
}

/** Early stopping waits this many iterations for a better validation score. */
export const PATIENCE = 3;

/** The point with the best validation score; the earliest, if several tie. */
export function bestPoint(points: readonly CurvePoint[], measure: MeasureName): CurvePoint | undefined {
  let best: CurvePoint | undefined;
  for (const point of points) {
    if (lossOf(measure, point.validation) < lossOf(measure, best?.validation)) best = point;
  }
  return best;
}

export function shouldStop(points: readonly CurvePoint[], measure: MeasureName): boolean {
  const best = bestPoint(points, measure);
  return best !== undefined && points.length - best.iteration >= PATIENCE;
}
