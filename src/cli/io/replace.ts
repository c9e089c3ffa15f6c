import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { mkdir, open, rename } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';

/** Hidden, so that a folder of ratings is still read as it was. */
const BACKUP_FOLDER = '.latent-lab-backups';

/** How the files start that a command is expected to write again under one name. */
const OUTPUT_STARTS = {
  model: /^LATENTLB.{8}\{"format":"latent-lab\/model"/s,
  experiment: /^\{\s*"format": "latent-lab\/experiment"/,
  report: /^<!doctype html>\n<!-- latent-lab\/report -->/,
  skipped: /^file,line,cause,detail,row\n/,
};
const START_BYTES = 64;

/** Which of the lab's own outputs a file is, if any. */
export async function outputKindOf(path: string): Promise<string | undefined> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(START_BYTES)).finally(() => file.close());
  return Object.entries(OUTPUT_STARTS).find(([, start]) => start.test(buffer.toString('latin1')))?.[0];
}

async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex');
}

/** Whether `next` is the same as `present`, or a new model, experiment, report or list of skipped rows for an old one. */
export async function supersedes(next: string, present: string): Promise<boolean> {
  const kind = await outputKindOf(present);
  return kind ? kind === (await outputKindOf(next)) : (await digestOf(present)) === (await digestOf(next));
}

/** Moves a file into the backups beside it, under a name that is free, and returns its new path. */
export async function backUp(path: string): Promise<string> {
  const { name, ext } = parse(path);
  const folder = join(dirname(path), BACKUP_FOLDER);
  await mkdir(folder, { recursive: true });
  let backup = join(folder, name + ext);
  for (let copy = 2; existsSync(backup); copy++) backup = join(folder, `${name}-${copy}${ext}`);
  await rename(path, backup);
  return backup;
}
