import { openAsBlob } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import type { TrainedModel } from '../../core/models/model.ts';
import { OUTPUT_PARTS, type OutputFile } from '../../spark/output/folder.ts';
import { openSparkOutput } from '../../spark/output/open.ts';
import { terminalJob, warn } from '../io/output.ts';

async function filesIn(folder: string): Promise<OutputFile[]> {
  const files: OutputFile[] = [];
  for (const part of OUTPUT_PARTS) {
    for (const name of await readdir(join(folder, part)).catch(() => [])) {
      if (name.startsWith('part-'))
        files.push({ name: `${part}/${name}`, blob: await openAsBlob(join(folder, part, name)) });
    }
  }
  if (files.length === 0) throw new InputError(`Cannot read ${folder}: it is a folder, and not one that Spark wrote.`);
  return files;
}

export async function loadSparkModel(path: string, zip: Blob | null): Promise<TrainedModel> {
  const { trained, notes } = await openSparkOutput(
    zip ? [{ name: path, blob: zip }] : await filesIn(path),
    terminalJob,
  );
  warn(...notes);
  return trained;
}
