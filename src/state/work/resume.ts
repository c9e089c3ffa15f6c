import { countOf } from '../../core/format.ts';
import { navigate, type PageName } from '../app/route.ts';
import { switchDataset, useDataset } from '../data/dataset.ts';
import { asRead, keyOf, type LoadedDataset, listDatasets } from '../data/stored-datasets.ts';
import { chooseModel, loadLibrary, useModels } from '../models/library.ts';
import { listWork, type WorkItem } from './work-list.ts';

/** A piece of the user's own work, with the way back to it. */
export interface Resumable extends Omit<WorkItem, 'kind'> {
  kind: 'comparison' | 'dataset' | 'model' | 'trial' | 'rating' | 'lesson';
  resume(): void;
}

/** The latest first. What the lab made by itself is left out. */
export async function listResumable(): Promise<Resumable[]> {
  const [work, stored] = await Promise.all([listWork(), listDatasets(), loadLibrary()]);
  const datasetWhere = (matches: (dataset: LoadedDataset) => boolean): LoadedDataset | undefined => {
    const { current } = useDataset.getState();
    return [...(current ? [current] : []), ...stored].find(matches);
  };
  const open = (page: PageName, dataset?: LoadedDataset): void => {
    if (dataset && dataset !== useDataset.getState().current) void switchDataset(dataset);
    navigate(page);
  };

  return work.flatMap((item): Resumable[] => {
    const { id, kind, records } = item;
    const [{ key }] = records;
    switch (kind) {
      case 'dataset': {
        const dataset = stored.find((other) => keyOf(other) === key);
        if (dataset?.spec.source.kind !== 'files') return [];
        return [{ ...item, kind, name: dataset.name, resume: () => open('data', dataset) }];
      }
      case 'model': {
        const model = useModels.getState().models.find(({ ref }) => ref.id === key);
        if (!model || model.automatic) return [];
        const resume = (): void => {
          chooseModel(key);
          open(
            'for-you',
            datasetWhere(({ ref }) => ref.id === model.datasetId),
          );
        };
        return [{ ...item, kind, resume }];
      }
      case 'trial': {
        const isSwept = (dataset: LoadedDataset): boolean =>
          [dataset, asRead(dataset)].some(({ ref }) => id === `sweeps/${ref.ratingsId}`);
        const dataset = datasetWhere(isSwept);
        const sweeps = { ...item, kind, resume: () => open('tune', dataset) };
        // Comparisons are stored with the sweeps, whose trials they share.
        const compared = records.find(({ key }) => key.includes('|comparison '));
        if (!compared) return [sweeps];
        const comparison: Resumable = {
          ...item,
          id: `${id}/comparison`,
          kind: 'comparison',
          name: item.name.replace('Sweeps', 'Comparison'),
          detail: null,
          savedAt: compared.savedAt,
          resume: () => open('compare', dataset),
        };
        return records.some(({ key }) => key.endsWith('|last')) ? [comparison, sweeps] : [comparison];
      }
      case 'rating':
        return [{ ...item, kind, detail: countOf(records.length, 'answer'), resume: () => open('for-you') }];
      case 'lesson':
        return [{ ...item, kind, resume: () => open('learn') }];
      default:
        return [];
    }
  });
}
