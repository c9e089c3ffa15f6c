import { type KeyboardEvent, type MouseEvent, type ReactNode, use, useState } from 'react';
import { createPortal } from 'react-dom';
import type { PlotArea } from 'recharts';
import { PlotElement } from './ChartFrame.tsx';

/** Lets points be chosen, by their `id`. */
export interface Selectable {
  selected?: string | null;
  onSelect?(id: string): void;
}

interface InspectorProps {
  title: string;
  area: PlotArea;
  count: number;
  /** In pixels. */
  positionOf(index: number): [x: number, y: number];
  linesOf(index: number): string[];
  /** Measures nearness along one axis only, as suits bars. */
  along?: 'x' | 'y';
  onChoose?(index: number): void;
}

const STEPS: Record<string, number> = {
  ArrowRight: 1,
  ArrowDown: 1,
  ArrowLeft: -1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Number.POSITIVE_INFINITY,
  Home: Number.NEGATIVE_INFINITY,
};

/** Shows the values of the point nearest the pointer. To a keyboard or a screen reader it is a slider over the points. */
export function Inspector({ title, area, count, positionOf, linesOf, along, onChoose }: InspectorProps): ReactNode {
  const plot = use(PlotElement);
  const [pointed, setPointed] = useState<number | null>(null);
  if (!plot || count === 0) return null;
  const active = Math.min(pointed ?? 0, count - 1);

  const nearest = ({ clientX, clientY }: MouseEvent): number => {
    const { left, top } = plot.getBoundingClientRect();
    let [best, least] = [0, Number.POSITIVE_INFINITY];
    for (let index = 0; index < count; index++) {
      const [x, y] = positionOf(index);
      const distance = Math.hypot(along === 'y' ? 0 : x + left - clientX, along === 'x' ? 0 : y + top - clientY);
      if (distance < least) [best, least] = [index, distance];
    }
    return best;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') setPointed(null);
    else if (event.key in STEPS) setPointed(Math.min(count - 1, Math.max(0, active + STEPS[event.key])));
    else if (onChoose && (event.key === 'Enter' || event.key === ' ')) onChoose(active);
    else return;
    event.preventDefault();
  };

  const [x, y] = positionOf(active);
  const lines = linesOf(active);
  const leftwards = x > area.x + area.width / 2;
  const tooltip = (
    <div
      className="chart-tooltip"
      aria-hidden
      style={{ top: y, ...(leftwards ? { right: plot.clientWidth - x + 12 } : { left: x + 12 }) }}
    >
      {lines.join('\n')}
    </div>
  );
  return (
    <g data-transient>
      {pointed !== null && <circle className="chart-ring" cx={x} cy={y} r={6} />}
      {pointed !== null && createPortal(tooltip, plot)}
      <rect
        className="chart-inspector"
        x={area.x - 4}
        y={area.y - 4}
        width={area.width + 8}
        height={area.height + 8}
        cursor={onChoose ? 'pointer' : undefined}
        role="slider"
        tabIndex={0}
        aria-label={`Points of ${title}`}
        aria-valuemin={1}
        aria-valuemax={count}
        aria-valuenow={active + 1}
        aria-valuetext={lines.join(', ')}
        onPointerMove={(event) => setPointed(nearest(event))}
        onPointerDown={(event) => setPointed(nearest(event))}
        onPointerLeave={(event) => event.pointerType === 'mouse' && setPointed(null)}
        onClick={(event) => onChoose?.(nearest(event))}
        onFocus={() => setPointed(active)}
        onBlur={() => setPointed(null)}
        onKeyDown={onKeyDown}
      />
    </g>
  );
}
