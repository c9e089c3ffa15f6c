import { useEffect } from 'react';

/** Nobody reads a new card this fast, and it is the usual limit of a double click. */
const DOUBLE_TAP_MS = 500;
const SAME_PLACE_PIXELS = 24;

/**
 * Drops the second half of a double tap on a button or a link. By then the next card, the next row or a dialog lies under the
 * finger, and would take an answer that nobody meant. Keys are never dropped, nor are taps in `[data-repeats]`.
 */
export function useSingleTaps(): void {
  useEffect(() => {
    let last: MouseEvent | undefined;
    const filter = (event: MouseEvent): void => {
      const { target, detail, timeStamp, clientX, clientY } = event;
      if (detail === 0 || !(target instanceof Element)) return;
      if (!target.closest('button, a') || target.closest('[data-repeats]')) return;
      const isSecond =
        last !== undefined &&
        timeStamp - last.timeStamp < DOUBLE_TAP_MS &&
        Math.hypot(clientX - last.clientX, clientY - last.clientY) < SAME_PLACE_PIXELS;
      if (isSecond) {
        event.stopPropagation();
        event.preventDefault();
      } else last = event;
    };
    addEventListener('click', filter, { capture: true });
    return () => removeEventListener('click', filter, { capture: true });
  }, []);
}
