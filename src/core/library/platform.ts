import type { Dataset } from '../data/dataset.ts';
import type { InputFile, Loaded } from '../data/load.ts';
import type { ReadReport } from '../data/read/report.ts';
import { InputError } from '../errors.ts';
import type { DataSpec } from '../experiment/data-spec.ts';
import type { Protocol } from '../experiment/experiment.ts';
import { countOf } from '../format.ts';
import type { Job } from '../job.ts';
import type { TrainedModel } from '../models/model.ts';
import type { CompareEngine } from '../run/compare/engine.ts';

/** What the library needs of the place where it runs. As it stands it has no disk, and works on the caller's thread. */
export interface Platform {
  /** A file, or every file in a folder. */
  open(path: string): Promise<InputFile[]>;
  openModel(path: string): Promise<TrainedModel>;
  read(spec: DataSpec, files: readonly InputFile[], threads: number, job: Job): Promise<Loaded>;
  warningsOf(report: ReadReport): string[];
  cores(): number;
  /** In bytes. Undefined: what a browser's tab can have. */
  memory(): number | undefined;
  /** From now on one fit on this thread is spread over so many. */
  setThreads(count: number): Promise<void>;
  /** Runs `use` on a pool of workers, where there can be one. */
  withPool?<T>(
    data: Dataset,
    protocol: Protocol,
    size: { workers: number; threads: number },
    use: (engine: CompareEngine) => Promise<T>,
  ): Promise<T>;
}

const noDisk = (path: string): Promise<never> =>
  Promise.reject(
    new InputError(`A path ("${path.slice(0, 80)}") can be read in Node only. Here, pass a Blob or a File.`),
  );

export const platform: Platform = {
  open: noDisk,
  openModel: noDisk,
  read: async (spec, files, _, job) => (await import('../data/load.ts')).loadData(spec, files, job),
  warningsOf: ({ notes, skipped }) => [
    ...notes.filter(({ level }) => level === 'warning').map(({ text }) => text),
    ...(skipped > 0 ? [`${countOf(skipped, 'row')} could not be read.`] : []),
  ],
  cores: () => 1,
  memory: () => undefined,
  setThreads: async () => {},
};
