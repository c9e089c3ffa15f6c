import type { ReactNode } from 'react';
import { Badge } from '../../ui/Callout.tsx';

/** A row's name, the part that it plays, and a line of small print. */
export function ModelName({ name, part, note }: { name: string; part: string; note?: string }): ReactNode {
  return (
    <span className="compare-name">
      <strong>{name}</strong> {part && <Badge tone={part.startsWith('winner') ? 'good' : 'neutral'}>{part}</Badge>}
      {note && <span className="compare-note">{note}</span>}
    </span>
  );
}
