import { create } from 'zustand';
import { navigate } from '../app/route.ts';
import { type ImportedSweep, importedRecord, onRecordsChanged } from './records.ts';

/** While there is one, Tune shows it in the place of its own sweep. */
export const useImportedSweep = create<ImportedSweep | null>(() => null);

const load = async (): Promise<void> => useImportedSweep.setState((await importedRecord.get()) ?? null, true);

/** Shows on Tune a sweep that ran elsewhere, such as on Spark. */
export async function showImportedSweep(sweep: ImportedSweep): Promise<void> {
  await importedRecord.put(sweep);
  useImportedSweep.setState(sweep, true);
  navigate('tune');
}

export async function closeImportedSweep(): Promise<void> {
  await importedRecord.remove();
  useImportedSweep.setState(null, true);
}

onRecordsChanged(load);
void load();
