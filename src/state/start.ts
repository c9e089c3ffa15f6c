import { startRoute } from './app/route.ts';
import { startDataset, useDataset } from './data/dataset.ts';
import { listDatasets } from './data/stored-datasets.ts';
import { loadLibrary } from './models/library.ts';
import { connectTabs } from './storage/changes.ts';
import { persistOnFirstWork } from './storage/persistence.ts';
import { expireUndoSteps } from './storage/undo.ts';
import { migrateSweeps } from './tune/migrate.ts';

/** Starts what every page needs. A page's own state starts when that page is first opened. */
export async function startLab(): Promise<void> {
  startRoute();
  connectTabs();
  persistOnFirstWork();
  useDataset.subscribe(({ current }, before) => {
    if (current && current.ref.id !== before.current?.ref.id) void migrateSweeps(current.ref);
  });
  await Promise.all([startDataset(), loadLibrary(), expireUndoSteps()]);
  for (const { ref, unfiltered } of await listDatasets()) {
    await migrateSweeps(ref);
    if (unfiltered) await migrateSweeps(unfiltered.ref);
  }
}
