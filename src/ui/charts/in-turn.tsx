import { type ReactNode, useEffect, useState } from 'react';
import { flushSync } from 'react-dom';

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
export function drawInTurn(draw: () => void, urgent: boolean): () => void {
  waiting.set(draw, { urgent });
  if (!drawing) setTimeout(drawNext);
  drawing = true;
  return () => void waiting.delete(draw);
}

/** Draws its children in a task of their own. */
export function InTurn({ children }: { children: ReactNode }): ReactNode {
  const [drawn, setDrawn] = useState<ReactNode>(null);
  useEffect(() => drawInTurn(() => setDrawn(children), true), [children]);
  return drawn;
}
