import { constants, openAsBlob, rmSync, type Stats } from 'node:fs';
import { access, open, readFile, realpath, rename, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError, messageOf } from '../../core/errors.ts';
import { type Experiment, readExperimentFile } from '../../core/experiment/experiment.ts';
import type { TrainedModel } from '../../core/models/model.ts';
import { readModel } from '../../core/models/model-file.ts';

const LARGEST_EXPERIMENT_BYTES = 10_000_000;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of its path is not a folder',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

export const cannot = (verb: 'read' | 'write', path: string, cause: unknown): InputError =>
  new InputError(`Cannot ${verb} ${path}: ${CAUSES[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause)}.`);

const statOf = (path: string): Promise<Stats | null> => stat(path).catch(() => null);

async function readBlob(path: string): Promise<Blob> {
  try {
    await access(path, constants.R_OK);
    const stats = await stat(path);
    if (stats.isDirectory()) throw new Error('it is a folder');
    return stats.isFile() ? await openAsBlob(path) : new Blob([await readFile(path)]);
  } catch (error) {
    throw cannot('read', path, error);
  }
}

/** The lab's own model file, or what Spark wrote: a folder, or a zip of one. */
export async function loadModel(path: string): Promise<TrainedModel> {
  const blob = (await statOf(path))?.isDirectory() ? null : await readBlob(path);
  if (blob && (await blob.slice(0, 2).text()) !== 'PK') return readModel(blob);
  return (await import('../spark/model.ts')).loadSparkModel(path, blob);
}

/** Its paths are relative to its own folder. */
export const loadExperiment = async (path: string): Promise<Experiment> =>
  readExperimentFile(await (await readBlob(path)).slice(0, LARGEST_EXPERIMENT_BYTES).text());

/** Refuses, before any long work, a path that could not be written or that would overwrite one of `inputs`. */
export async function checkWritable(path: string, inputs: readonly string[] = []): Promise<void> {
  const present = await statOf(path);
  if (present && !present.isFile())
    throw cannot('write', path, `it is ${present.isDirectory() ? 'a folder' : 'not an ordinary file'}`);
  for (const input of await Promise.all(inputs.map(statOf))) {
    if (present && input?.ino === present.ino && input.dev === present.dev) {
      throw cannot('write', path, 'it is one of the files being read. Choose another name');
    }
  }
  await access(present ? path : dirname(path), constants.W_OK).catch((error) => {
    throw cannot('write', path, error);
  });
}

/** The file appears whole or not at all: it is written beside its place, then renamed. */
export async function writeWhole(path: string, contents: Blob | string): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const partial = join(dirname(target), `.${basename(target)}.${process.pid}.partial`);
  const stop = (signal: NodeJS.Signals): void => {
    rmSync(partial, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    const file = await open(partial, 'w');
    try {
      const reader = new Blob([contents]).stream().getReader();
      for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) await file.writeFile(chunk.value);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(partial, target);
  } catch (error) {
    rmSync(partial, { force: true });
    throw cannot('write', path, error);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}
