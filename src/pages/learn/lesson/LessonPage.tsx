import { ArrowLeft, ArrowRight, FileCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Lesson } from '../../../lessons/format/lesson.ts';
import { measure } from '../../../state/learn/measure.ts';
import { type Enrolment, progressIn } from '../../../state/learn/progress.ts';
import { useRecords } from '../../../state/learn/records.ts';
import { LinkButton } from '../../../ui/Button.tsx';
import { BackLink } from '../BackLink.tsx';
import { courseHref, lessonHref, reportHref } from '../links.ts';
import { LessonBody } from './LessonBody.tsx';

export default function LessonPage({ enrolment, lesson }: { enrolment: Enrolment; lesson: Lesson }): ReactNode {
  const { course, link, seed, scope, group, student } = enrolment;
  const at = course.lessons.indexOf(lesson);
  const [before, after] = [course.lessons[at - 1], course.lessons[at + 1]];
  const about = [
    `Lesson ${at + 1} of ${course.lessons.length}`,
    lesson.minutes && `${lesson.minutes} min`,
    course.assignment && student.name,
  ];
  return (
    <article className="lesson">
      <header className="lesson-header stack tight">
        <BackLink href={courseHref(link)}>{link ? course.title : 'All lessons'}</BackLink>
        <span className="learn-eyebrow">{about.filter(Boolean).join(' · ')}</span>
        <h1>{lesson.title}</h1>
        {lesson.summary && <p className="muted">{lesson.summary}</p>}
      </header>
      <LessonBody context={{ session: { lesson, seed, measure }, scope, group, assignment: course.assignment }} />
      <footer className="lesson-footer stack no-print">
        <Tally scope={scope} lesson={lesson} />
        <div className="row spread">
          {before ? (
            <LinkButton icon={ArrowLeft} href={lessonHref(link, before)}>
              {before.title}
            </LinkButton>
          ) : (
            <span />
          )}
          <div className="row">
            <LinkButton variant={after ? undefined : 'primary'} icon={FileCheck} href={reportHref(link)}>
              Hand in
            </LinkButton>
            {after && (
              <LinkButton variant="primary" icon={ArrowRight} href={lessonHref(link, after)}>
                Next: {after.title}
              </LinkButton>
            )}
          </div>
        </div>
      </footer>
    </article>
  );
}

function Tally({ scope, lesson }: { scope: string; lesson: Lesson }): ReactNode {
  const { right, of } = progressIn(useRecords(), scope, lesson);
  return (
    of > 0 && (
      <p className="muted small">
        You have {right} of {of} right in this lesson. Your answers are kept in this browser.
      </p>
    )
  );
}
