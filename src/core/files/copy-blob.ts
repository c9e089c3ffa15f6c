import { checkpoint, type Job } from '../job.ts';

const CHUNK_BYTES = 2 ** 26;

/** A File only points at the disk, even once it is stored, and stops working when the user moves or changes it. */
export async function copyBlob(file: Blob, job: Job = {}): Promise<Blob> {
  const chunks: Blob[] = [];
  for (let at = 0; at < file.size; at += CHUNK_BYTES) {
    await checkpoint(job, { label: 'Reading the file', fraction: at / file.size });
    chunks.push(new Blob([await file.slice(at, at + CHUNK_BYTES).arrayBuffer()]));
  }
  return new Blob(chunks);
}
