import { memo, type ReactNode, useEffect, useRef, useState } from 'react';

const Held = memo(
  ({ children }: { held: boolean; children: ReactNode }): ReactNode => children,
  (_, next) => next.held,
);

/** While results are `streaming`, a chart that nobody can see is not redrawn, which leaves the cores to the work. */
export function RestsOffScreen({
  streaming,
  className,
  children,
}: {
  streaming: boolean;
  className?: string;
  children: ReactNode;
}): ReactNode {
  const place = useRef<HTMLDivElement>(null);
  const [visible, setVisible] = useState(true);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => setVisible(entries[entries.length - 1].isIntersecting));
    if (place.current) observer.observe(place.current);
    return () => observer.disconnect();
  }, []);
  return (
    <div ref={place} className={className}>
      <Held held={streaming && !visible}>{children}</Held>
    </div>
  );
}
