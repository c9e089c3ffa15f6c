import { type ReactNode, useEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { classes } from '../classes.ts';

const waiting = new Map<() => void, { urgent: boolean }>();
let drawing = false;

function drawNext(): void {
  drawing = waiting.size > 0;
  if (!drawing) return;
  setTimeout(drawNext);
  const [draw] = [...waiting].find(([, { urgent }]) => urgent) ?? [...waiting.keys()];
  waiting.delete(draw);
  flushSync(draw);
}

/** Recharts cannot be interrupted, so charts are drawn one to a task. Returns how to withdraw. */
function drawInTurn(draw: () => void, urgent: boolean): () => void {
  waiting.set(draw, { urgent });
  if (!drawing) setTimeout(drawNext);
  drawing = true;
  return () => void waiting.delete(draw);
}

interface ChartCardProps {
  /** While results stream in, a chart that nobody can see is not redrawn, which leaves the cores to the work. */
  streaming?: boolean;
  className?: string;
  children: ReactNode;
}

/** A panel for one of many charts that change together. Those in sight are drawn first, and input is never held up. */
export function ChartCard({ streaming = false, className, children }: ChartCardProps): ReactNode {
  const place = useRef<HTMLDivElement>(null);
  const [visible, setVisible] = useState(false);
  const [drawn, setDrawn] = useState<ReactNode>(null);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => setVisible(entries[entries.length - 1].isIntersecting));
    if (place.current) observer.observe(place.current);
    return () => observer.disconnect();
  }, []);
  useEffect(
    () => (visible || !streaming ? drawInTurn(() => setDrawn(children), visible) : undefined),
    [children, visible, streaming],
  );
  return (
    <div ref={place} className={classes('card stack', className)} style={drawn ? undefined : { minHeight: '24rem' }}>
      {drawn}
    </div>
  );
}
