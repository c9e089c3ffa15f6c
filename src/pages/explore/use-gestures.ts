import { type DOMAttributes, type RefObject, useEffect, useEffectEvent, useRef } from 'react';
import type { Spot } from './geometry.ts';

interface Gestures {
  /** What is under `from` should go to `to`, and be `factor` times as large. */
  onMove(from: Spot, to: Spot, factor: number): void;
  onTap(at: Spot, byTouch: boolean): void;
  onHover(at: Spot | null): void;
  /** Zoomed right out, the wheel scrolls the page down as it does anywhere else. */
  zoomedOut: boolean;
}

/** Pixels that a tap may slip before it is a drag. */
const SLIP = 5;
const LINE_PIXELS = 30;

const distance = (a: Spot, b: Spot): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
const middle = (a: Spot, b: Spot): Spot => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

/** Drag, pinch, wheel, tap and hover on one element, in its own pixels. */
export function useGestures(
  element: RefObject<HTMLElement | null>,
  { onMove, onTap, onHover, zoomedOut }: Gestures,
): DOMAttributes<HTMLElement> {
  const held = useRef({ pointers: new Map<number, Spot>(), start: null as Spot | null }).current;
  const spotOf = ({ clientX, clientY }: { clientX: number; clientY: number }): Spot => {
    const { left = 0, top = 0 } = element.current?.getBoundingClientRect() ?? {};
    return [clientX - left, clientY - top];
  };

  const onWheel = useEffectEvent((event: WheelEvent) => {
    if (zoomedOut && event.deltaY >= 0 && !event.ctrlKey) return;
    event.preventDefault();
    // A trackpad's pinch arrives as a wheel with Ctrl, in much smaller steps.
    const pixels = event.deltaY * (event.deltaMode ? LINE_PIXELS : 1) * (event.ctrlKey ? 4 : 1);
    onMove(spotOf(event), spotOf(event), 2 ** (-pixels / 300));
  });
  // React's own wheel listener is passive, and cannot keep the page from scrolling.
  useEffect(() => {
    const target = element.current;
    const listener = (event: WheelEvent): void => onWheel(event);
    target?.addEventListener('wheel', listener, { passive: false });
    return () => target?.removeEventListener('wheel', listener);
  }, [element]);

  return {
    onPointerDown(event) {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      held.pointers.set(event.pointerId, spotOf(event));
      held.start = held.pointers.size === 1 ? spotOf(event) : null;
    },
    onPointerMove(event) {
      const [from, to] = [held.pointers.get(event.pointerId), spotOf(event)];
      if (!from) return onHover(to);
      if (held.start && distance(held.start, to) < SLIP) return;
      held.start = null;
      held.pointers.set(event.pointerId, to);
      const other = [...held.pointers.values()].find((spot) => spot !== to);
      if (!other) onMove(from, to, 1);
      else onMove(middle(from, other), middle(to, other), distance(to, other) / (distance(from, other) || 1));
    },
    onPointerUp(event) {
      if (held.pointers.delete(event.pointerId) && held.start) onTap(held.start, event.pointerType !== 'mouse');
    },
    onPointerCancel: (event) => held.pointers.delete(event.pointerId),
    onPointerLeave: () => onHover(null),
    onDoubleClick: (event) => onMove(spotOf(event), spotOf(event), 2),
  };
}
