import type { RecordKind } from '../../core/files/stored-record.ts';

export type ChangeCause = 'this-tab' | 'other-tab' | 'deleted' | 'restored';

/** Another tab says only which kinds it changed, so its keys are missing. */
type Changed = readonly { kind: RecordKind; key?: string }[];
type Listener = (cause: ChangeCause, changed: Changed) => void;

const listeners = new Set<{ kind: RecordKind | null; listener: Listener }>();
let otherTabs: BroadcastChannel | undefined;

function tell(changed: Changed, cause: ChangeCause): void {
  for (const { kind, listener } of [...listeners]) {
    if (kind === null || changed.some((one) => one.kind === kind)) listener(cause, changed);
  }
}

/** Listens for changes to one kind of record, or with null to any. */
export function onChange(kind: RecordKind | null, listener: Listener): () => void {
  const subscription = { kind, listener };
  listeners.add(subscription);
  return () => void listeners.delete(subscription);
}

export function announce(changed: Changed, cause: Exclude<ChangeCause, 'other-tab'>): void {
  otherTabs?.postMessage([...new Set(changed.map(({ kind }) => kind))]);
  tell(changed, cause);
}

export function connectTabs(): void {
  otherTabs = new BroadcastChannel('latent-lab/records');
  otherTabs.onmessage = ({ data }: MessageEvent<RecordKind[]>) =>
    tell(
      data.map((kind) => ({ kind })),
      'other-tab',
    );
}
