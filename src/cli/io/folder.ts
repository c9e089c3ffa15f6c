import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { cannot, checkWritable, writeWhole } from './files.ts';

/** Writes the files into a folder, made if need be, once it is known that none would replace one of `inputs`. */
export async function writeFolder(
  folder: string,
  files: readonly { name: string; blob: Blob }[],
  inputs: readonly string[],
): Promise<string[]> {
  await mkdir(folder, { recursive: true }).catch((error) => {
    throw cannot('write', folder, error.code === 'EEXIST' ? 'it is a file, not a folder' : error);
  });
  const paths = files.map(({ name }) => join(folder, name));
  for (const path of paths) await checkWritable(path, inputs);
  for (const [at, path] of paths.entries()) await writeWhole(path, files[at].blob);
  return paths;
}
