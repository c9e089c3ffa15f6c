import { create } from 'zustand';
import type { RecordKind } from '../../core/files/stored-record.ts';
import { once } from '../app/once.ts';
import { onChange } from './changes.ts';

/** Whether the browser has promised not to clear the lab's storage by itself. Null until there is work to lose. */
export const usePersistent = create<boolean | null>(() => null);

/** The lab stores a model and settings unasked, and Firefox puts the request to the user, so those do not count. */
const USERS_OWN: RecordKind[] = ['dataset', 'trial', 'rating', 'lesson'];

const requestPersistence = once(async () => {
  const granted = await navigator.storage?.persist?.().catch(() => false);
  usePersistent.setState(granted ?? false, true);
});

export function persistOnFirstWork(): void {
  for (const kind of USERS_OWN) onChange(kind, (cause) => cause !== 'other-tab' && void requestPersistence());
}
