import { create } from 'zustand';
import { isSound } from '../../lessons/class/kept.ts';
import { recordStore } from '../storage/record-store.ts';

/* Everything that Learn keeps: one small record for each answer, lab, lesson of one's own and class. */

const records = recordStore<unknown>({
  kind: 'lesson',
  isValid: (value, key) => isSound(key, value),
  damaged: 'Some saved lesson work could not be read. The rest is unharmed.',
});

/** What is tried in the editor's preview is never stored. */
export const PREVIEW = 'preview';
const isPreview = (key: string): boolean => key.startsWith(`${PREVIEW}/`);

/** Null until the first read. */
export const useRecords = create<{ kept: ReadonlyMap<string, unknown> | null }>(() => ({ kept: null }));

let writes = 0;

async function reload(): Promise<void> {
  const before = writes;
  const sound = await records.list();
  // What was typed while reading is newer than what was read.
  if (writes !== before) return reload();
  useRecords.setState(({ kept }) => ({
    kept: new Map([
      ...[...(kept ?? [])].filter(([key]) => isPreview(key)),
      ...sound.map(({ key, value }) => [key, value] as const),
    ]),
  }));
}

export const recordsReady = reload();
records.subscribe(() => void reload());

export const useRecord = <T>(key: string): T | undefined => useRecords(({ kept }) => kept?.get(key) as T | undefined);

export const recordAt = <T>(key: string): T | undefined => useRecords.getState().kept?.get(key) as T | undefined;

export const recordsUnder = <T>(
  kept: ReadonlyMap<string, unknown> | null,
  prefix: string,
): [name: string, value: T][] =>
  [...(kept ?? [])]
    .filter(([key]) => key.startsWith(prefix))
    .map(([key, value]) => [key.slice(prefix.length), value as T]);

/** `group` is the name that the record is listed under in the user's saved work. */
export function keep(key: string, value: unknown, group: string): void {
  writes++;
  useRecords.setState(({ kept }) => ({ kept: kept && new Map(kept).set(key, value) }));
  if (!isPreview(key)) void records.put(key, value, { id: group, name: group });
}

export function forget(keys: string[]): void {
  writes++;
  useRecords.setState(({ kept }) => ({ kept: kept && new Map([...kept].filter(([key]) => !keys.includes(key))) }));
  void records.remove(...keys);
}
