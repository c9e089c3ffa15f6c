import type { DataSpec } from '../experiment/data-spec.ts';
import type { Dataset } from './dataset.ts';
import { prepareDataset } from './prepare.ts';
import type { InputFile } from './read/bytes/source.ts';
import { type Loaded, type ReadJob, readFiles } from './read/read-files.ts';

export type { InputFile, Loaded, ReadJob };

const unread = (dataset: Dataset): Loaded => ({
  dataset,
  report: { files: [], skipped: 0, skippedByCause: [], duplicates: 0, cancelled: 0, notes: [] },
});

/**
 * The dataset that a spec describes. `files` are the spec's files, or the sample's archive. The one that `source.items`
 * names is the catalogue; the rest are told apart by what they hold.
 */
export async function loadData(spec: DataSpec, files: readonly InputFile[], job: ReadJob = {}): Promise<Loaded> {
  const { dataset, report } = await readSource(spec, files, job);
  return { dataset: prepareDataset(dataset, spec.prepare), report };
}

async function readSource({ source, read = {} }: DataSpec, files: readonly InputFile[], job: ReadJob): Promise<Loaded> {
  if (source.kind === 'tiny') return unread((await import('./tiny.ts')).tinyDataset());
  if (source.kind === 'shop') return unread((await import('./shop/simulate.ts')).simulateShop(source.seed).dataset);
  if (source.kind === 'generated') return unread(await (await import('./generate.ts')).generateDataset(source, job));
  const catalogue = files.findLast(({ name }) => source.kind === 'files' && name === source.items);
  return readFiles(
    files.filter((file) => file !== catalogue),
    catalogue ? [catalogue] : [],
    read,
    job,
  );
}
