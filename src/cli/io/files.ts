import { constants, openAsBlob, rmSync, type Stats } from 'node:fs';
import { access, open, readFile, realpath, rename, stat } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { chunksOf } from '../../core/data/read/bytes/bytes.ts';
import { InputError, messageOf } from '../../core/errors.ts';
import { type Experiment, readExperimentFile } from '../../core/experiment/experiment.ts';
import type { TrainedModel } from '../../core/models/model.ts';
import { readModel } from '../../core/models/model-file.ts';
import { warn } from './output.ts';
import { backUp, outputKindOf, supersedes } from './replace.ts';

const LARGEST_EXPERIMENT_BYTES = 10_000_000;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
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

/** Whether the file is `input` itself, or one of the user's files in that folder. */
async function isPartOf(input: string, path: string, file: Stats): Promise<boolean> {
  const stats = await statOf(input);
  if (!stats?.isDirectory()) return stats?.ino === file.ino && stats.dev === file.dev;
  const folder = join(await realpath(input), sep);
  // Either may be the one in the folder: a link, or the file that it leads to.
  const places = [join(await realpath(dirname(path)), basename(path)), await realpath(path)];
  return places.some((place) => place.startsWith(folder)) && file.size > 0 && !(await outputKindOf(path));
}

/** Refuses, before any long work, a path that could not be written or that would overwrite one of `inputs`. */
export async function checkWritable(path: string, inputs: readonly string[] = []): Promise<void> {
  const present = await statOf(path);
  if (present && !present.isFile())
    throw cannot('write', path, `it is ${present.isDirectory() ? 'a folder' : 'not an ordinary file'}`);
  for (const input of inputs) {
    if (present && (await isPartOf(input, path, present))) {
      throw cannot('write', path, 'it is one of the files being read. Choose another name');
    }
  }
  await access(present ? path : dirname(path), constants.W_OK).catch((error) => {
    throw cannot('write', path, error);
  });
}

/**
 * The file appears whole or not at all: it is written beside its place, then renamed. What it replaces is kept as a
 * backup, unless that is an earlier output of the same kind.
 */
export async function writeWhole(path: string, contents: Blob | string): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const partial = join(dirname(target), `.${basename(target)}.${process.pid}.partial`);
  const stop = (signal: NodeJS.Signals): void => {
    rmSync(partial, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    const present = await statOf(target);
    const file = await open(partial, 'w', present?.mode);
    try {
      // A Blob's own stream would copy each of its parts whole.
      const bytes = contents instanceof Blob ? contents : new Blob([contents]);
      for await (const chunk of chunksOf(bytes)) await file.writeFile(chunk);
      await file.sync();
    } finally {
      await file.close();
    }
    if (present?.isFile() && present.size > 0 && !(await supersedes(partial, target))) {
      warn(`${path} held something else, which is kept as ${await backUp(target)}.`);
    }
    await rename(partial, target);
  } catch (error) {
    rmSync(partial, { force: true });
    throw cannot('write', path, error);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}
