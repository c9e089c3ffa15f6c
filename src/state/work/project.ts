import type { RecordKind, StoredRecord } from '../../core/files/stored-record.ts';
import { countOf } from '../../core/format.ts';
import { createWorker } from '../../workers/browser/workers.ts';
import { announce } from '../storage/changes.ts';
import { type RecordId, readRecords, retryUnsaved, writeRecords } from '../storage/database.ts';
import { applyUndoably } from '../storage/undo.ts';

/** Records that the user sees, and deletes, as one thing. */
export interface WorkGroup {
  name: string;
  kinds: RecordKind[];
  ids: RecordId[];
  bytes: number;
  savedAt: number;
}

const worker = createWorker('project');

export async function listWork(): Promise<WorkGroup[]> {
  const groups = new Map<string, WorkGroup>();
  for (const record of await readRecords()) {
    const { kind, key, group: name, savedAt } = record;
    const group = groups.get(name) ?? { name, kinds: [], ids: [], bytes: 0, savedAt };
    if (!group.kinds.includes(kind)) group.kinds.push(kind);
    group.ids.push({ kind, key });
    group.bytes += bytesOf(record);
    group.savedAt = Math.max(group.savedAt, savedAt);
    groups.set(name, group);
  }
  return [...groups.values()].sort((a, b) => b.savedAt - a.savedAt);
}

function bytesOf({ value }: StoredRecord): number {
  let blobBytes = 0;
  const text = JSON.stringify(value, (_key, part: unknown) => {
    if (part instanceof Blob) blobBytes += part.size;
    return part;
  });
  return blobBytes + (text?.length ?? 0);
}

export async function deleteWork(groups: readonly WorkGroup[]): Promise<void> {
  const ids = groups.flatMap((group) => group.ids);
  await writeRecords(ids);
  await retryUnsaved();
  announce(ids, 'deleted');
}

export const projectFile = async (): Promise<Blob> =>
  worker.call(
    'writeProject',
    (await readRecords()).filter(({ kind }) => kind !== 'undo'),
  );

/** Adds the project's work to what is here. Where both hold the same piece, the project's wins; Undo brings ours back. */
export async function openProject(file: Blob): Promise<void> {
  const records = await worker.call('readProject', file);
  const label = `Opened the project: ${countOf(new Set(records.map(({ group }) => group)).size, 'piece')} of work`;
  await applyUndoably(records, { label }, 'restored');
}
