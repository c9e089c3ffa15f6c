import { Copy, ExternalLink } from 'lucide-react';
import type { ReactNode } from 'react';
import { isInputError, messageOf } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format.ts';
import { type Course, describeLessons, nameKey, newCourse } from '../../../lessons/class/course.ts';
import { writeClassLink } from '../../../lessons/class/link.ts';
import { notify } from '../../../state/app/notices.ts';
import { keptClasses, rememberClass } from '../../../state/learn/classes.ts';
import { useRecords } from '../../../state/learn/records.ts';
import { Button, LinkButton } from '../../../ui/Button.tsx';
import { Callout } from '../../../ui/Callout.tsx';
import { SelectField, TextField } from '../../../ui/Field.tsx';
import { courseHref } from '../links.ts';

/** Some chat and mail programs cut a link longer than this. */
const LONG_LINK = 2000;

interface ShareProps {
  course: Omit<Course, 'id'>;
  /** The id of a class that was shared before, if this is a new edition of it. */
  updates: string | undefined;
  onUpdates(id: string | undefined): void;
}

export function ShareLink({ course: draft, updates, onUpdates }: ShareProps): ReactNode {
  const fresh = newCourse(draft);
  // Seeds come from the title and the assignment switch, so answers carry over only where both stay.
  const namesakes = keptClasses(useRecords())
    .map((kept) => kept.course)
    .filter(
      ({ id, title, assignment }) =>
        id !== fresh.id && nameKey(title) === nameKey(draft.title) && assignment === draft.assignment,
    );
  const updated = namesakes.find(({ id }) => id === updates);
  const course = { ...fresh, id: updated?.id ?? fresh.id };
  let link: string;
  try {
    link = writeClassLink(course);
  } catch (error) {
    if (!isInputError(error)) throw error;
    return <Callout tone="neutral">{messageOf(error)}</Callout>;
  }
  const url = new URL(courseHref(link), location.href).href;
  // The gradebook compares hand-ins with the classes that were shared from this browser.
  const remember = (): void => rememberClass(course, link);
  const copy = async (): Promise<void> => {
    remember();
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
      `The link holds the lesson itself, and has ${formatCount(url.length)} characters. If your chat program cuts it, send the lesson as a file.`,
  ];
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
          onChange={(id) => onUpdates(id || undefined)}
        />
      )}
      <TextField
        label="Class link"
        help={warnings.filter(Boolean).join(' ')}
        readOnly
        value={url}
        onChange={() => {}}
        onFocus={({ target }) => target.select()}
        onCopy={remember}
      />
      <div className="row">
        <Button variant="primary" icon={Copy} onClick={copy}>
          Copy the link
        </Button>
        <LinkButton icon={ExternalLink} href={courseHref(link)}>
          Open it as a student
        </LinkButton>
      </div>
    </div>
  );
}
