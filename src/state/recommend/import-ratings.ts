import { create } from 'zustand';
import { countOf } from '../../core/format.ts';
import type { ModelRef } from '../../core/models/model.ts';
import type { DroppedFile } from '../app/open-files.ts';
import { createTask } from '../tasks/task.ts';
import { giveAnswers, loadMyRatings, type Step, standingChanges } from './my-ratings.ts';
import { inBackground, type Reply } from './recommender.ts';

export interface ImportReport extends Reply<'importFile'> {
  /** The site or the file that the ratings came from. */
  from: string;
  /** Undefined where the import changed nothing. */
  step?: Step;
}

interface ImportState {
  report: ImportReport | null;
  /** A dropped file of my ratings, which waits for a model to be matched against. */
  dropped: DroppedFile | null;
}

export const useImport = create<ImportState>(() => ({ report: null, dropped: null }));
export const useImportTask = createTask();

export async function importMyRatings(model: ModelRef, file: DroppedFile): Promise<void> {
  useImport.setState({ report: null, dropped: null });
  const imported = await useImportTask.getState().run(`Matching ${file.name}`, async (job) => {
    await loadMyRatings();
    return inBackground('importFile', { model, file }, job);
  });
  if (!imported) return;
  const from = imported.source === 'list' ? file.name : imported.source;
  const step = giveAnswers(imported.answers, `Imported ${countOf(imported.answers.length, 'rating')} from ${from}`);
  useImport.setState({ report: { ...imported, from, step } });
}

/** A report is true only while some of what it imported is still there. */
export function isReportCurrent({ step, answers }: ImportReport): boolean {
  const changes = step?.changes ?? answers.map((after) => ({ key: after.key, after }));
  return changes.length === 0 || standingChanges({ changes }).length > 0;
}

/** Letterboxd's and IMDb's headers for one person's ratings. */
const KNOWN_HEADER = /^.*(Letterboxd URI|Const,.*Your Rating)/;
/** A larger file is no one person's list, and is not read twice to find that out. */
const MAX_LIST_BYTES = 1 << 20;

/** The file of one person's ratings among those dropped; undefined if they are a dataset. */
export async function ownRatingsAmong(files: readonly DroppedFile[]): Promise<DroppedFile | undefined> {
  if (files.length > 1) {
    // Letterboxd's export, unpacked.
    const named = (pattern: RegExp): DroppedFile[] => files.filter(({ name }) => pattern.test(name));
    const [ratings] = named(/(^|\/)ratings\.csv$/).sort((a, b) => a.name.length - b.name.length);
    return ratings && named(/(^|\/)(watched|diary)\.csv$/).length > 0 ? ownRatingsAmong([ratings]) : undefined;
  }
  const [file] = files;
  const isOwn =
    /letterboxd.*\.zip$/i.test(file.name) ||
    KNOWN_HEADER.test(await file.blob.slice(0, 400).text()) ||
    (file.blob.size <= MAX_LIST_BYTES && (await inBackground('isOnePersonsList', { file }, {})));
  return isOwn ? file : undefined;
}
