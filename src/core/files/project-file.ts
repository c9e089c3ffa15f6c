import { InputError } from '../errors.ts';
import { checkpoint, type Job } from '../job.ts';
import { containerFormat, type NumberArray, readContainer, verifyContainer, writeContainer } from './container.ts';
import { copyBlob } from './copy-blob.ts';
import { damaged, type FileFormat } from './format.ts';
import { isReadable, type StoredRecord } from './stored-record.ts';

const PROJECT_FORMAT: FileFormat = { name: 'latent-lab/project', version: 1 };

/** All of a user's records in one file. What JSON cannot hold becomes `{"$blob": section}` or `{"$number": "NaN"}`. */
export async function writeProject(records: readonly StoredRecord[]): Promise<Blob> {
  const blobs: Blob[] = [];
  const text = JSON.stringify(records, (_key, value: unknown) => {
    if (value instanceof Blob) return { $blob: `blob${blobs.push(value) - 1}` };
    return typeof value === 'number' && !Number.isFinite(value) ? { $number: String(value) } : value;
  });
  const sections: Record<string, NumberArray | Blob> = { records: new TextEncoder().encode(text) };
  for (const [at, blob] of blobs.entries()) {
    // A nested container has checksums of its own; other bytes get one here.
    sections[`blob${at}`] = (await containerFormat(blob)) ? blob : new Uint8Array(await blob.arrayBuffer());
  }
  return writeContainer(PROJECT_FORMAT, {}, sections);
}

/** Checks every byte before it returns anything, so that a damaged project changes nothing. */
export async function readProject(original: Blob, job: Job = {}): Promise<StoredRecord[]> {
  await readContainer(original, PROJECT_FORMAT);
  const file = await copyBlob(original, job);
  const project = await readContainer(file, PROJECT_FORMAT);
  await checkpoint(job, { label: 'Checking the project' });
  await verifyContainer(file, 'project');
  const text = new TextDecoder().decode(await project.array<Uint8Array>('records'));
  const records: unknown = JSON.parse(text, (_key, value) => {
    if (typeof value?.$blob === 'string') return project.blob(value.$blob);
    return typeof value?.$number === 'string' ? Number(value.$number) : value;
  });
  if (!Array.isArray(records) || !records.every(isRecord)) throw damaged('project', 'its list of work cannot be read');
  if (!records.every(isReadable)) {
    throw new InputError('This project holds work from a newer version of Latent Lab. Update the lab to open it.');
  }
  return records;
}

const isRecord = (record: Partial<StoredRecord> | null): record is StoredRecord =>
  typeof record?.kind === 'string' &&
  typeof record.key === 'string' &&
  typeof record.group === 'string' &&
  ['string', 'undefined'].includes(typeof record.groupId) &&
  Number.isInteger(record.version) &&
  Number.isFinite(record.savedAt) &&
  'value' in record;
