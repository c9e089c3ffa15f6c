import type { ReactNode } from 'react';
import { formatScore } from '../../core/format.ts';
import { measureLabel } from '../../core/metrics/measure.ts';
import { useTrain } from '../../state/train/train.ts';

const [WIDTH, HEIGHT, EDGE] = [120, 44, 3];
const PARTS = ['validation', 'train'] as const;

/** The learning curve in small. On a narrow screen the real one is out of sight of the sliders. */
export function LiveScore(): ReactNode {
  const run = useTrain((state) => (state.run?.points.length ? state.run : state.result));
  const points = run?.points ?? [];
  const last = points.at(-1);
  if (!run || !last) return <div className="train-live" />;

  const top = 1.5 * Math.max(last.validation ?? 0, last.train ?? 0) || 1;
  const placeOf = (iteration: number, score: number): number[] => [
    EDGE + ((WIDTH - 2 * EDGE) * (iteration - 1)) / Math.max(1, run.steps - 1),
    HEIGHT - EDGE - (HEIGHT - 2 * EDGE) * Math.min(1, score / top),
  ];
  const lineOf = (part: (typeof PARTS)[number]): string =>
    points.flatMap(({ iteration, [part]: score }) => (score === null ? [] : [placeOf(iteration, score)])).join(' ');
  const measure = measureLabel(run.request.measure, run.request.protocol.evaluation.k);
  return (
    <div className="train-live small numeric" aria-hidden>
      <span>
        <strong>
          {measure} {formatScore(last.validation)}
        </strong>
        <span className="train-note">{formatScore(last.train)} on training</span>
      </span>
      <svg width={WIDTH} height={HEIGHT} aria-hidden>
        {PARTS.map((part) => (
          <polyline key={part} points={lineOf(part)} />
        ))}
      </svg>
    </div>
  );
}
