import { create } from 'zustand';
import type { ReadReport } from '../../core/data/read/report.ts';
import type { DataSpec } from '../../core/experiment/data-spec.ts';
import type { Prepared } from '../../workers/api/load.ts';
import { recordStore } from '../storage/record-store.ts';

export interface LoadedDataset extends Prepared {
  name: string;
  spec: DataSpec;
  report: ReadReport;
  /** The data as read, where `spec.prepare` has filtered it. */
  unfiltered: Prepared | null;
}

const CHOICE_KEY = 'chosen-dataset';
const TAB_CHOICE_KEY = `latent-lab/${CHOICE_KEY}`;

export const keptDatasets = recordStore<LoadedDataset>({
  kind: 'dataset',
  isValid: Boolean,
  damaged: 'A stored dataset is damaged.',
});
const choice = recordStore<string>({ kind: 'setting', isValid: Boolean, damaged: 'A stored setting is damaged.' });

/** The stored datasets that came from the user's files, the latest first. */
export const useOwnDatasets = create<LoadedDataset[]>(() => []);

/** Each dataset from files has its own record, and each built-in source has one. A filter does not change the key. */
export const keyOf = ({ spec, ref, unfiltered }: LoadedDataset): string =>
  spec.source.kind === 'files' ? (unfiltered?.ref ?? ref).id : spec.source.kind;

async function listOwn(): Promise<void> {
  const records = (await keptDatasets.list()).sort((a, b) => b.savedAt - a.savedAt);
  useOwnDatasets.setState(
    records.map(({ value }) => value).filter(({ spec }) => spec.source.kind === 'files'),
    true,
  );
}

void listOwn();
keptDatasets.subscribe(listOwn);

/** Where storage is forbidden, even naming sessionStorage throws. */
function inTab<T>(use: (storage: Storage) => T): T | null {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}

export const chooseInTab = (dataset: LoadedDataset): void =>
  void inTab((storage) => storage.setItem(TAB_CHOICE_KEY, keyOf(dataset)));

/** `replaced` is an earlier reading of the same files. */
export async function keep(dataset: LoadedDataset, replaced?: LoadedDataset): Promise<void> {
  const key = keyOf(dataset);
  chooseInTab(dataset);
  await Promise.all([
    keptDatasets.put(key, dataset, { id: `dataset/${key}`, name: `Ratings: ${dataset.name}` }),
    choice.put(CHOICE_KEY, key, { id: 'settings', name: 'Settings' }),
  ]);
  if (replaced && keyOf(replaced) !== key) await keptDatasets.remove(keyOf(replaced));
  await listOwn();
}

/** The dataset that this tab last chose, or else, or if `anyTab`, the one chosen last in any. */
export async function chosenDataset(anyTab: boolean): Promise<LoadedDataset | undefined> {
  const own = anyTab ? null : inTab((storage) => storage.getItem(TAB_CHOICE_KEY));
  const key = own ?? (await choice.get(CHOICE_KEY));
  return key === undefined ? undefined : keptDatasets.get(key);
}
