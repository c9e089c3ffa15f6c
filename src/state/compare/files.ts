import { isAbort } from '../../core/errors.ts';
import { fingerprintOf } from '../../core/files/container.ts';
import { coreCount } from '../../workers/browser/spawn.ts';
import { withWorker } from '../../workers/browser/workers.ts';
import type { DroppedFile } from '../app/open-files.ts';
import { readTestData } from '../experiment/test-file.ts';
import { createTask } from '../tasks/task.ts';
import { showStored, useCompare } from './comparison.ts';
import type { StoredFile } from './records.ts';

/* Models that were made elsewhere: the parts go out as files, and lists or predictions come back. */

export const useFileScoring = createTask();

/** Takes them, and resolves to true, if the first has the header of lists or of predictions. */
export async function addIfSubmissions(files: readonly DroppedFile[]): Promise<boolean> {
  const [{ name, blob }] = files;
  if (!useCompare.getState().setup) return false;
  if (!(await withWorker('load', (worker) => worker.call('isSubmission', { name, blob })))) return false;
  await addFiles(files);
  return true;
}

export async function addFiles(files: readonly DroppedFile[]): Promise<void> {
  const { setup, files: known } = useCompare.getState();
  if (!setup) return;
  for (const { name, blob } of files) {
    const bytes = new Uint8Array(await blob.arrayBuffer());
    const id = fingerprintOf({}, { bytes });
    const scored = known.find((file) => file.id === id)?.scored;
    await setup.records.putFile({ id, name, blob: new Blob([bytes]), ...(scored && { scored: { ...scored, name } }) });
  }
  await showStored(setup);
  await scoreFiles();
}

/** Scores those that wait, once the comparison has finished. Each is a look. One that cannot be scored is not kept. */
export async function scoreFiles(): Promise<void> {
  const { setup, result, files } = useCompare.getState();
  if (!setup || !result || files.every(({ scored }) => scored)) return;
  const { dataset, plan, records, testFile } = setup;
  await useFileScoring.getState().run('Scoring the file', (job) =>
    withWorker('session', async (worker) => {
      const testData = await readTestData(worker, dataset, plan.split, testFile, job);
      const request = {
        data: dataset.ref,
        protocol: plan.protocol,
        threads: coreCount(),
        measure: plan.measure,
        testData,
      };
      for (const file of (await records.files()).filter(({ scored }) => !scored)) {
        const scored = await worker.call('testFile', { ...request, file }, job).catch(async (error) => {
          if (!isAbort(error)) await records.removeFile(file, false);
          throw error;
        });
        await Promise.all([records.putFile({ ...file, scored }), records.countLook()]);
      }
    }),
  );
  await showStored(setup);
}

export async function removeFile(file: StoredFile): Promise<void> {
  const { setup } = useCompare.getState();
  if (!setup) return;
  await setup.records.removeFile(file, true);
  await showStored(setup);
}

/** A zip of the parts, as `latent-lab split` writes them. */
export function partsFile(): Promise<Blob | undefined> {
  const { setup } = useCompare.getState();
  if (!setup) return Promise.resolve(undefined);
  const request = { data: setup.dataset.ref, protocol: setup.plan.protocol };
  return useFileScoring
    .getState()
    .run('Writing the parts', (job) => withWorker('session', (worker) => worker.call('parts', request, job)));
}
