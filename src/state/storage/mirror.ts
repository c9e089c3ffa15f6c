import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { once } from '../app/once.ts';
import type { Edit, RecordStore } from './record-store.ts';
import type { UndoableChange } from './undo.ts';

/** A record store's values in memory, for a page to show. It follows other tabs, deletions, projects and undos. */
export interface Mirror<T> {
  /** By key, the oldest first. Null until `load` has resolved. */
  use: UseBoundStore<StoreApi<{ values: ReadonlyMap<string, T> | null }>>;
  /** Reads the records, and starts to follow them. Only the first call does anything. */
  load(): Promise<void>;
  /** Shows the edits at once, and stores them. */
  edit(edits: readonly Edit<T>[], undo?: UndoableChange): Promise<void>;
}

export function createMirror<T>(store: RecordStore<T>): Mirror<T> {
  const use: Mirror<T>['use'] = create(() => ({ values: null as ReadonlyMap<string, T> | null }));
  let edited = 0;

  async function read(): Promise<void> {
    const before = edited;
    const records = await store.list();
    // An edit that was made meanwhile may be missing from what was read.
    if (edited !== before) return read();
    records.sort((a, b) => a.savedAt - b.savedAt);
    use.setState({ values: new Map(records.map(({ key, value }) => [key, value])) });
  }

  return {
    use,
    load: once(() => {
      store.subscribe(read);
      return read();
    }),
    edit(edits, undo) {
      edited++;
      const stored = store.edit(edits, undo);
      const shown = use.getState().values;
      if (shown) {
        const values = new Map(shown);
        for (const edit of edits) {
          values.delete(edit.key);
          if ('value' in edit) values.set(edit.key, edit.value);
        }
        use.setState({ values });
      }
      return stored;
    },
  };
}
