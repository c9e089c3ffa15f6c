import { type ReactNode, Suspense, useEffect, useRef } from 'react';
import { useRoute } from '../../state/app/route.ts';
import { ErrorBoundary } from '../../ui/ErrorBoundary.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';
import { DropAnywhere } from './DropAnywhere.tsx';
import { Header } from './Header.tsx';
import { InUse } from './InUse.tsx';
import { Notices } from './Notices.tsx';
import { PAGES } from './pages.ts';
import { QuestionDialog } from './QuestionDialog.tsx';
import { StorageWarning } from './StorageWarning.tsx';
import './shell.css';

export function App(): ReactNode {
  const page = useRoute((route) => route.page);
  const { label, Component } = PAGES[page];
  const main = useRef<HTMLElement>(null);
  const shownPage = useRef(page);

  // A change of page should feel like one: a new title, the top of the page, and the focus at its start.
  useEffect(() => {
    document.title = page === 'home' ? 'Latent Lab' : `${label} · Latent Lab`;
    if (shownPage.current === page) return;
    shownPage.current = page;
    scrollTo(0, 0);
    main.current?.focus({ preventScroll: true });
  }, [page, label]);

  return (
    <>
      <Header onSkip={() => main.current?.focus()} />
      <InUse />
      <main ref={main} className="shell-main" tabIndex={-1}>
        <StorageWarning />
        <ErrorBoundary key={page}>
          <Suspense
            fallback={
              <div className="shell-loading">
                <ProgressBar progress={{ label: `Opening ${label}` }} />
              </div>
            }
          >
            <Component />
          </Suspense>
        </ErrorBoundary>
      </main>
      <DropAnywhere />
      <Notices />
      <QuestionDialog />
    </>
  );
}
