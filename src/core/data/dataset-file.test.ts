import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { triplesOf } from '../../testing/load.ts';
import { describeFile, skippedCsv } from '../../wording/read-report.ts';
import { dataSpecSchema } from '../experiment/data-spec.ts';
import { writeContainer } from '../files/container.ts';
import { DATASET_FORMAT, datasetRef, readDataset, writeDataset } from './dataset-file.ts';
import { summarise } from './summary.ts';

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const V1 = fixture('dataset-v1.bin');

describe('the dataset file', () => {
  it('opens version 1', async () => {
    const dataset = await readDataset(new Blob([V1]));
    expect(triplesOf(dataset)).toEqual(['007 7 1', 'Zoë 7 4.5', 'Zoë 8 3']);
    expect(dataset).toMatchObject({
      times: Uint32Array.of(1_600_000_120, 1_600_000_000, 1_600_000_060),
      feedback: 'explicit',
      statedScale: { min: 0.5, max: 5 },
      itemKind: 'film',
      catalogue: [{ id: '7', title: 'The Matrix', year: 1999 }, { id: '8' }, { id: '9', title: 'Up' }],
    });
    expect(await readDataset((await writeDataset(dataset)).blob)).toEqual(dataset);
  });

  it('opens version 2, with the events of a pair that repeats', async () => {
    const dataset = await readDataset(new Blob([fixture('dataset-v2.bin')]));
    expect(triplesOf(dataset)).toEqual(['ann mug 3', 'bo mug 1']);
    expect(dataset.events).toMatchObject({
      values: Float32Array.of(1, 2, 1),
      times: Uint32Array.of(1_600_000_000, 1_600_086_400, 1_600_000_060),
    });
  });

  it('opens version 1 of the record that it is stored in', async () => {
    const { spec, ref, summary, report } = JSON.parse(fixture('record-v1.json').toString());
    expect(dataSpecSchema.parse(spec)).toEqual(spec);
    expect(ref.id).toBe((await datasetRef(new Blob([V1]))).id);
    expect(summarise(await readDataset(new Blob([V1])))).toMatchObject(summary);
    expect(describeFile(report.files[0])).toContain('One rating on each line, with a header');
    expect(skippedCsv(report)).toContain('ratings.csv,5,The value is not a number');
  });

  it('refuses one that is cut short, changed or newer', async () => {
    await expect(readDataset(new Blob([V1.subarray(0, -1)]))).rejects.toThrow('cut short');
    await expect(readDataset(new Blob([V1.subarray(0, -1), 'x']))).rejects.toThrow('has changed');
    await expect(readDataset(writeContainer({ ...DATASET_FORMAT, version: 3 }, {}, {}))).rejects.toThrow(
      'newer version',
    );
  });
});
