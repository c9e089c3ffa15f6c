import { InputError, isAbort } from '../../core/errors.ts';
import { containerFormat } from '../../core/files/container.ts';
import { checkpoint, type Job } from '../../core/job.ts';
import { CLASS_FORMAT, hostedUrl, readClassFile } from '../../lessons/class/class-file.ts';
import { storeAttachments } from './attachments.ts';
import { keptClasses, rememberClass } from './classes.ts';
import { currentRecords } from './records.ts';

/** Stores a class and its files. Resolves to its link. */
export async function importClassFile(blob: Blob, job: Job = {}): Promise<string> {
  await checkpoint(job, { label: 'Opening the class' });
  const { course, link, attachments } = await readClassFile(blob);
  await checkpoint(job);
  await storeAttachments(attachments);
  rememberClass(course, link);
  return link;
}

export const hostedQuery = (path: string, classId: string): string =>
  new URLSearchParams({ id: classId, file: path }).toString();

/** Undefined without a connection. */
async function download(path: string, { signal }: Job): Promise<Blob | undefined> {
  const url = hostedUrl(path, location.href);
  let blob: Blob | undefined;
  try {
    const response = await fetch(url, { signal, cache: 'no-cache', mode: 'same-origin' });
    blob = response.ok ? await response.blob() : undefined;
  } catch (error) {
    if (isAbort(error)) throw error;
    return undefined;
  }
  if (blob && (await containerFormat(blob)) === CLASS_FORMAT.name) return blob;
  throw new InputError(`There is no class file at ${url.href}. Ask your teacher to check that it was put there.`);
}

/** Opens the class file that `hostedQuery` names, or when offline, the stored class. Resolves to its link. */
export async function openHostedClass(query: string, job: Job): Promise<string> {
  const asked = new URLSearchParams(query);
  const blob = await download(asked.get('file') ?? '', job);
  if (blob) return importClassFile(blob, job);
  const kept = keptClasses(currentRecords()).find(({ course }) => course.id === asked.get('id'));
  if (kept) return kept.link;
  throw new InputError('The class could not be fetched. Check your connection, and try again.');
}
