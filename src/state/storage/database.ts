import { type IDBPDatabase, openDB } from 'idb';
import { create } from 'zustand';
import { isReadable, type RecordKind, type StoredRecord } from '../../core/files/stored-record.ts';
import { inlineBlobs, restoreBlobs } from './inline-blobs.ts';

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
export const idOf = ({ kind, key }: RecordId): string => `${kind}/${key}`;
export const isRecord = (change: Change): change is StoredRecord => 'value' in change;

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
    stored = (await (await database()).getAll(RECORDS, range)).map(restoreBlobs);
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
 * Reads and changes records in one transaction, so that two tabs cannot interleave. `decide` is given the present
 * record for each id, and may be called twice. Never rejects.
 */
export async function changeRecords(
  ids: readonly RecordId[],
  decide: (present: (StoredRecord | undefined)[]) => readonly Change[],
): Promise<void> {
  let stored: (StoredRecord | undefined)[] = [];
  const decideNow = (): readonly Change[] =>
    decide(
      ids.map((id, at) => unsaved.get(idOf(id)) ?? stored[at]).map((one) => (one && isRecord(one) ? one : undefined)),
    );
  try {
    settle(
      await transact(async (store) => {
        stored = (await Promise.all(ids.map(({ kind, key }) => store.get([kind, key])))).map(
          (one) => one && restoreBlobs(one),
        );
        return decideNow();
      }),
    );
  } catch (error) {
    const changes = decideNow();
    for (const change of changes) unsaved.set(idOf(change), change);
    await storeAsBytes(changes, error).catch(report);
  }
}

function settle(changes: readonly Change[]): void {
  for (const change of changes) unsaved.delete(idOf(change));
  if (unsaved.size === 0) useStorageProblem.setState(null, true);
}

/** Writes the changes that `decide` gives, all or none. */
async function transact(
  decide: (store: { get(key: IDBValidKey): Promise<StoredRecord | undefined> }) => Promise<readonly Change[]>,
): Promise<readonly Change[]> {
  const transaction = (await database()).transaction(RECORDS, 'readwrite');
  const { store, done } = transaction;
  const write = async (): Promise<readonly Change[]> => {
    const changes = await decide(store);
    await Promise.all(
      changes.map(async (change) => (isRecord(change) ? store.put(change) : store.delete([change.kind, change.key]))),
    );
    return changes;
  };
  const written = write();
  // A value that cannot be stored fails only its own request, and the rest would go through without it.
  written.catch(() => transaction.abort()).catch(() => {});
  // The transaction's own error names the cause; its requests only say that they were aborted.
  await Promise.allSettled([done, written]);
  if (transaction.error) throw transaction.error;
  await written;
  await done;
  return written;
}

/** A second try, for a browser that refuses Blobs alone. */
async function storeAsBytes(changes: readonly Change[], refusal: unknown): Promise<void> {
  if (!['UnknownError', 'DataCloneError', 'DataError'].includes((refusal as Error | null)?.name ?? '')) throw refusal;
  const inlined = await Promise.all(changes.map((change) => (isRecord(change) ? inlineBlobs(change) : change)));
  // Some may have been changed again meanwhile.
  const isLatest = (change: Change): boolean => unsaved.get(idOf(change)) === change;
  await transact(async () => inlined.filter((_, at) => isLatest(changes[at])));
  settle(changes.filter(isLatest));
}

/** Applies the changes, except where one would overwrite what a newer release has stored. */
export const writeRecords = (changes: readonly Change[]): Promise<void> =>
  changeRecords(changes, (present) =>
    changes.filter((change, at) => !(isRecord(change) && present[at] && !isReadable(present[at]))),
  );

/** Tries again to keep what the browser refused, as after the user has made room. */
export async function retryUnsaved(): Promise<void> {
  for (const change of [...unsaved.values()]) await changeRecords([change], ([present]) => [present ?? change]);
}
