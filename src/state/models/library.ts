import { create } from 'zustand';
import type { ModelRef } from '../../core/models/model.ts';
import type { ModelSettings } from '../../core/models/settings.ts';
import { recordStore } from '../storage/record-store.ts';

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
}

interface Library {
  models: LibraryModel[];
  /** The model that the user handed to For you and Explore. Null, or one of another dataset: the blend. */
  chosenId: string | null;
}

const stored = recordStore<LibraryModel>({ kind: 'model', isValid: Boolean, damaged: 'A stored model is damaged.' });
const choice = recordStore<string | null>({
  kind: 'setting',
  isValid: (id) => id === null || typeof id === 'string',
  damaged: 'A stored setting is damaged.',
});
const CHOICE_KEY = 'chosen-model';
const AUTOMATIC = { models: 4, bytes: 1e9 };

export const useModels = create<Library>(() => ({ models: [], chosenId: null }));

async function readLibrary(): Promise<void> {
  const records = (await stored.list()).sort((a, b) => a.savedAt - b.savedAt);
  useModels.setState({ models: records.map(({ value }) => value) });
}

async function readChoice(): Promise<void> {
  useModels.setState({ chosenId: (await choice.get(CHOICE_KEY)) ?? null });
}

/** Resolves once the stored models are in `useModels`. */
export const libraryReady: Promise<unknown> = Promise.all([readLibrary(), readChoice()]);
stored.subscribe(readLibrary);
choice.subscribe((cause) => cause !== 'other-tab' && readChoice());

/** `source` names the data or the file that it came from, for the list of stored work. */
export async function addModel(model: LibraryModel, source?: string): Promise<void> {
  await libraryReady;
  const { models, chosenId } = useModels.getState();
  // A model that the user asked for stays theirs when the lab happens to train the same one.
  const same = models.find(({ ref }) => ref.id === model.ref.id);
  const added = same && !same.automatic ? same : model;
  const all = [...models.filter((other) => other !== same), added];
  const spare = spareModels(all, chosenId);
  useModels.setState({ models: all.filter((other) => !spare.includes(other)) });
  if (spare.length > 0) await stored.remove(...spare.map(({ ref }) => ref.id));
  await stored.put(model.ref.id, added, {
    id: `model/${model.ref.id}`,
    name: source ? `${model.label} (${source})` : model.label,
  });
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

export function chooseModel(id: string | null): void {
  useModels.setState({ chosenId: id });
  void choice.put(CHOICE_KEY, id, { id: 'settings', name: 'Settings' });
}

/** The models that may be used while that dataset is loaded. */
export const modelsFor = (models: readonly LibraryModel[], datasetId: string | undefined): LibraryModel[] =>
  models.filter((model) => model.datasetId === null || model.datasetId === datasetId);
