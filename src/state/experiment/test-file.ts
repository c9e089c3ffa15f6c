import { create } from 'zustand';
import type { DatasetRef } from '../../core/data/dataset-file.ts';
import { InputError } from '../../core/errors.ts';
import { testDataSpec } from '../../core/experiment/test-data.ts';
import { fingerprintOf } from '../../core/files/container.ts';
import type { Job } from '../../core/job.ts';
import type { SplitSpec } from '../../core/splits/registry.ts';
import type { LabWorker } from '../../workers/browser/workers.ts';
import { notifyError } from '../app/notices.ts';
import { readTabValue, writeTabValue } from '../app/tab.ts';
import type { LoadedDataset } from '../data/stored-datasets.ts';
import { recordStore } from '../storage/record-store.ts';

export interface TestFile {
  /** The fingerprint of its bytes. */
  id: string;
  name: string;
  blob: Blob;
}

const CHOICE = 'test-file';

const testFiles = recordStore<TestFile>({
  kind: 'test-file',
  isValid(value, key) {
    const { id, name, blob } = value as TestFile;
    return id === key && typeof name === 'string' && blob instanceof Blob;
  },
  damaged: 'A stored test file is damaged. Choose it again.',
});

/** The other file of a `file` split, as chosen in this tab. */
export const useTestFile = create<TestFile | null>(() => null);

export async function chooseTestFile(file: File): Promise<void> {
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const chosen = { id: fingerprintOf({}, { bytes }), name: file.name, blob: new Blob([bytes]) };
    writeTabValue(CHOICE, chosen.id);
    useTestFile.setState(chosen, true);
    await testFiles.put(chosen.id, chosen, { id: `test-file/${chosen.id}`, name: `Test file: ${file.name}` });
  } catch (error) {
    notifyError(error);
  }
}

/** The chosen file, unless the split asks for another. */
export const testFileFor = (split: SplitSpec, file: TestFile | null): TestFile | null =>
  split.kind === 'file' && split.test.split(/[/\\]/).at(-1) === file?.name ? file : null;

/** The rows of a `file` split's other file, read as the dataset was. Undefined under any other split. */
export async function readTestData(
  worker: LabWorker<'session'>,
  { spec, summary }: LoadedDataset,
  split: SplitSpec,
  file: TestFile | null,
  job: Job,
): Promise<DatasetRef | undefined> {
  if (split.kind !== 'file') return undefined;
  if (!file) throw new InputError(`Choose ${split.test} under “Split and scoring” first.`);
  return worker.call('readTestFile', { spec: testDataSpec(spec, split.test, summary.feedback), file }, job);
}

export function startTestFile(): Promise<void> {
  const read = async (): Promise<void> => {
    const id = readTabValue(CHOICE);
    if (id === null) return;
    const file = (await testFiles.get(id)) ?? null;
    if (id === readTabValue(CHOICE)) useTestFile.setState(file, true);
  };
  testFiles.subscribe(read);
  return read();
}
