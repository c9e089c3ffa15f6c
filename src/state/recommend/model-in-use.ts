import { useDataset } from '../data/dataset.ts';
import { type LibraryModel, modelsFor, useModels } from '../models/library.ts';
import { useBlend } from './blend.ts';

/** The models that can be used now, and the one that is: the one handed over, or else the blend. */
export function useModelInUse(): { model?: LibraryModel; blend?: LibraryModel; usable: LibraryModel[] } {
  const datasetId = useDataset(({ current }) => current?.ref.id);
  const { models, chosenId } = useModels();
  const blend = useBlend();
  const usable = modelsFor(models, datasetId);
  return { usable, blend, model: usable.find(({ ref }) => ref.id === chosenId) ?? blend };
}

export const optionOf = ({ ref, label, datasetId }: LibraryModel): { value: string; label: string } => ({
  value: ref.id,
  label: datasetId === null ? `${label} (from a file)` : label,
});
