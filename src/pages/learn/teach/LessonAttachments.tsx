import { Database, ImagePlus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { InputError } from '../../../core/errors.ts';
import { countOf, formatBytes } from '../../../core/format.ts';
import { attachmentName, sizeInId } from '../../../lessons/format/attachments.ts';
import { filesNamedIn, withFile } from '../../../lessons/format/edit.ts';
import { notifyError } from '../../../state/app/notices.ts';
import { hrefOf } from '../../../state/app/route.ts';
import { type LoadedDataset, useDataset } from '../../../state/data/dataset.ts';
import { attach, attachPicture, useAttachment } from '../../../state/learn/attachments.ts';
import { challengeKeys } from '../../../state/learn/challenge-keys.ts';
import { useRecords } from '../../../state/learn/records.ts';
import { Button, FileButton, IconButton } from '../../../ui/Button.tsx';
import { Badge } from '../../../ui/Callout.tsx';

interface AttachmentsProps {
  text: string;
  /** Changes the text as it is by then, since the teacher may type while a file is being stored. */
  onEdit(edit: (text: string) => string): void;
}

function headerWith(text: string, name: string, id?: string): string {
  const edited = withFile(text, name, id);
  if (edited === undefined) throw new InputError('Mend the lesson’s header first: the file is listed there.');
  return edited;
}

const attempt = (work: () => unknown): void => void Promise.resolve().then(work).catch(notifyError);

/** The name that the lesson has for this file, or else a new one. */
function nameFor(text: string, wanted: string, id: string): string {
  const files = filesNamedIn(text);
  return [...files].find(([, other]) => other === id)?.[0] ?? attachmentName(wanted, [...files.keys()]);
}

export function LessonAttachments({ text, onEdit }: AttachmentsProps): ReactNode {
  const current = useDataset((state) => state.current);
  const challenges = challengeKeys(useRecords()).map((key) => key.challenge);
  const setDataset = (wanted: string, id: string): void =>
    onEdit((now) => headerWith(now, nameFor(now, wanted, id), id));
  const addDataset = async ({ name, ref, summary }: LoadedDataset): Promise<void> =>
    setDataset(name, await attach({ name, blob: ref.blob }, summary));
  const addPictures = async (files: File[]): Promise<void> => {
    for (const file of files) {
      const id = await attachPicture({ name: file.name, blob: file });
      onEdit((now) => {
        const name = nameFor(now, file.name, id);
        const listed = headerWith(now, name, id);
        const description = name.replace(/\.\w+$/, '').replace(/[-_]/g, ' ');
        return now.includes(`](${name})`) ? listed : `${listed.trimEnd()}\n\n![${description}](${name})\n`;
      });
    }
  };
  return (
    <>
      {[...filesNamedIn(text)].map(([name, id]) => (
        <AttachmentRow
          key={name}
          name={name}
          id={id}
          onRemove={() => attempt(() => onEdit((now) => headerWith(now, name)))}
        />
      ))}
      <div className="row">
        {current?.spec.source.kind === 'files' && (
          <Button icon={Database} onClick={() => attempt(() => addDataset(current))}>
            Use {current.name}
          </Button>
        )}
        {challenges.map(({ id, title, data }) => (
          <Button key={id} icon={Database} onClick={() => attempt(() => setDataset(`${title} training`, data))}>
            Use the training part of {title}
          </Button>
        ))}
        <FileButton icon={ImagePlus} multiple accept="image/*" onFiles={(files) => attempt(() => addPictures(files))}>
          Add a picture
        </FileButton>
      </div>
      <p className="muted small">
        To teach on your own ratings, load them on <a href={hrefOf('data')}>Data</a>, then come back here. Students get
        every row, so take out what is private first. A picture goes at the end of the text: move it, and describe it in
        the square brackets.
      </p>
    </>
  );
}

function AttachmentRow({ name, id, onRemove }: { name: string; id: string; onRemove(): void }): ReactNode {
  const attachment = useAttachment(id);
  const size = sizeInId(id);
  return (
    <div className="row spread small">
      <span>
        <strong>{name}</strong>{' '}
        {attachment ? (
          <span className="muted">{size ? countOf(size.ratings, 'rating') : formatBytes(attachment.blob.size)}</span>
        ) : (
          <Badge tone="danger">Not in this browser: add it again</Badge>
        )}
      </span>
      <IconButton compact icon={Trash2} label={`Take ${name} out of the lesson`} onClick={onRemove} />
    </div>
  );
}
