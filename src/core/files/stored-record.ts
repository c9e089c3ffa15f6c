/** The version of each kind of record that this release writes, and the newest that it reads. */
export const RECORD_VERSIONS = {
  dataset: 1,
  model: 1,
  trial: 1,
  rating: 1,
  lesson: 2,
  setting: 1,
  'test-file': 1,
  undo: 1,
} as const;
export type RecordKind = keyof typeof RECORD_VERSIONS;

/** Records that the user sees, and deletes, as one thing. Two groups may have one name, but never one id. */
export interface WorkGroup {
  id: string;
  name: string;
}

/** One piece of the user's work, as kept in the browser and in a project file. */
export interface StoredRecord<T = unknown> {
  kind: RecordKind;
  key: string;
  version: number;
  /** The name and the id of its `WorkGroup`. The first release stored no id. */
  group: string;
  groupId?: string;
  /** Milliseconds since 1970. */
  savedAt: number;
  /** JSON values and Blobs. */
  value: T;
}

export const isReadable = ({ kind, version }: StoredRecord): boolean =>
  Object.hasOwn(RECORD_VERSIONS, kind) && version <= RECORD_VERSIONS[kind];
