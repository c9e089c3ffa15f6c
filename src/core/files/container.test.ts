import { describe, expect, it } from 'vitest';
import { isInputError } from '../errors.ts';
import { readContainer, verifyContainer, writeContainer } from './container.ts';

const FORMAT = { name: 'latent-lab/thing', version: 2 };
const inner = writeContainer(FORMAT, {}, { bytes: Uint8Array.of(1, 2, 3) });
const file = writeContainer(FORMAT, { note: 'é' }, { odd: Uint8Array.of(9), numbers: Float32Array.of(1.5, -2), inner });

describe('the container', () => {
  it('gives back what was written', async () => {
    const read = await readContainer(file, FORMAT);
    expect(read.meta).toEqual({ note: 'é' });
    expect(await read.array('numbers')).toEqual(Float32Array.of(1.5, -2));
    expect(await (await readContainer(read.blob('inner'), FORMAT)).array('bytes')).toEqual(Uint8Array.of(1, 2, 3));
    await verifyContainer(file, 'thing');
  });

  it('notices a change to any byte, and a cut at any length', async () => {
    const bytes = new Uint8Array(await file.arrayBuffer());
    for (let at = 0; at < bytes.length; at++) {
      await expect(verifyContainer(new Blob([bytes.with(at, bytes[at] ^ 4)]), 'thing')).rejects.toSatisfy(isInputError);
      await expect(verifyContainer(file.slice(0, at), 'thing')).rejects.toSatisfy(isInputError);
    }
  });

  it('names a newer version and another kind of file', async () => {
    await expect(readContainer(file, { ...FORMAT, version: 1 })).rejects.toThrow(/newer version/);
    await expect(readContainer(file, { name: 'latent-lab/model', version: 2 })).rejects.toThrow(/model file.*"thing"/);
    await expect(readContainer(new Blob(['user,item']), FORMAT)).rejects.toThrow(
      'This is not a Latent Lab thing file.',
    );
  });
});
