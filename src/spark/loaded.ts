import type { ReadReport } from '../core/data/read/report.ts';
import type { DatasetSummary } from '../core/data/summary.ts';
import type { Experiment } from '../core/experiment/experiment.ts';
import { RATINGS_COPY, TITLES_FILE } from './bundle.ts';
import type { SparkData } from './job.ts';
import { plainTable, tableOf, withoutPatterns } from './table.ts';

/**
 * How Spark is to read the dataset that a page has loaded: from its own files, or else from a plain copy.
 * `summary` is of the data before its filters. `needs` are the user's files, which go beside the programs.
 */
export function exportOfLoaded(
  { split, data: { source } }: Experiment,
  { feedback, scale, itemKind, hasTimes, hasTitles }: DatasetSummary,
  report: ReadReport,
): { data: SparkData; needs: string[] } {
  const own = source.kind === 'files' && tableOf(report);
  const ownPaths = typeof own === 'object' ? own.paths : [];
  const ratings =
    typeof own === 'object' ? { ...own, paths: ownPaths.map(withoutPatterns) } : plainTable(RATINGS_COPY, hasTimes);
  const testPaths = split.kind === 'file' ? [split.test] : [];
  const test =
    split.kind === 'file' ? { ...ratings, basePath: undefined, paths: testPaths.map(withoutPatterns) } : undefined;
  const titles = hasTitles ? { path: TITLES_FILE, form: 'lab' as const } : undefined;
  return {
    data: { ratings, test, titles, feedback, scale, itemKind },
    needs: [...ownPaths, ...testPaths],
  };
}
