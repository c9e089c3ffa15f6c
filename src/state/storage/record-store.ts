import {
  isReadable,
  RECORD_VERSIONS,
  type RecordKind,
  type StoredRecord,
  type WorkGroup,
} from '../../core/files/stored-record.ts';
import { notify } from '../app/notices.ts';
import { announce, type ChangeCause, onChange } from './changes.ts';
import { type Change, changeRecords, readRecords, writeRecords } from './database.ts';
import { applyUndoably, type UndoableChange } from './undo.ts';

export interface RecordType<T> {
  kind: RecordKind;
  /** Where several types share a kind: what this one's keys start with. */
  keyPrefix?: string;
  /** Records may come from anyone's project file. One that fails is left in storage, and is never handed out. */
  isValid(value: unknown, key: string): boolean;
  /** Fills in what a valid value may lack, such as a field that was added without a new version. */
  complete?(value: T): T;
  /** The warning for a record that is not valid. It says what to do. */
  damaged: string;
  /** Turns the value of an earlier version (see `RECORD_VERSIONS`) into today's. It runs before `isValid`. */
  upgrade?(record: StoredRecord): T;
}

/** A value to store under a key, or without one, a key to remove. */
export type Edit<T> = { key: string; value: T; group: WorkGroup } | { key: string };

/**
 * The stored records of one type. Keep them small (one rating, one trial), so that two tabs never overwrite each other.
 * Values are JSON and Blobs. No call ever rejects.
 */
export interface RecordStore<T> {
  get(key: string): Promise<T | undefined>;
  list(keyPrefix?: string): Promise<StoredRecord<T>[]>;
  put(key: string, value: T, group: WorkGroup): Promise<void>;
  /** Reads and writes in one step, for a value that another tab may be changing too. */
  update(key: string, change: (present: T | undefined) => T, group: WorkGroup): Promise<void>;
  remove(...keys: string[]): Promise<void>;
  /** Several edits in one transaction. With `undo`, what they replace is kept, so that the user can go back. */
  edit(edits: readonly Edit<T>[], undo?: UndoableChange): Promise<void>;
  /** Called when something else changed this kind: another tab, the user deleting work, a project or an undo. */
  subscribe(listener: (cause: ChangeCause) => void): () => void;
}

const NEWER = 'Some work here was saved by a newer version of the lab, and is left untouched. Reload to update.';

export function recordStore<T>({
  kind,
  keyPrefix: ownPrefix = '',
  isValid,
  complete = (value) => value,
  damaged,
  upgrade,
}: RecordType<T>): RecordStore<T> {
  const version = RECORD_VERSIONS[kind];
  const reported = new Set<string>();

  function check(record: StoredRecord): StoredRecord<T>[] {
    const readable = isReadable(record);
    try {
      const value = upgrade && record.version < version ? upgrade(record) : record.value;
      if (readable && isValid(value, record.key)) return [{ ...record, value: complete(value as T) }];
    } catch {
      // An upgrade may trip over a damaged value.
    }
    const problem = `${record.key} ${record.version}`;
    if (!reported.has(problem)) notify({ tone: 'warning', text: readable ? damaged : NEWER });
    reported.add(problem);
    return [];
  }

  const stamp = (key: string, value: T, { id, name }: WorkGroup): StoredRecord<T> => ({
    kind,
    key,
    version,
    group: name,
    groupId: id,
    savedAt: Date.now(),
    value,
  });

  const list = async (keyPrefix = ownPrefix): Promise<StoredRecord<T>[]> =>
    (await readRecords(kind, keyPrefix)).flatMap(check);

  async function update(key: string, change: (present: T | undefined) => T, group: WorkGroup): Promise<void> {
    await changeRecords([{ kind, key }], ([present]) =>
      present && !isReadable(present) ? [] : [stamp(key, change(present && check(present)[0]?.value), group)],
    );
    announce([{ kind }], 'this-tab');
  }

  async function edit(edits: readonly Edit<T>[], undo?: UndoableChange): Promise<void> {
    if (edits.length === 0) return;
    const changes = edits.map(
      (one): Change => ('value' in one ? stamp(one.key, one.value, one.group) : { kind, key: one.key }),
    );
    if (undo) return applyUndoably(changes, undo, 'this-tab');
    await writeRecords(changes);
    announce(changes, 'this-tab');
  }

  return {
    list,
    update,
    edit,
    get: async (key) => (await readRecords(kind, key)).filter((record) => record.key === key).flatMap(check)[0]?.value,
    put: (key, value, group) => edit([{ key, value, group }]),
    remove: (...keys) => edit(keys.map((key) => ({ key }))),
    subscribe: (listener) => onChange(kind, (cause) => cause !== 'this-tab' && listener(cause)),
  };
}
