import { useMemo } from 'react';
import { once } from '../app/once.ts';
import { useDataset } from '../data/dataset.ts';
import { fitOnEverything } from '../models/fit.ts';
import { type LibraryModel, loadLibrary, useModels } from '../models/library.ts';
import { createTask } from '../tasks/task.ts';

/* The loaded dataset's own blend: what For you and Explore use until another model is handed over. */

const SEED = 0;
/** Above this, training takes long enough that it should not start unasked. */
const MAX_RATINGS_UNASKED = 2_000_000;

/** The progress, error and Cancel of its training. */
export const useBlendTask = createTask();

const blendAmong = (models: readonly LibraryModel[], datasetId: string | undefined): LibraryModel | undefined =>
  models.find((model) => model.datasetId === datasetId && model.settings.model === 'blend');

export function useBlend(): LibraryModel | undefined {
  const datasetId = useDataset(({ current }) => current?.ref.id);
  return useModels(({ models }) => blendAmong(models, datasetId));
}

/** While it trains, the dataset itself is opened as a model of popularity, so that the first cards need not wait. */
export function useStandIn(): LibraryModel | undefined {
  const current = useDataset((state) => state.current);
  const isTraining = useBlendTask(({ progress }) => progress !== null);
  return useMemo(() => {
    if (!isTraining || !current || current.summary.ratings > MAX_RATINGS_UNASKED) return undefined;
    const { ref } = current;
    return { ref, label: 'Most popular', settings: { model: 'popular' }, datasetId: ref.id, seed: SEED };
  }, [current, isTraining]);
}

/** Trains it, unless it is in the library or already on its way. */
export async function ensureBlend(): Promise<void> {
  cancelOnOtherData();
  await loadLibrary();
  const { current } = useDataset.getState();
  const { progress, run } = useBlendTask.getState();
  if (!current || progress || blendAmong(useModels.getState().models, current.ref.id)) return;
  await run('Training a model', (job) => fitOnEverything({ model: 'blend' }, SEED, job, { automatic: true }));
}

/** Trains it ahead of need, where that is quick. */
export function ensureQuickBlend(): void {
  const { current } = useDataset.getState();
  if (current && current.summary.ratings <= MAX_RATINGS_UNASKED) void ensureBlend();
}

const cancelOnOtherData = once(() =>
  useDataset.subscribe(({ current }, before) => {
    if (current?.ref.id !== before.current?.ref.id) useBlendTask.getState().cancel();
  }),
);
