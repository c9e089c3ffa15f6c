import { Boxes, Database, GraduationCap, type LucideIcon, Scale, SlidersHorizontal, Star } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { onChange } from '../../state/storage/changes.ts';
import { listResumable, type Resumable } from '../../state/work/resume.ts';
import { Card } from '../../ui/Layout.tsx';

const SHOWN = 4;

const ICONS: Record<Resumable['kind'], LucideIcon> = {
  comparison: Scale,
  dataset: Database,
  model: Boxes,
  trial: SlidersHorizontal,
  rating: Star,
  lesson: GraduationCap,
};

const DAY = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short' });

/** Null until the store has been read. */
export function useRecentWork(): Resumable[] | null {
  const [work, setWork] = useState<Resumable[] | null>(null);
  useEffect(() => {
    const list = (): void => void listResumable().then(setWork, () => setWork([]));
    list();
    return onChange(null, (_cause, changed) => changed.some(({ kind }) => kind !== 'trial') && list());
  }, []);
  return work;
}

export function RecentWork({ work }: { work: Resumable[] }): ReactNode {
  if (work.length === 0) return null;
  return (
    <Card title="Carry on" className="home-recent">
      <ul>
        {work.slice(0, SHOWN).map(({ id, kind, name, detail, savedAt, resume }) => {
          const Icon = ICONS[kind];
          return (
            <li key={id}>
              <button type="button" onClick={resume}>
                <Icon aria-hidden />
                <span className="field-label">{name}</span>
                <span className="field-help">{[detail, DAY.format(savedAt)].filter(Boolean).join(' · ')}</span>
              </button>
            </li>
          );
        })}
      </ul>
    </Card>
  );
}
