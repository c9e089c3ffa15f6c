import { datasetRef, readDataset, writeDataset } from '../data/dataset-file.ts';
import { InputError } from '../errors.ts';
import { type NumberArray, readContainer, writeContainer } from '../files/container.ts';
import type { FileFormat } from '../files/format.ts';
import type { ModelRef, TrainedModel } from './model.ts';
import { MODEL_NAMES, type ModelSettings } from './settings.ts';
import { familyOf } from './train.ts';
import { createTrainingSet } from './training-set.ts';

export const MODEL_FORMAT: FileFormat = { name: 'latent-lab/model', version: 1 };

interface Meta {
  settings: ModelSettings;
  state: unknown;
  /** The fingerprint of the nested dataset, so that the model's own covers it. */
  data: string;
}

const STATE = 'state.';

/** If `trained.data` is already a dataset file, pass that as `dataFile`: it is then shared, not copied. */
export async function writeModel({ model, data, itemCounts }: TrainedModel, dataFile?: Blob): Promise<ModelRef> {
  const stored = await (dataFile ? datasetRef(dataFile) : writeDataset({ ...data, times: null, events: undefined }));
  const { meta, arrays } = model.state();
  const sections: Record<string, NumberArray | Blob> = { data: stored.blob, itemCounts };
  for (const [name, array] of Object.entries(arrays)) sections[STATE + name] = array;
  return modelRef(
    writeContainer<Meta>(MODEL_FORMAT, { settings: model.settings, state: meta, data: stored.id }, sections),
  );
}

export async function modelRef(blob: Blob): Promise<ModelRef> {
  return { id: (await readContainer(blob, MODEL_FORMAT)).fingerprint, blob };
}

export async function readModel(blob: Blob): Promise<TrainedModel> {
  const file = await readContainer<Meta>(blob, MODEL_FORMAT);
  const { settings, state: meta } = file.meta;
  if (!MODEL_NAMES.includes(settings.model)) {
    throw new InputError(`This file holds a kind of model, "${settings.model}", that needs a newer Latent Lab.`);
  }
  const data = await readDataset(file.blob('data'), { times: false });
  const arrays: Record<string, NumberArray> = {};
  for (const name of file.names) {
    if (name.startsWith(STATE)) arrays[name.slice(STATE.length)] = await file.array(name);
  }
  const itemCounts = await file.array<Int32Array>('itemCounts');
  const model = await (await familyOf(settings)).restore(
    settings,
    { meta, arrays },
    createTrainingSet(data, itemCounts),
  );
  return { model, data, itemCounts };
}
