import { type IDBPDatabase, openDB } from 'idb';
import { create } from 'zustand';
import type { RecordKind, StoredRecord } from '../core/files/stored-record.ts';

/*
 * The records in IndexedDB. Whatever the browser refuses to keep stays in this tab's memory instead, where reads and
 * "Save project" still find it, so a full or forbidden store costs a warning and nothing else.
 */

export type RecordId = Pick<StoredRecord, 'kind' | 'key'>;
/** A record to keep, or the id of one to delete. */
export type Change = StoredRecord | RecordId;

const NAME = 'latent-lab';
const VERSION = 1;
const RECORDS = 'records';

export const useStorageProblem = create<'full' | 'forbidden' | 'newer' | null>(() => null);

const unsaved = new Map<string, Change>();
const idOf = ({ kind, key }: RecordId): string => `${kind}/${key}`;
const isRecord = (change: Change): change is StoredRecord => 'value' in change;

function report(error: unknown): void {
  const name = (error as Error | null)?.name;
  useStorageProblem.setState(
    name === 'QuotaExceededError' ? 'full' : name === 'VersionError' ? 'newer' : 'forbidden',
    true,
  );
}

let opening: Promise<IDBPDatabase> | null = null;

async function database(): Promise<IDBPDatabase> {
  opening ??= openDB(NAME, VERSION, {
    upgrade: (db) => void db.createObjectStore(RECORDS, { keyPath: ['kind', 'key'] }),
    // A newer release in another tab cannot upgrade the store until this one lets go.
    blocking(_current, _blocked, event) {
      (event.target as IDBDatabase).close();
      opening = null;
    },
    terminated() {
      opening = null;
    },
  });
  return opening;
}

/** All records, or those of one kind whose keys start with `prefix`, in key order. */
export async function readRecords(kind?: RecordKind, prefix = ''): Promise<StoredRecord[]> {
  let stored: StoredRecord[] = [];
  try {
    const range = kind && IDBKeyRange.bound([kind, prefix], [kind, `${prefix}\uffff`]);
    stored = await (await database()).getAll(RECORDS, range);
  } catch (error) {
    report(error);
  }
  const inMemory = [...unsaved.values()]
    .filter(isRecord)
    .filter((record) => !kind || (record.kind === kind && record.key.startsWith(prefix)));
  return [...stored.filter((record) => !unsaved.has(idOf(record))), ...inMemory].sort((a, b) =>
    idOf(a) < idOf(b) ? -1 : 1,
  );
}

/**
 * Changes the records in one transaction, so that two tabs cannot interleave. `decide` is given each present record,
 * and may be called twice. Resolves to the changes that would undo it. Never rejects.
 */
export async function changeRecords(
  ids: readonly RecordId[],
  decide: (present: StoredRecord | undefined, at: number) => Change,
): Promise<Change[]> {
  const before: Change[] = ids.map((id) => unsaved.get(idOf(id)) ?? { kind: id.kind, key: id.key });
  const changeAt = (at: number): Change => decide(isRecord(before[at]) ? before[at] : undefined, at);
  try {
    const { store, done } = (await database()).transaction(RECORDS, 'readwrite');
    const write = async (id: RecordId, at: number): Promise<void> => {
      const stored = await store.get([id.kind, id.key]);
      before[at] = unsaved.get(idOf(id)) ?? stored ?? before[at];
      const change = changeAt(at);
      await (isRecord(change) ? store.put(change) : store.delete([id.kind, id.key]));
    };
    // The transaction's own error names the cause; its requests only say that they were aborted.
    const outcomes = await Promise.allSettled([done, ...ids.map(write)]);
    const failure = outcomes.find((outcome) => outcome.status === 'rejected');
    if (failure) throw failure.reason;
    for (const id of ids) unsaved.delete(idOf(id));
    if (unsaved.size === 0) useStorageProblem.setState(null, true);
  } catch (error) {
    report(error);
    ids.forEach((id, at) => {
      before[at] = unsaved.get(idOf(id)) ?? before[at];
      unsaved.set(idOf(id), changeAt(at));
    });
  }
  return before;
}

/** Tries again to keep what the browser refused, as after the user has made room. */
export async function retryUnsaved(): Promise<void> {
  for (const change of [...unsaved.values()]) await changeRecords([change], (present) => present ?? change);
}
