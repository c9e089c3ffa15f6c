import { Activity, FolderOpen, GraduationCap, type LucideIcon, Star, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { rowNoun } from '../../core/data/row-noun.ts';
import { countOf, formatCount } from '../../core/format.ts';
import { openFiles } from '../../state/app/open-files.ts';
import { hrefOf, type PageName } from '../../state/app/route.ts';
import { type LoadedDataset, useDataset, useLoading } from '../../state/data/dataset.ts';
import { ensureQuickBlend } from '../../state/recommend/blend.ts';
import { FileButton } from '../../ui/Button.tsx';
import { named } from '../../ui/dropped-files.ts';
import { ratePrompt } from '../../wording/words.ts';
import { TaskStatus } from '../shared/TaskStatus.tsx';
import { Factorisation } from './Factorisation.tsx';
import { RecentWork, useRecentWork } from './RecentWork.tsx';
import './home.css';

interface Way {
  page: PageName;
  icon: LucideIcon;
  title: string;
  text: string;
}

const waysIn = (dataset: LoadedDataset | null): Way[] => [
  {
    page: 'for-you',
    icon: Star,
    title: dataset ? ratePrompt(dataset.summary) : 'Rate films',
    text: 'Answer ten, and get your own list.',
  },
  { page: 'train', icon: Activity, title: 'Watch a model learn', text: 'Move a slider, and see it fit or overfit.' },
  { page: 'data', icon: Upload, title: 'Try your own data', text: 'Ratings, plays or a shop’s orders.' },
  {
    page: 'learn',
    icon: GraduationCap,
    title: 'Take or teach the course',
    text: 'Short lessons that mark themselves.',
  },
];

export default function HomePage(): ReactNode {
  const current = useDataset((state) => state.current);
  const loading = useLoading();
  const work = useRecentWork();
  return (
    <div className="home stack">
      <div className="home-hero">
        <div className="stack tight">
          <h1>A recommender lab in your browser</h1>
          <p className="muted">Nothing to install, and your data never leaves this device.</p>
        </div>
        <Factorisation />
      </div>
      {work && (
        <>
          <RecentWork work={work} />
          <nav className="home-ways" aria-label="Ways in">
            {waysIn(current).map(({ page, icon: Icon, title, text }) => (
              <a
                key={page}
                className="card"
                href={hrefOf(page)}
                onPointerEnter={page === 'for-you' ? ensureQuickBlend : undefined}
              >
                <Icon aria-hidden />
                <strong>{title}</strong>
                <span className="small muted">{text}</span>
              </a>
            ))}
          </nav>
          <TaskStatus task={loading} />
          <div className="row spread">
            <p className="small muted">
              {current && <Loaded dataset={current} />}
              Drop data, a model or a project on any page to open it.
            </p>
            <FileButton compact multiple icon={FolderOpen} onFiles={(files) => openFiles(files.map(named))}>
              Open files
            </FileButton>
          </div>
        </>
      )}
    </div>
  );
}

function Loaded({ dataset: { name, summary } }: { dataset: LoadedDataset }): ReactNode {
  return (
    <>
      {name} is loaded, with <span className="numeric">{formatCount(summary.ratings)}</span> {rowNoun(summary)}
      {summary.ratings === 1 ? '' : 's'} of {countOf(summary.items, summary.itemKind)}.{' '}
    </>
  );
}
