import { connectTabs } from './storage/changes.ts';
import { expireUndoSteps } from './storage/undo.ts';

/** Starts what every page needs. A page's own state starts when that page is first opened. */
export async function startLab(): Promise<void> {
  connectTabs();
  await expireUndoSteps();
}
