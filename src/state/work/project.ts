import { datasetRef } from '../../core/data/dataset-file.ts';
import type { RecordKind, StoredRecord } from '../../core/files/stored-record.ts';
import { countOf, listOf } from '../../core/format.ts';
import { withWorker } from '../../workers/browser/workers.ts';
import { ask } from '../app/question.ts';
import { storeDataset, useDataset } from '../data/dataset.ts';
import type { LoadedDataset } from '../data/stored-datasets.ts';
import { useModels } from '../models/library.ts';
import { type Change, idOf, readRecords } from '../storage/database.ts';
import { CHOSEN_MODEL, choices, SETTINGS_GROUP } from '../storage/settings.ts';
import { applyUndoably, contentOf } from '../storage/undo.ts';
import { runFileTask } from '../tasks/file-task.ts';
import { mergeSweepRecords, migrateSweepRecord } from '../tune/migrate.ts';
import { groupIdOf } from './work-list.ts';

/** What a person has said, as against what was computed: two people's must never be mixed unasked. */
const PERSONAL: [RecordKind, string][] = [
  ['rating', 'ratings'],
  ['lesson', 'lesson work'],
];

/** What is stored, once it says that this tab's dataset, filter and model are the ones in use. Another tab's may have been. */
async function readOwnWork(): Promise<StoredRecord[]> {
  const { current } = useDataset.getState();
  if (current) await storeDataset(current);
  await choices.put(CHOSEN_MODEL, useModels.getState().chosenId, SETTINGS_GROUP);
  return (await readRecords()).filter(({ kind }) => kind !== 'undo');
}

export const projectFile = (): Promise<Blob | undefined> =>
  runFileTask('Saving the project', async (job) => {
    const records = await readOwnWork();
    return withWorker('project', (worker) => worker.call('writeProject', records, job));
  });

/** Adds the project's work to what is here, in one step that can be undone. */
export async function openProject(file: Blob): Promise<void> {
  const theirs = await runFileTask('Opening the project', async (job) =>
    migrated(await withWorker('project', (worker) => worker.call('readProject', file, job))),
  );
  if (!theirs) return;
  const changes = await changesFor(theirs, await readOwnWork());
  if (!changes) return;
  const pieces = new Set(theirs.filter((record) => changes.includes(record)).map(groupIdOf)).size;
  await applyUndoably(changes, { label: `Opened the project: ${countOf(pieces, 'piece')} of work` }, 'restored');
}

async function migrated(records: StoredRecord[]): Promise<StoredRecord[]> {
  let all = records.filter(({ kind }) => kind !== 'undo');
  for (const { value } of records.filter(({ kind }) => kind === 'dataset')) {
    for (const part of [value as LoadedDataset | null, (value as LoadedDataset | null)?.unfiltered]) {
      const ref = part?.ref?.blob && (await datasetRef(part.ref.blob).catch(() => null));
      if (ref) all = all.map((record) => migrateSweepRecord(record, ref));
    }
  }
  return [...new Map(all.map((record) => [idOf(record), record])).values()];
}

/** Null if the user cancels. */
async function changesFor(theirs: StoredRecord[], mine: StoredRecord[]): Promise<Change[] | null> {
  const own = new Map(mine.map((record) => [idOf(record), record]));
  const differs = (record: StoredRecord): boolean => contentOf(own.get(idOf(record))) !== contentOf(record);
  const disputed = PERSONAL.filter(
    ([kind]) => mine.some((record) => record.kind === kind) && theirs.some((one) => one.kind === kind && differs(one)),
  );
  const isDisputed = ({ kind }: StoredRecord): boolean => disputed.some(([other]) => other === kind);
  const answer = disputed.length === 0 ? 'mine' : await askWhose(listOf(disputed.map(([, words]) => words)));
  if (!answer) return null;
  const taken = theirs.filter((record) => {
    const present = own.get(idOf(record));
    if (isDisputed(record)) return answer === 'theirs' || (answer === 'both' && !present);
    return !record.key.endsWith('|looks') || mergeSweepRecords(present, record) === record;
  });
  const theirIds = new Set(theirs.map(idOf));
  const dropped = mine.filter((record) => answer === 'theirs' && isDisputed(record) && !theirIds.has(idOf(record)));
  return [...taken, ...dropped.map(({ kind, key }) => ({ kind, key }))];
}

const askWhose = (what: string): Promise<'mine' | 'both' | 'theirs' | null> =>
  ask({
    title: 'Whose work should count?',
    text: `You have ${what} here, and the project’s differ. If the project is your own, use both: where they disagree, what is here stands. Its datasets, sweeps and models are added in any case, and “Your work” can undo it all.`,
    choices: [
      { answer: 'mine', label: 'Only mine' },
      { answer: 'both', label: 'Both' },
      { answer: 'theirs', label: 'Only the project’s' },
    ],
  });
