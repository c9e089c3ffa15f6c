import type { StoredRecord } from '../../core/files/stored-record.ts';

/* Safari's private windows refuse a Blob in IndexedDB, but take its bytes. */

type MaybeInlined = StoredRecord & { inlined?: true };

function mapLeaves(value: unknown, change: (leaf: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((part) => mapLeaves(part, change));
  if (value?.constructor !== Object) return change(value);
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, mapLeaves(part, change)]));
}

/** The record with an ArrayBuffer in the place of each Blob; the record itself if it has none. */
export async function inlineBlobs(record: StoredRecord): Promise<MaybeInlined> {
  const blobs: Blob[] = [];
  mapLeaves(record.value, (leaf) => leaf instanceof Blob && blobs.push(leaf));
  if (blobs.length === 0) return record;
  const buffers = await Promise.all(blobs.map((blob) => blob.arrayBuffer()));
  const value = mapLeaves(record.value, (leaf) => (leaf instanceof Blob ? buffers[blobs.indexOf(leaf)] : leaf));
  return { ...record, value, inlined: true };
}

export function restoreBlobs({ inlined, ...record }: MaybeInlined): StoredRecord {
  if (!inlined) return record;
  return {
    ...record,
    value: mapLeaves(record.value, (leaf) => (leaf instanceof ArrayBuffer ? new Blob([leaf]) : leaf)),
  };
}
