import * as z from 'zod/mini';
import { InputError } from '../../core/errors.ts';
import { parseWith } from '../../core/experiment/validate.ts';
import { type Container, readContainer, writeContainer } from '../../core/files/container.ts';
import { damaged, type FileFormat } from '../../core/files/format.ts';
import { challengeFiles } from '../challenge/challenge.ts';
import { attachmentId, sizeInId } from '../format/attachments.ts';
import type { Course } from './course.ts';
import { readClassLink, writeClassLink } from './link.ts';
import type { Attachment } from './records.ts';

export const CLASS_FORMAT: FileFormat = { name: 'latent-lab/class', version: 1 };

/** The name of each file that a class needs, by its id. */
export const filesOf = ({ lessons, challenge }: Pick<Course, 'lessons' | 'challenge'>): Map<string, string> =>
  new Map([
    ...lessons.flatMap(({ files }) => [...files].map(([name, id]) => [id, name] as const)),
    ...(challenge ? challengeFiles(challenge) : []),
  ]);

/** A section for each of the files, under its id. */
export async function attachmentSections(
  needed: ReadonlyMap<string, string>,
  find: (id: string) => Attachment | undefined,
): Promise<Record<string, Uint8Array>> {
  const sections: Record<string, Uint8Array> = {};
  for (const [id, name] of needed) {
    const attachment = find(id);
    if (!attachment)
      throw new InputError(`${name} is not in this browser. Add it again, or drop a class file that holds it.`);
    sections[id] = new Uint8Array(await attachment.blob.arrayBuffer());
  }
  return sections;
}

/** Files are stored under their ids, so one that is not what its id says must never be let in. */
export async function readAttachments(
  file: Container<unknown>,
  needed: ReadonlyMap<string, string>,
  kind: string,
): Promise<Map<string, Attachment>> {
  const attachments = new Map<string, Attachment>();
  for (const [id, name] of needed) {
    const bytes = await file.array<Uint8Array<ArrayBuffer>>(id);
    if (attachmentId(bytes, sizeInId(id)) !== id) throw damaged(kind, `its ${name} is not the one that it names`);
    attachments.set(id, { name, blob: new Blob([bytes]) });
  }
  return attachments;
}

/** The class link, with the files that it names and no others. */
export const writeClassFile = async (course: Course, find: (id: string) => Attachment | undefined): Promise<Blob> =>
  writeContainer(CLASS_FORMAT, { link: writeClassLink(course) }, await attachmentSections(filesOf(course), find));

export async function readClassFile(
  blob: Blob,
): Promise<{ course: Course; link: string; attachments: Map<string, Attachment> }> {
  const file = await readContainer(blob, CLASS_FORMAT);
  const course = readClassLink(parseWith(z.object({ link: z.string() }), file.meta, 'this class file').link);
  return { course, link: writeClassLink(course), attachments: await readAttachments(file, filesOf(course), 'class') };
}

/** The address of a class file on the lab's own host. `lab` is the address of the lab's page. */
export function hostedUrl(path: string, lab: string): URL {
  try {
    const url = new URL(path, lab);
    if (url.origin === new URL(lab).origin && /^https?:$/.test(url.protocol)) return url;
  } catch {
    // What is no address is refused below.
  }
  throw new InputError('A class file must be on the same host as the lab, which loads nothing from elsewhere.');
}
