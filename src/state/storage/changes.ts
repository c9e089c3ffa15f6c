import type { RecordKind } from '../../core/files/stored-record.ts';

export type ChangeCause = 'this-tab' | 'other-tab' | 'deleted' | 'restored';

const listeners = new Set<{ kind: RecordKind | null; listener(cause: ChangeCause): void }>();
let otherTabs: BroadcastChannel | undefined;

function tell(kinds: readonly RecordKind[], cause: ChangeCause): void {
  for (const { kind, listener } of [...listeners]) if (kind === null || kinds.includes(kind)) listener(cause);
}

/** Listens for changes to one kind of record, or with null to any. */
export function onChange(kind: RecordKind | null, listener: (cause: ChangeCause) => void): () => void {
  const subscription = { kind, listener };
  listeners.add(subscription);
  return () => void listeners.delete(subscription);
}

export function announce(changed: readonly { kind: RecordKind }[], cause: Exclude<ChangeCause, 'other-tab'>): void {
  const kinds = [...new Set(changed.map(({ kind }) => kind))];
  otherTabs?.postMessage(kinds);
  tell(kinds, cause);
}

export function connectTabs(): void {
  otherTabs = new BroadcastChannel('latent-lab/records');
  otherTabs.onmessage = ({ data }: MessageEvent<RecordKind[]>) => tell(data, 'other-tab');
}
