import { countOfRows } from '../../core/data/row-noun.ts';
import type { DatasetSummary } from '../../core/data/summary.ts';
import type { RecordKind, StoredRecord, WorkGroup } from '../../core/files/stored-record.ts';
import { countOf } from '../../core/format.ts';
import { announce } from '../storage/changes.ts';
import { type RecordId, readRecords, retryUnsaved, writeRecords } from '../storage/database.ts';

/** One row of "Your work". */
export interface WorkItem extends WorkGroup {
  kind: RecordKind;
  records: StoredRecord[];
  /** What tells it from another of its name: "1,800 ratings". */
  detail: string | null;
  bytes: number;
  savedAt: number;
}

/** The first release stored only a group's name, which several datasets, models or sweeps may share. */
export function groupIdOf({ kind, key, group, groupId }: StoredRecord): string {
  if (kind === 'dataset' || kind === 'model' || kind === 'undo') return `${kind}/${key}`;
  if (kind === 'setting' || kind === 'rating') return `${kind}/${group}`;
  return groupId ?? (kind === 'trial' ? `sweeps/${key.split('|')[0]}` : group);
}

/** The latest first. Steps that can be undone are among them, as the kind `undo`. */
export async function listWork(): Promise<WorkItem[]> {
  const groups = new Map<string, StoredRecord[]>();
  for (const record of (await readRecords()).sort((a, b) => b.savedAt - a.savedAt)) {
    const id = groupIdOf(record);
    if (!groups.get(id)?.push(record)) groups.set(id, [record]);
  }
  return [...groups].map(([id, records]) => {
    const [{ kind, group: name, savedAt }] = records;
    const bytes = records.reduce((sum, record) => sum + bytesOf(record), 0);
    return { id, name, kind, records, detail: detailOf(records), bytes, savedAt };
  });
}

function detailOf(records: StoredRecord[]): string | null {
  const [{ kind, value }] = records;
  const summary = kind === 'dataset' ? (value as { summary?: DatasetSummary } | null)?.summary : undefined;
  if (typeof summary?.ratings === 'number') return countOfRows(summary);
  const trials = records.filter(({ key }) => kind === 'trial' && key.includes('|trial ')).length;
  return trials > 0 ? countOf(trials, 'trial') : null;
}

function bytesOf({ value }: StoredRecord): number {
  let blobBytes = 0;
  const text = JSON.stringify(value, (_key, part: unknown) => {
    if (part instanceof Blob) blobBytes += part.size;
    return part;
  });
  return blobBytes + (text?.length ?? 0);
}

/** For good, so that it frees the space: the user has been asked. */
export async function deleteWork(items: readonly WorkItem[]): Promise<void> {
  const ids = items.flatMap(({ records }) => records.map(({ kind, key }): RecordId => ({ kind, key })));
  await writeRecords(ids);
  await retryUnsaved();
  announce(ids, 'deleted');
}
