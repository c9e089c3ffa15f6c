import { lazy, type ReactNode, Suspense } from 'react';
import type { DatasetRef } from '../../core/data/dataset-file.ts';
import type { DatasetSummary } from '../../core/data/summary.ts';
import { WhenVisible } from '../../ui/Layout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';

export interface StatisticsProps {
  data: DatasetRef;
  summary: DatasetSummary;
}

// Recharts alone would use up the first screen's allowance of JavaScript.
const StatisticsCharts = lazy(() => import('./StatisticsCharts.tsx'));

export function DataStatistics(props: StatisticsProps): ReactNode {
  return (
    <WhenVisible>
      <Suspense fallback={<ProgressBar progress={{ label: 'Loading the charts' }} />}>
        <StatisticsCharts {...props} />
      </Suspense>
    </WhenVisible>
  );
}
