import type { Feedback } from '../data/dataset.ts';
import type { DataSpec } from './data-spec.ts';

/** A separate test file is read as the ratings were, and made binary with them, but no row of it is filtered out. */
export function testDataSpec({ read, prepare }: DataSpec, path: string, feedback: Feedback): DataSpec {
  const source: DataSpec['source'] = { kind: 'files', ratings: [path] };
  return prepare?.binary
    ? { source, read, prepare: { binary: prepare.binary } }
    : { source, read: { ...read, feedback } };
}
