import { lazy, type ReactNode, Suspense } from 'react';
import { useDataset } from '../../state/data/dataset.ts';
import { Page } from '../../ui/Layout.tsx';
import { DataStatistics } from './DataStatistics.tsx';
import { DropZone } from './DropZone.tsx';
import { FirstModel } from './FirstModel.tsx';
import { LoadStatus } from './LoadStatus.tsx';
import { Overview } from './Overview.tsx';
import './data.css';

const Reading = lazy(() => import('./Reading.tsx'));
const Filters = lazy(() => import('./Filters.tsx'));

export default function DataPage(): ReactNode {
  const current = useDataset((state) => state.current);
  // Whoever brings a file first wants to know that it was read rightly.
  const own = current?.spec.source.kind === 'files';
  return (
    <Page title="Data" description="What is in your ratings, and were they read correctly?" className="data-page">
      <LoadStatus />
      <div className="data-top">
        <Overview dataset={current} />
        <DropZone />
      </div>
      {current && !own && <FirstModel />}
      {current && (
        // One boundary, or the charts would be in view, and so be fetched, while the cards above them load.
        <Suspense>
          {current.report.files.length > 0 && <Reading dataset={current} />}
          {own && <FirstModel />}
          <Filters key={JSON.stringify([current.ref.id, current.spec.prepare])} dataset={current} />
          <DataStatistics data={current.ref} summary={current.summary} />
        </Suspense>
      )}
    </Page>
  );
}
