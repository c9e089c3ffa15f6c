import { Copy, ExternalLink } from 'lucide-react';
import type { ReactNode } from 'react';
import { isInputError, messageOf } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format.ts';
import type { Course } from '../../../lessons/class/course.ts';
import { writeClassLink } from '../../../lessons/class/link.ts';
import { notify } from '../../../state/app/notices.ts';
import { rememberClass } from '../../../state/learn/teaching.ts';
import { Button, LinkButton } from '../../../ui/Button.tsx';
import { Callout } from '../../../ui/Callout.tsx';
import { TextField } from '../../../ui/Field.tsx';
import { courseHref } from '../links.ts';

/** Some chat and mail programs cut a link longer than this. */
const LONG_LINK = 2000;

export function ShareLink({ course }: { course: Course }): ReactNode {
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
