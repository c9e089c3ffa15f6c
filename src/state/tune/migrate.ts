import type { DatasetRef } from '../../core/data/dataset-file.ts';
import type { StoredRecord } from '../../core/files/stored-record.ts';
import type { Trial } from '../../core/search/trial.ts';
import { catalogueSuffix } from '../data/results-key.ts';
import { announce } from '../storage/changes.ts';
import { changeRecords, readRecords } from '../storage/database.ts';

/*
 * The first release kept a sweep under the fingerprint of ratings and catalogue together. The ratings' own fingerprint
 * cannot be worked out from that, so a sweep moves when its dataset is at hand.
 */

/** The record under today's key, if it is an old one of that dataset. */
export function migrateSweepRecord(record: StoredRecord, ref: DatasetRef): StoredRecord {
  const [id, ...rest] = record.key.split('|');
  if (record.kind !== 'trial' || id !== ref.id) return record;
  const last = rest.at(-1) ?? '';
  // Only a look at the test part depends on which test file there is.
  if (rest[0]?.startsWith('file:') && /^(trial|context) /.test(last)) rest.splice(0, rest.length - 2, 'file');
  const params = (record.value as Partial<Trial> | null)?.params;
  const key = [ref.ratingsId, ...rest].join('|') + (params ? catalogueSuffix(params, ref) : '');
  return { ...record, key, groupId: `sweeps/${ref.ratingsId}` };
}

/** Of two records with one key, the one to keep: no look at a test part is ever forgotten. */
export const mergeSweepRecords = (present: StoredRecord | undefined, added: StoredRecord): StoredRecord =>
  !present || (added.key.endsWith('|looks') && Number(added.value) > Number(present.value)) ? added : present;

export async function migrateSweeps(ref: DatasetRef): Promise<void> {
  const old = await readRecords('trial', `${ref.id}|`);
  if (old.length === 0) return;
  const moved = old.map((record) => migrateSweepRecord(record, ref));
  await changeRecords(moved, (present) => [
    ...moved.map((record, at) => mergeSweepRecords(present[at], record)),
    ...old.map(({ kind, key }) => ({ kind, key })),
  ]);
  announce(moved, 'restored');
}
