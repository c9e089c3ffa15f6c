import { Copy, Download, ExternalLink } from 'lucide-react';
import type { ReactNode } from 'react';
import { isInputError, messageOf, unlessRefused } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format.ts';
import { filesOf, hostedUrl, writeClassFile } from '../../../lessons/class/class-file.ts';
import { type Course, describeLessons, nameKey, newCourse } from '../../../lessons/class/course.ts';
import { writeClassLink } from '../../../lessons/class/link.ts';
import type { ClassForm } from '../../../lessons/class/records.ts';
import { notify, notifyError } from '../../../state/app/notices.ts';
import { findAttachment } from '../../../state/learn/attachments.ts';
import { challengeKeys, leaksIn } from '../../../state/learn/challenge-keys.ts';
import { hostedQuery } from '../../../state/learn/class-files.ts';
import { keptClasses, rememberClass } from '../../../state/learn/classes.ts';
import { useRecords } from '../../../state/learn/records.ts';
import { Button, LinkButton } from '../../../ui/Button.tsx';
import { Callout } from '../../../ui/Callout.tsx';
import { download, fileStem } from '../../../ui/download.ts';
import { SelectField, TextField } from '../../../ui/Field.tsx';
import { Disclosure } from '../../../ui/Layout.tsx';
import { courseHref } from '../links.ts';
import { useComputed } from '../use-computed.ts';
import { Problem } from '../Waiting.tsx';

/** Some chat and mail programs cut a link longer than this. */
const LONG_LINK = 2000;

export type ShareChoices = Pick<ClassForm, 'updates' | 'hostedAt'>;

interface ShareProps {
  course: Omit<Course, 'id'>;
  choices: ShareChoices;
  onChange(change: ShareChoices): void;
}

/** The ways to give a class to students: a link, a file, or a link to the file. */
export function ShareLink({ course: draft, choices, onChange }: ShareProps): ReactNode {
  const records = useRecords();
  const fresh = newCourse(draft);
  // Seeds come from the title and the assignment switch, so answers carry over only where both stay.
  const namesakes = keptClasses(records)
    .map((kept) => kept.course)
    .filter(
      ({ id, title, assignment }) =>
        id !== fresh.id && nameKey(title) === nameKey(draft.title) && assignment === draft.assignment,
    );
  const updated = namesakes.find(({ id }) => id === choices.updates);
  const course = { ...fresh, id: updated?.id ?? fresh.id };
  const keyIds = challengeKeys(records).map(({ challenge }) => challenge.id);
  const leaks = useComputed([[...filesOf(course)], keyIds], (job) => leaksIn(course, job));
  let link: string;
  try {
    link = writeClassLink(course);
  } catch (error) {
    if (!isInputError(error)) throw error;
    return <Callout tone="neutral">{messageOf(error)}</Callout>;
  }
  const leak = leaks.value?.find(({ challenge }) => challenge.id === course.challenge?.id) ?? leaks.value?.[0];
  const leakNote = leak && (
    <>
      The dataset {leak.dataset} holds test rows of “{leak.challenge.title}”. In its lesson, use the challenge’s
      training part, and take this one out.
    </>
  );
  if (leak && leak.challenge.id === course.challenge?.id) {
    return (
      <Callout tone="danger" title="This class would give the answers away">
        {leakNote}
      </Callout>
    );
  }
  // The gradebook compares hand-ins with the classes that were shared from this browser.
  const remember = (): void => rememberClass(course, link);
  // Part of the id, so that on the host a class does not take the place of another with its title.
  const fileName = `${fileStem(course.title)}-${course.id.slice(-4)}.latent-class`;
  const save = async (): Promise<void> => {
    download(fileName, await writeClassFile(course, findAttachment));
    remember();
  };
  const hasFiles = filesOf(course).size > 0;
  const hostedAt = choices.hostedAt || fileName;
  const isOnHost = unlessRefused(() => hostedUrl(hostedAt, location.href)) !== undefined;
  const buttons = (
    <>
      <Button
        variant={hasFiles ? 'primary' : undefined}
        icon={Download}
        disabled={hasFiles && (leaks.busy || !leaks.value)}
        onClick={() => void save().catch(notifyError)}
      >
        Save the class file
      </Button>
      <LinkButton icon={ExternalLink} href={courseHref(link)}>
        Open it as a student
      </LinkButton>
    </>
  );
  return (
    <div className="stack tight">
      {namesakes.length > 0 && (
        <SelectField
          label="Another class has this title"
          help={
            updated
              ? 'Students keep the answers that they gave in it.'
              : 'Its answers and hand-ins are kept apart from this one’s.'
          }
          value={updated?.id ?? ''}
          options={[
            { value: '', label: 'This is a separate class' },
            ...namesakes.map((one) => ({ value: one.id, label: `This updates: ${describeLessons(one)}` })),
          ]}
          onChange={(id) => onChange({ updates: id || undefined })}
        />
      )}
      {leak && <Callout tone="warning">{leakNote}</Callout>}
      <Problem of={leaks} />
      {hasFiles ? (
        <>
          <p className="muted small">
            This class has data or pictures, so it travels as a file. Students drop it on the lab.
          </p>
          <div className="row">{buttons}</div>
          <Disclosure summary="Or put the file beside the lab, and send a link">
            <TextField
              label="Where the file is"
              help="Upload it to the lab’s own folder, or give its path from there."
              error={isOnHost ? undefined : 'It must be on the same host as the lab.'}
              placeholder={fileName}
              value={choices.hostedAt ?? ''}
              onChange={(typed) => onChange({ hostedAt: typed.trim() })}
            />
            {isOnHost && <LinkBox query={hostedQuery(hostedAt, course.id)} onCopy={remember} />}
          </Disclosure>
        </>
      ) : (
        <LinkBox query={link} onCopy={remember}>
          {buttons}
        </LinkBox>
      )}
    </div>
  );
}

function LinkBox({ query, onCopy, children }: { query: string; onCopy(): void; children?: ReactNode }): ReactNode {
  const url = new URL(courseHref(query), location.href).href;
  const copy = async (): Promise<void> => {
    onCopy();
    try {
      await navigator.clipboard.writeText(url);
      notify({ tone: 'good', text: 'The class link is copied.' });
    } catch {
      notify({
        tone: 'warning',
        text: 'This browser would not copy the link. Select it in the box and copy it by hand.',
      });
    }
  };
  const warnings = [
    /^(localhost|127\.|\[::1\])/.test(location.hostname) &&
      'This address works on your computer only. Put the lab on a web host and make the link there.',
    url.length > LONG_LINK &&
      `The link holds the lesson itself, and has ${formatCount(url.length)} characters. If your chat program cuts it, send the class file.`,
  ];
  return (
    <>
      <TextField
        label="Class link"
        help={warnings.filter(Boolean).join(' ')}
        readOnly
        value={url}
        onChange={() => {}}
        onFocus={({ target }) => target.select()}
        onCopy={onCopy}
      />
      <div className="row">
        <Button variant="primary" icon={Copy} onClick={copy}>
          Copy the link
        </Button>
        {children}
      </div>
    </>
  );
}
