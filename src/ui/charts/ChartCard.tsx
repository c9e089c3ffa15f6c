import { type ReactNode, useEffect, useRef, useState } from 'react';
import { classes } from '../classes.ts';
import { drawInTurn } from './in-turn.tsx';

interface ChartCardProps {
  /** While results stream in, a chart that nobody can see is not redrawn, which leaves the cores to the work. */
  streaming?: boolean;
  /** While streaming, the least time between two redraws. */
  restMs?: number;
  className?: string;
  children: ReactNode;
}

/** A panel for one of many charts that change together. */
export function ChartCard({ className, ...props }: ChartCardProps): ReactNode {
  return <Streamed {...props} className={classes('card stack', className)} />;
}

/** Content that is costly to draw. What is in sight is drawn first, and input is never held up. */
export function Streamed({ streaming = false, restMs = 0, className, children }: ChartCardProps): ReactNode {
  const place = useRef<HTMLDivElement>(null);
  const drawnAt = useRef(Number.NEGATIVE_INFINITY);
  const [visible, setVisible] = useState(false);
  const [drawn, setDrawn] = useState<ReactNode>(null);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => setVisible(entries[entries.length - 1].isIntersecting));
    if (place.current) observer.observe(place.current);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    if (streaming && !visible) return;
    const draw = (): void => {
      drawnAt.current = performance.now();
      setDrawn(children);
    };
    const rest = streaming ? drawnAt.current + restMs - performance.now() : 0;
    if (rest <= 0) return drawInTurn(draw, visible);
    const timer = setTimeout(draw, rest);
    return () => clearTimeout(timer);
  }, [children, visible, streaming, restMs]);
  return (
    <div ref={place} className={className} style={drawn ? undefined : { minHeight: '24rem' }}>
      {drawn}
    </div>
  );
}
