import { readFile } from 'node:fs/promises';
import { describe, expect, it } from 'vitest';
import { fitOn, largestGap, randomRatings } from '../../testing/models.ts';
import { writeDataset } from '../data/dataset-file.ts';
import { writeContainer } from '../files/container.ts';
import type { TrainedModel } from './model.ts';
import { MODEL_FORMAT, readModel, writeModel } from './model-file.ts';
import { createTrainingSet } from './training-set.ts';

const data = randomRatings(12, 9);
const trainedOn = async (seed: number): Promise<TrainedModel> => ({
  model: await fitOn(data, { model: 'als' }, seed),
  data,
  itemCounts: createTrainingSet(data).itemCounts,
});

describe('the model file', () => {
  it('opens from version 1', async () => {
    const bytes = await readFile(new URL('./fixtures/als-v1.model', import.meta.url));
    const { model, data, itemCounts } = await readModel(new Blob([bytes]));
    expect([data.userIds, [...itemCounts]]).toEqual([
      ['0', '1', '2'],
      [1, 3, 2],
    ]);
    // The example of Spark's documentation.
    const predictions = model.predict(Int32Array.of(0, 1, 2), Int32Array.of(2, 0, 0));
    expect(largestGap(predictions, [0.69291, 3.473569, -0.899198])).toBeLessThan(1e-4);
  });

  it('is the same around a dataset file that already exists, and its id follows its contents', async () => {
    const trained = await trainedOn(0);
    const shared = await writeModel(trained, (await writeDataset(data)).blob);
    expect((await readModel(shared.blob)).data).toEqual(data);
    expect(shared.id).toBe((await writeModel(trained)).id);
    expect(shared.id).not.toBe((await writeModel(await trainedOn(1))).id);
  });

  it('refuses what is damaged, foreign or newer', async () => {
    const { blob } = await writeModel(await trainedOn(0));
    const flipped = new Uint8Array(await blob.arrayBuffer());
    flipped[flipped.length - 30] ^= 1;
    const refusals: [Blob, RegExp][] = [
      [blob.slice(0, -1), /cut short/],
      [new Blob([flipped]), /has changed since it was saved/],
      [new Blob(['user,item']), /not a Latent Lab model file/],
      [(await writeDataset(data)).blob, /of the kind "dataset"/],
      [writeContainer({ ...MODEL_FORMAT, version: 2 }, {}, {}), /newer version/],
      [writeContainer(MODEL_FORMAT, { settings: { model: 'deep' } }, {}), /"deep", that needs a newer/],
    ];
    for (const [file, message] of refusals) await expect(readModel(file)).rejects.toThrow(message);
  });
});
