import { isReadable, RECORD_VERSIONS, type StoredRecord } from '../../core/files/stored-record.ts';
import { notify } from '../app/notices.ts';
import { announce, type ChangeCause } from './changes.ts';
import { type Change, changeRecords, isRecord, readRecords, writeRecords } from './database.ts';

/* The way back from a change to the user's work. It is stored with the change, so it outlives a reload. */

export interface UndoableChange {
  /** What was done, without a full stop: "Removed 2 ratings". "Your work" lists it, with an Undo button. */
  label: string;
  /** Leaves out the notice that offers Undo, for a page that has its own button. */
  quiet?: boolean;
  /** Lets a page find its own steps with `listUndoSteps`. */
  scope?: string;
}

export interface UndoStep {
  label: string;
  scope?: string;
  /** For each record: what it was, and `contentOf` what it became. */
  records: { before: Change; after: string }[];
}

export const UNDO_DAYS = 30;

/** Equal for records that hold the same. The key of a file's record is its fingerprint, so being there is enough. */
export function contentOf(change: Change | undefined): string {
  if (!change || !isRecord(change)) return '';
  return ['dataset', 'model', 'test-file'].includes(change.kind) ? 'stored' : JSON.stringify([change.value]);
}

let lastTime = 0;

/** Applies the changes, and in the same transaction stores what they replace. */
export async function applyUndoably(
  changes: readonly Change[],
  { label, quiet, scope }: UndoableChange,
  cause: Exclude<ChangeCause, 'other-tab'>,
): Promise<void> {
  lastTime = Math.max(lastTime + 1, Date.now());
  const key = `${lastTime}-${Math.random().toString(36).slice(2, 8)}`;
  const step = { kind: 'undo', key, version: RECORD_VERSIONS.undo, group: label, savedAt: Date.now() } as const;
  await changeRecords(changes, (present) => {
    const records = changes.map((change, at) => ({
      before: present[at] ?? { kind: change.kind, key: change.key },
      after: contentOf(change),
    }));
    return [...changes, { ...step, value: { label, scope, records } satisfies UndoStep }];
  });
  announce([...changes, step], cause);
  if (!quiet) notify({ tone: 'good', text: `${label}.`, action: { label: 'Undo', run: () => void undo(key) } });
}

/** The latest first. They never enter or leave by a project file, so the lab alone has written them. */
export async function listUndoSteps(scope?: string): Promise<StoredRecord<UndoStep>[]> {
  const steps = (await readRecords('undo')).filter(isReadable) as StoredRecord<UndoStep>[];
  return steps.filter(({ value }) => scope === undefined || value.scope === scope).reverse();
}

/** Takes a step back. A record that has been changed again since then stays as it is, so no later work is lost. */
export async function undo(key: string): Promise<void> {
  const step = (await listUndoSteps()).find((other) => other.key === key);
  if (!step) return;
  const { records } = step.value;
  const befores = records.map(({ before }) => before);
  const id = { kind: step.kind, key };
  let restored: Change[] = [];
  await changeRecords([...befores, id], (present) => {
    // Another tab may have been quicker.
    restored = present.at(-1) ? befores.filter((_, at) => contentOf(present[at]) === records[at].after) : [];
    return [...restored, id];
  });
  announce([...restored, id], 'restored');
  if (restored.length === 0) {
    notify({ text: 'Nothing was undone, because all of it has been changed again since.' });
  }
}

export async function expireUndoSteps(): Promise<void> {
  const oldest = Date.now() - UNDO_DAYS * 86_400_000;
  const expired = (await listUndoSteps()).filter(({ savedAt }) => savedAt < oldest);
  if (expired.length > 0) await writeRecords(expired.map(({ kind, key }) => ({ kind, key })));
}
