import { InputError } from '../../core/errors.ts';
import { formatBytes } from '../../core/format.ts';
import type { Attachment } from '../../lessons/class/records.ts';
import { attachmentId, type DatasetSize, pictureType } from '../../lessons/format/attachments.ts';
import { LIMITS } from '../../lessons/format/limits.ts';
import { currentRecords, learnRecords, useRecord } from './records.ts';

/* The datasets and pictures of classes. Each is stored once, however many lessons use it. */

const keyOf = (id: string): string => `file/${id}`;

export const findAttachment = (id: string): Attachment | undefined =>
  currentRecords().get(keyOf(id)) as Attachment | undefined;

export const useAttachment = (id: string | undefined): Attachment | undefined => useRecord<Attachment>(keyOf(id ?? ''));

export async function storeAttachments(attachments: ReadonlyMap<string, Attachment>): Promise<void> {
  await learnRecords.load();
  await learnRecords.edit(
    [...attachments]
      .filter(([id]) => !findAttachment(id))
      .map(([id, value]) => ({ key: keyOf(id), value, group: { id: keyOf(id), name: `For a class: ${value.name}` } })),
  );
}

/** Stores a copy, since a chosen file only points at the disk. Resolves to its id. */
export async function attach({ name, blob }: Attachment, size?: DatasetSize): Promise<string> {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  const id = attachmentId(bytes, size);
  await storeAttachments(new Map([[id, { name, blob: new Blob([bytes]) }]]));
  return id;
}

export async function attachPicture(picture: Attachment): Promise<string> {
  const { name, blob } = picture;
  if (!(await pictureType(blob))) throw new InputError(`${name} is not a PNG, JPEG, GIF, WebP or SVG picture.`);
  if (blob.size > LIMITS.pictureBytes) {
    throw new InputError(
      `${name} has ${formatBytes(blob.size)}. Make it smaller than ${formatBytes(LIMITS.pictureBytes)}.`,
    );
  }
  return attach(picture);
}
