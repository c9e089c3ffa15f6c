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
const DateSplit = lazy(() => import('./DateSplit.tsx'));
const Filters = lazy(() => import('./Filters.tsx'));

export default function DataPage(): ReactNode {
  const current = useDataset((state) => state.current);
  // Whoever brings a file first wants to know that it was read rightly.
  const own = current?.spec.source.kind === 'files';
  const isLog = current?.summary.feedback === 'implicit' && current.summary.hasTimes;
  return (
    <Page title="Data" description="Bring your own data, and check that it was read correctly." className="data-page">
      <LoadStatus />
      <div className="data-top" data-own={own}>
        <Overview dataset={current} />
        <DropZone />
      </div>
      {current && !own && !isLog && <FirstModel />}
      {current && (
        // One boundary, or the charts would be in view, and so be fetched, while the cards above them load.
        <Suspense>
          {current.report.files.length > 0 && <Reading dataset={current} />}
          {isLog && <DateSplit key={current.ref.id} dataset={current} />}
          {(own || isLog) && <FirstModel />}
          <Filters key={JSON.stringify([current.ref.id, current.spec.prepare])} dataset={current} />
          <DataStatistics data={current.ref} summary={current.summary} />
        </Suspense>
      )}
    </Page>
  );
}
