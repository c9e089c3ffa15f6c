import { listZip, readZipEntry } from '../../core/data/read/bytes/zip.ts';
import { InputError } from '../../core/errors.ts';
import { formatBytes } from '../../core/format.ts';

export interface OutputFile {
  /** Its path, with forward slashes. */
  name: string;
  blob: Blob;
}

export const OUTPUT_PARTS = ['summary', 'metadata', 'itemFactors', 'userFactors'] as const;
type Part = (typeof OUTPUT_PARTS)[number];

/** Spark's data files, without its checksums and markers. */
const PART_FILE = new RegExp(`^(.*/|)(${OUTPUT_PARTS.join('|')})/part-[^/]*$`);
const MAX_UNPACKED_BYTES = 1e9;

/** The data files of each folder of one result or one saved model, given loose or as a zip. */
export async function partsOf(given: readonly OutputFile[]): Promise<Record<Part, Blob[]>> {
  const files = given.length === 1 && !PART_FILE.test(given[0].name) ? await unzip(given[0]) : given;
  const parts: Record<Part, Blob[]> = { summary: [], metadata: [], itemFactors: [], userFactors: [] };
  const roots = new Set<string>();
  for (const { name, blob } of files) {
    const match = PART_FILE.exec(name);
    if (!match) continue;
    roots.add(match[1]);
    parts[match[2] as Part].push(blob);
  }
  if (roots.size > 1) throw new InputError('These files hold more than one Spark model. Open one folder at a time.');
  if (parts.itemFactors.length === 0) {
    throw new InputError(
      'This is not a Spark result or a saved ALSModel: it has no files in a folder named itemFactors.',
    );
  }
  return parts;
}

async function unzip({ name, blob }: OutputFile): Promise<OutputFile[]> {
  const refuse = (): never => {
    throw new InputError(`${name} is not a zip, or is damaged. Open the whole folder that Spark wrote.`);
  };
  const entries = (await listZip(blob, name).catch(refuse)).filter((entry) => PART_FILE.test(entry.name));
  if (entries.reduce((sum, { size }) => sum + size, 0) > MAX_UNPACKED_BYTES) {
    throw new InputError(`${name} holds more than ${formatBytes(MAX_UNPACKED_BYTES)}. Unzip it, and open the folder.`);
  }
  const files: OutputFile[] = [];
  for (const entry of entries)
    files.push({ name: entry.name, blob: await readZipEntry(blob, entry, name).catch(refuse) });
  return files;
}
