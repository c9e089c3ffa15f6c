import { isReadable, RECORD_VERSIONS, type RecordKind, type StoredRecord } from '../core/files/stored-record.ts';
import { type Change, changeRecords, readRecords, retryUnsaved } from './database.ts';
import { notify } from './notices.ts';

/**
 * The stored records of one kind. Keep them small (one rating, one trial), so that two tabs never overwrite each other.
 * Values are JSON and Blobs. `group` is the name that the user sees them under. No call ever rejects.
 */
export interface Shelf<T> {
  get(key: string): Promise<T | undefined>;
  list(keyPrefix?: string): Promise<StoredRecord<T>[]>;
  put(key: string, value: T, group: string): Promise<void>;
  /** Reads and writes in one step, for a value that another tab may be changing too. */
  update(key: string, change: (present: T | undefined) => T, group: string): Promise<T>;
  remove(...keys: string[]): Promise<void>;
  /** Called when something else changed this kind: another tab, the user deleting work, or a project being opened. */
  subscribe(listener: (cause: ChangeCause) => void): () => void;
}

export type ChangeCause = 'other-tab' | 'deleted' | 'restored';

const listeners = new Set<{ kind: RecordKind; listener(cause: ChangeCause): void }>();
const otherTabs = new BroadcastChannel('latent-lab/records');
otherTabs.onmessage = ({ data }: MessageEvent<RecordKind[]>) => tell(data, 'other-tab');

function tell(kinds: readonly RecordKind[], cause: ChangeCause): void {
  for (const { kind, listener } of listeners) if (kinds.includes(kind)) listener(cause);
}

export function shelf<T>(kind: RecordKind): Shelf<T> {
  const list = async (keyPrefix = ''): Promise<StoredRecord<T>[]> => {
    const records = await readRecords(kind, keyPrefix);
    if (!records.every(isReadable)) {
      notify({
        tone: 'warning',
        text: 'Some work here was saved by a newer version of the lab, and is left untouched. Reload to update.',
      });
    }
    return records.filter(isReadable) as StoredRecord<T>[];
  };
  const update: Shelf<T>['update'] = async (key, change, group) => {
    let value: T | undefined;
    await changeRecords([{ kind, key }], (present) => {
      const newer = present && !isReadable(present);
      value = change(newer ? undefined : (present?.value as T | undefined));
      return newer ? present : { kind, key, version: RECORD_VERSIONS[kind], group, savedAt: Date.now(), value };
    });
    otherTabs.postMessage([kind]);
    return value as T;
  };
  return {
    list,
    update,
    get: async (key) => (await list(key)).find((record) => record.key === key)?.value,
    put: async (key, value, group) => void (await update(key, () => value, group)),
    async remove(...keys) {
      const ids = keys.map((key) => ({ kind, key }));
      await changeRecords(ids, (_, at) => ids[at]);
      otherTabs.postMessage([kind]);
    },
    subscribe(listener) {
      const entry = { kind, listener };
      listeners.add(entry);
      return () => void listeners.delete(entry);
    },
  };
}

/** Changes records of any kinds at once, and tells every store. Resolves to the changes that undo it. */
export async function applyChanges(
  changes: readonly Change[],
  cause: Exclude<ChangeCause, 'other-tab'>,
): Promise<Change[]> {
  const undo = await changeRecords(changes, (_, at) => changes[at]);
  if (cause === 'deleted') await retryUnsaved();
  const kinds = [...new Set(changes.map(({ kind }) => kind))];
  otherTabs.postMessage(kinds);
  tell(kinds, cause);
  return undo;
}
