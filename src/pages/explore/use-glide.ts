import { useEffect, useRef, useState } from 'react';

const GLIDE_MS = 450;

/** Follows `target`: smoothly, unless `instant` or the user has asked for less motion. */
export function useGlide<T extends number[]>(target: T, instant = false): T {
  const [shown, setShown] = useState(target);
  const latest = useRef(target);
  const key = target.join();
  useEffect(() => {
    const [from, to] = [latest.current, key.split(',').map(Number) as T];
    const show = (values: T): void => {
      latest.current = values;
      setShown(values);
    };
    if (instant || matchMedia('(prefers-reduced-motion: reduce)').matches) return show(to);
    const start = performance.now();
    let frame = requestAnimationFrame(function step() {
      const left = Math.max(0, 1 - (performance.now() - start) / GLIDE_MS) ** 3;
      show(to.map((value, at) => value + left * (from[at] - value)) as T);
      if (left > 0) frame = requestAnimationFrame(step);
    });
    return () => cancelAnimationFrame(frame);
  }, [key, instant]);
  return instant ? target : shown;
}
