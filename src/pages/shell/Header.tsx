import { HardDrive, Moon, Sun } from 'lucide-react';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import { hrefOf, PAGE_NAMES, useRoute } from '../../state/app/route.ts';
import { Button, IconButton } from '../../ui/Button.tsx';
import { ErrorBoundary } from '../../ui/ErrorBoundary.tsx';
import { toggleTheme, useTheme } from '../../ui/theme.ts';
import { PAGES } from './pages.ts';

const WorkDialog = lazy(() => import('./WorkDialog.tsx'));

export function Header({ onSkip }: { onSkip(): void }): ReactNode {
  const current = useRoute((route) => route.page);
  const dark = useTheme() === 'dark';
  const [showingWork, setShowingWork] = useState(false);
  return (
    <header className="shell-header no-print">
      <div className="shell-bar">
        <Button variant="primary" className="shell-skip" onClick={onSkip}>
          Skip to the page
        </Button>
        <a className="shell-brand" href={hrefOf('home')} aria-current={current === 'home' ? 'page' : undefined}>
          <img src="./icon.svg" alt="" width={26} height={26} />
          Latent Lab
        </a>
        <nav className="shell-nav" aria-label="Pages">
          {PAGE_NAMES.map((page) => {
            const { label, icon: Icon } = PAGES[page];
            return (
              <a key={page} href={hrefOf(page)} aria-current={page === current ? 'page' : undefined}>
                <Icon aria-hidden />
                {label}
              </a>
            );
          })}
        </nav>
        <div className="shell-tools">
          <Button variant="ghost" compact icon={HardDrive} onClick={() => setShowingWork(true)}>
            Your work
          </Button>
          <IconButton
            label={dark ? 'Use light colours' : 'Use dark colours'}
            icon={dark ? Sun : Moon}
            onClick={toggleTheme}
          />
        </div>
      </div>
      {showingWork && (
        <ErrorBoundary>
          <Suspense>
            <WorkDialog onClose={() => setShowingWork(false)} />
          </Suspense>
        </ErrorBoundary>
      )}
    </header>
  );
}
