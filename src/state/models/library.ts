import * as z from 'zod/mini';
import { create } from 'zustand';
import { type DatasetRef, datasetRef } from '../../core/data/dataset-file.ts';
import { nestedFile } from '../../core/files/container.ts';
import type { ModelRef } from '../../core/models/model.ts';
import type { ModelSettings } from '../../core/models/settings.ts';
import { once } from '../app/once.ts';
import { readTabValue, writeTabValue } from '../app/tab.ts';
import { useDataset } from '../data/dataset.ts';
import { usesCatalogue } from '../data/results-key.ts';
import { onChange } from '../storage/changes.ts';
import { createMirror } from '../storage/mirror.ts';
import { recordStore } from '../storage/record-store.ts';
import { CHOSEN_MODEL, choices, SETTINGS_GROUP } from '../storage/settings.ts';

/** A trained model that For you and Explore can use. */
export interface LibraryModel {
  ref: ModelRef;
  label: string;
  settings: ModelSettings;
  /** The dataset that it was fitted on; null for one that came from a file or from Spark, which stands alone. */
  datasetId: string | null;
  seed: number | null;
  /** The lab trained it for its own use, and may drop it to make room. */
  automatic?: boolean;
  /** The ids that it had under other catalogues. */
  earlierIds?: string[];
}

interface Library {
  models: LibraryModel[];
  /** The model that the user handed to For you and Explore. Null, or one of another dataset: the blend. */
  chosenId: string | null;
}

const schema = z.object({
  ref: z.object({ id: z.string(), blob: z.instanceof(Blob) }),
  label: z.string(),
  settings: z.object({ model: z.string() }),
  datasetId: z.nullable(z.string()),
  seed: z.nullable(z.number()),
  earlierIds: z.optional(z.array(z.string())),
});

const records = recordStore<LibraryModel>({
  kind: 'model',
  isValid: (value) => schema.safeParse(value).success,
  damaged: 'A stored model is damaged, and is left out. Train it again.',
});
const stored = createMirror(records);
const AUTOMATIC = { models: 4, bytes: 1e9 };

export const useModels = create<Library>(() => ({ models: [], chosenId: null }));

function show(id: string | null): void {
  const models = [...(stored.use.getState().values?.values() ?? [])];
  const found =
    models.find(({ ref }) => ref.id === id) ?? models.find(({ earlierIds }) => earlierIds?.includes(id ?? ''));
  useModels.setState({ models, chosenId: found?.ref.id ?? id });
}

function chooseInTab(id: string | null): void {
  writeTabValue(CHOSEN_MODEL, id ?? '');
  show(id);
}

export function chooseModel(id: string | null): void {
  chooseInTab(id);
  void choices.put(CHOSEN_MODEL, id, SETTINGS_GROUP);
}

/** Resolves once the stored models are in `useModels`. */
export const loadLibrary = once(async (): Promise<void> => {
  const followChoice = async (): Promise<void> => chooseInTab((await choices.get(CHOSEN_MODEL)) ?? null);
  stored.use.subscribe(() => show(useModels.getState().chosenId));
  onChange('setting', (cause, changed) => {
    if (cause === 'restored' && changed.some(({ key }) => key === CHOSEN_MODEL)) void followChoice();
  });
  useDataset.subscribe(({ current }, before) => {
    if (current && current.ref.id !== before.current?.ref.id) void followCatalogue(current.ref);
  });
  const inTab = readTabValue(CHOSEN_MODEL);
  await (inTab === null ? followChoice() : show(inTab || null));
  await stored.load();
});

/** Gives this dataset's titles to the user's models of the same ratings, so that a new catalogue does not hide them. */
async function followCatalogue(dataset: DatasetRef): Promise<void> {
  await loadLibrary();
  for (const { value: model, group } of await records.list()) {
    const { ref, datasetId, automatic, settings, earlierIds = [] } = model;
    if (datasetId === null || datasetId === dataset.id || automatic || usesCatalogue(settings)) continue;
    const nested = await nestedFile(ref.blob, 'data').catch(() => null);
    const own = nested && (await datasetRef(nested.blob).catch(() => null));
    if (!nested || own?.ratingsId !== dataset.ratingsId) continue;
    const titled = nested.replace(dataset.blob, { data: dataset.id });
    const value = { ...model, ref: titled, datasetId: dataset.id, earlierIds: [...new Set([ref.id, ...earlierIds])] };
    await stored.edit([{ key: ref.id }, { key: titled.id, value, group: { id: `model/${titled.id}`, name: group } }]);
  }
}

/** `source` names the data or the file that it came from, for the list of stored work. */
export async function addModel(model: LibraryModel, source?: string): Promise<void> {
  await loadLibrary();
  const { models, chosenId } = useModels.getState();
  const key = model.ref.id;
  // A model that the user asked for stays theirs when the lab happens to train the same one.
  const same = models.find(({ ref }) => ref.id === key);
  const value = same && !same.automatic ? same : model;
  const spare = spareModels([...models.filter((other) => other !== same), value], chosenId);
  const group = { id: `model/${key}`, name: source ? `${model.label} (${source})` : model.label };
  await stored.edit([...spare.map(({ ref }) => ({ key: ref.id })), { key, value, group }]);
}

/** The automatic models beyond the latest few. Those of the newest one's dataset are in use, whatever their size. */
function spareModels(oldestFirst: readonly LibraryModel[], chosenId: string | null): LibraryModel[] {
  const latest = oldestFirst.filter(({ automatic, ref }) => automatic && ref.id !== chosenId).reverse();
  let bytes = 0;
  return latest.filter(({ ref, datasetId }, at) => {
    bytes += ref.blob.size;
    return datasetId !== latest[0].datasetId && (at >= AUTOMATIC.models || bytes > AUTOMATIC.bytes);
  });
}

/** The models that may be used while that dataset is loaded. */
export const modelsFor = (models: readonly LibraryModel[], datasetId: string | undefined): LibraryModel[] =>
  models.filter((model) => model.datasetId === null || model.datasetId === datasetId);
