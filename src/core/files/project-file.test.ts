import { describe, expect, it } from 'vitest';
import { writeContainer } from './container.ts';
import { readProject, writeProject } from './project-file.ts';
import type { StoredRecord } from './stored-record.ts';

const record = (value: unknown, version = 1): StoredRecord => ({
  kind: 'trial',
  key: 'a',
  version,
  group: 'Sweep',
  savedAt: 1,
  value,
});

const nested = writeContainer({ name: 'latent-lab/dataset', version: 1 }, {}, { values: Float32Array.of(1, 2, 3) });

describe('a project file', () => {
  it('returns what JSON cannot hold', async () => {
    const value = { nested, plain: new Blob(['text']), scores: [Number.NaN, Number.NEGATIVE_INFINITY, 0.5, null] };
    const [read] = await readProject(await writeProject([record(value)]));
    const back = read.value as typeof value;
    expect(back.scores).toEqual(value.scores);
    expect(await back.plain.text()).toBe('text');
    expect(await back.nested.arrayBuffer()).toEqual(await nested.arrayBuffer());
  });

  it('is refused when any one byte has changed', async () => {
    const file = await writeProject([record({ nested, plain: new Blob(['text']) })]);
    const bytes = new Uint8Array(await file.arrayBuffer());
    for (let changed = 0; changed < bytes.length; changed++) {
      const copy = bytes.map((byte, at) => (at === changed ? byte ^ 1 : byte));
      await expect(readProject(new Blob([copy])), `byte ${changed}`).rejects.toThrow(/damaged|not a Latent Lab/);
    }
  });

  it('is refused whole when one record is from a newer release', async () => {
    await expect(readProject(await writeProject([record(1), record(2, 99)]))).rejects.toThrow(/newer version/);
  });
});
