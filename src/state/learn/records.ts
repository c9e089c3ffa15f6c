import { create } from 'zustand';
import type { WorkGroup } from '../../core/files/stored-record.ts';
import { isValidRecord, type Records } from '../../lessons/class/records.ts';
import { upgradeRecord } from '../../lessons/class/version-1.ts';
import { createMirror } from '../storage/mirror.ts';
import { recordStore } from '../storage/record-store.ts';

/** Everything that Learn keeps: one small record for each answer, lab, lesson of one's own and class. */
export const learnRecords = createMirror(
  recordStore<unknown>({
    kind: 'lesson',
    isValid: isValidRecord,
    upgrade: upgradeRecord,
    damaged: 'Some saved lesson work could not be read. The rest is unharmed.',
  }),
);

/** What is tried in the editor's preview is never stored. */
export const PREVIEW = 'preview';
const usePreview = create<Record<string, unknown>>(() => ({}));

const NONE: Records = new Map();

export const useRecords = (): Records => learnRecords.use(({ values }) => values ?? NONE);
export const currentRecords = (): Records => learnRecords.use.getState().values ?? NONE;

export function useRecord<T>(key: string): T | undefined {
  const stored = learnRecords.use(({ values }) => values?.get(key));
  const tried = usePreview((values) => values[key]);
  return (stored ?? tried) as T | undefined;
}

/** An undefined value removes the record. */
export function keep(key: string, value: unknown, group: WorkGroup): void {
  if (key.startsWith(`${PREVIEW}/`)) usePreview.setState({ [key]: value });
  else void learnRecords.edit([value === undefined ? { key } : { key, value, group }]);
}

/** `label` says what was done, beside the Undo button. */
export const forget = (keys: string[], label: string): Promise<void> =>
  learnRecords.edit(
    keys.map((key) => ({ key })),
    { label },
  );
