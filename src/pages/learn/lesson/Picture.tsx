import { createContext, type ReactNode, use } from 'react';
import { pictureType } from '../../../lessons/format/attachments.ts';
import type { Lesson } from '../../../lessons/format/lesson.ts';
import { useAttachment } from '../../../state/learn/attachments.ts';
import { useComputed } from '../use-computed.ts';

export const LessonFiles = createContext<Lesson['files']>(new Map());

/** A data: address has no origin, so an SVG can do no harm even when it is opened in a tab of its own. */
async function dataUrl(blob: Blob): Promise<string | undefined> {
  const type = await pictureType(blob);
  if (!type) return undefined;
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob.slice(0, blob.size, type));
  });
}

/** One of the lesson's own pictures. For any other name, the description stands in its place. */
export function Picture({ name, description }: { name: string; description: string }): ReactNode {
  const [, id] = [...use(LessonFiles)].find(([known]) => encodeURI(known) === name) ?? [];
  const attachment = useAttachment(id);
  const { value, busy } = useComputed(
    [id, attachment !== undefined],
    async () => attachment && dataUrl(attachment.blob),
  );
  return value && !busy ? <img src={value} alt={description} /> : <span className="muted">{description}</span>;
}
