import { type RefObject, useLayoutEffect, useRef } from 'react';

const TIMING = { duration: 200, easing: 'ease-out' };

/** When `contents` changes, a list's rows glide from their old places and new ones fade in. */
export function useRowTransitions(contents: unknown): RefObject<HTMLOListElement | null> {
  const list = useRef<HTMLOListElement>(null);
  const tops = useRef(new Map<HTMLElement, number>());
  useLayoutEffect(() => {
    const rows = [...(list.current?.querySelectorAll('li') ?? [])];
    const before = tops.current;
    tops.current = new Map(rows.map((row) => [row, row.offsetTop - rows[0].offsetTop]));
    if (before.size === 0 || matchMedia('(prefers-reduced-motion: reduce)').matches) return;
    for (const [row, top] of tops.current) {
      const from = before.get(row);
      if (from === undefined) row.animate({ opacity: [0.35, 1] }, TIMING);
      else if (from !== top) row.animate({ translate: [`0 ${from - top}px`, '0 0'] }, TIMING);
    }
  }, [contents]);
  return list;
}
