import type { LucideIcon } from 'lucide-react';
import { type ReactNode, useEffect, useId, useRef, useState } from 'react';
import { classes } from './classes.ts';

interface Titled {
  title: string;
  /** A plain sentence under the title. */
  description?: ReactNode;
  actions?: ReactNode;
  className?: string;
  children?: ReactNode;
}

/** A whole page: its one h1, then its cards in a column. */
export function Page({ title, description, actions, className, children }: Titled): ReactNode {
  return (
    <div className={classes('stack', className)}>
      <div className="page-header">
        <h1>{title}</h1>
        {description && <p className="muted">{description}</p>}
        {actions && <div className="row no-print">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

/** A panel with an h2, and its children in a column. */
export function Card({ title, description, actions, className, children }: Partial<Titled>): ReactNode {
  const id = useId();
  return (
    <section className={classes('card stack', className)} aria-labelledby={title ? id : undefined}>
      {title && (
        <div className="card-header">
          <div>
            <h2 id={id}>{title}</h2>
            {description && <p className="muted small">{description}</p>}
          </div>
          {actions && <div className="row">{actions}</div>}
        </div>
      )}
      {children}
    </section>
  );
}

const unfolded = new Set<string>();

/** A card that shows only its title until it is asked for. It then stays open, through a change of data or page. */
export function FoldedCard({
  title,
  description,
  children,
}: Pick<Titled, 'title' | 'description' | 'children'>): ReactNode {
  const [open] = useState(unfolded.has(title));
  return (
    <section className="card folded-card" aria-label={title}>
      <Disclosure summary={title} open={open} onToggle={(now) => (now ? unfolded.add(title) : unfolded.delete(title))}>
        {description && <p className="muted small">{description}</p>}
        {children}
      </Disclosure>
    </section>
  );
}

/** Says why there is nothing here, and what to do next. */
export function EmptyState({
  icon: Icon,
  title,
  actions,
  children,
}: Omit<Titled, 'description' | 'className'> & { icon?: LucideIcon }): ReactNode {
  return (
    <div className="empty-state stack tight">
      {Icon && <Icon aria-hidden />}
      <strong>{title}</strong>
      <div className="muted small">{children}</div>
      {actions && <div className="row">{actions}</div>}
    </div>
  );
}

/** Detail on demand. Its children are not rendered, nor their code loaded, until it is first opened. */
export function Disclosure({
  summary,
  open = false,
  onToggle,
  children,
}: {
  summary: ReactNode;
  open?: boolean;
  onToggle?(open: boolean): void;
  children: ReactNode;
}): ReactNode {
  const [wasOpened, setWasOpened] = useState(open);
  return (
    <details
      className="disclosure"
      open={open}
      onToggle={({ currentTarget }) => {
        setWasOpened(true);
        onToggle?.(currentTarget.open);
      }}
    >
      <summary>{summary}</summary>
      {wasOpened && <div className="stack">{children}</div>}
    </details>
  );
}

/** Renders its children once their place has been scrolled to. */
export function WhenVisible({ height = '20rem', children }: { height?: string; children: ReactNode }): ReactNode {
  const place = useRef<HTMLDivElement>(null);
  const [seen, setSeen] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => entries.some((entry) => entry.isIntersecting) && setSeen(true),
    );
    if (place.current) observer.observe(place.current);
    return () => observer.disconnect();
  }, []);
  return seen ? children : <div ref={place} style={{ minHeight: height }} />;
}

/** A row of large figures. */
export function Stats({
  items,
}: {
  items: readonly { label: string; value: ReactNode; note?: ReactNode }[];
}): ReactNode {
  return (
    <dl className="stats">
      {items.map(({ label, value, note }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd className="stat-value numeric">{value}</dd>
          {note && <dd className="stat-note">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}
