import { ArrowRight, Check, FileCheck, Presentation, Trophy, Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { countOf } from '../../core/format.ts';
import { describeTask } from '../../lessons/challenge/challenge.ts';
import { describeClass } from '../../lessons/class/course.ts';
import type { Lesson } from '../../lessons/format/lesson.ts';
import { keptClasses } from '../../state/learn/classes.ts';
import { type Enrolment, entryIn, leaveClass, progressIn, startAgain } from '../../state/learn/progress.ts';
import { useRecords } from '../../state/learn/records.ts';
import { Button, LinkButton } from '../../ui/Button.tsx';
import { ConfirmButton } from '../../ui/Dialog.tsx';
import { Page } from '../../ui/Layout.tsx';
import { BackLink } from './BackLink.tsx';
import { challengeHref, courseHref, learnHref, lessonHref, reportHref } from './links.ts';

const STEPS = [
  ['Predict', 'Say what you think will happen.'],
  ['Try it', 'Move the controls of a real model.'],
  ['Check', 'Get a reason for every wrong answer.'],
];

/** The lessons of the built-in course or of a class, with how far the student has come. */
export function CoursePage({ enrolment }: { enrolment: Enrolment }): ReactNode {
  const { course, link, scope } = enrolment;
  const kept = useRecords();
  const progress = course.lessons.map((lesson) => ({ lesson, ...progressIn(kept, scope, lesson) }));
  const started = progress.some((one) => one.started);
  const { challenge } = course;
  const entry = entryIn(kept, enrolment);
  const lesson = progress.find(({ right, of, started }) => right < of || !started)?.lesson;
  const next = lesson
    ? { ...lesson, href: lessonHref(link, lesson) }
    : challenge && !entry && { title: challenge.title, summary: describeTask(challenge), href: challengeHref(link) };
  const total = (part: 'right' | 'of'): number => progress.reduce((sum, one) => sum + one[part], 0);
  const actions = (
    <>
      <LinkButton href={reportHref(link)} icon={FileCheck}>
        Hand in
      </LinkButton>
      {!link && (
        <LinkButton href={learnHref('teach')} icon={Presentation}>
          For teachers
        </LinkButton>
      )}
    </>
  );
  return (
    <div className="stack">
      {link && <BackLink href={courseHref('')}>Learn</BackLink>}
      <Page
        title={link ? course.title : 'Learn'}
        description={
          link
            ? 'Work through the lessons, then hand in one file. Your progress is kept in this browser.'
            : `How recommenders work, in ${countOf(course.lessons.length, 'short lesson')}. A little algebra is all you need.`
        }
        actions={actions}
      >
        {course.assignment && <Student enrolment={enrolment} />}
        {!link && <KeptClasses />}
        <div className="course-hero card">
          <div className="stack tight">
            <span className="learn-eyebrow">
              {started ? `${total('right')} of ${countOf(total('of'), 'exercise')} right` : 'Start here'}
            </span>
            <h2>{next ? next.title : 'You have finished'}</h2>
            <p className="muted">{next ? next.summary : 'All is done. Save your hand-in, or print your report.'}</p>
            <div className="row">
              <LinkButton variant="primary" icon={ArrowRight} href={next ? next.href : reportHref(link)}>
                {next ? (started ? 'Carry on' : 'Begin') : 'See your report'}
              </LinkButton>
            </div>
          </div>
          <dl className="course-steps">
            {STEPS.map(([step, meaning]) => (
              <div key={step}>
                <dt>{step}</dt>
                <dd className="muted">{meaning}</dd>
              </div>
            ))}
          </dl>
        </div>
        <ol className="course-lessons grid">
          {progress.map((one, at) => (
            <LessonCard key={one.lesson.id} {...one} number={at + 1} href={lessonHref(link, one.lesson)} />
          ))}
          {challenge && (
            <li className="course-lesson card" data-done={entry ? true : undefined}>
              <span className="course-number" aria-hidden>
                {entry ? <Check /> : <Trophy />}
              </span>
              <div className="stack tight">
                <h3>
                  <a href={challengeHref(link)}>{challenge.title}</a>
                </h3>
                <p className="muted small">{describeTask(challenge)}</p>
                <p className="course-meta muted">Challenge{entry && ` · entered ${entry.source}`}</p>
              </div>
            </li>
          )}
        </ol>
        {started && (
          <div className="row">
            <ConfirmButton
              variant="ghost"
              compact
              question="Start again?"
              consequence={`Your answers in “${course.title}” will be deleted from this browser.`}
              confirmLabel="Delete my answers"
              onConfirm={() => void startAgain(enrolment)}
            >
              Start again
            </ConfirmButton>
          </div>
        )}
      </Page>
    </div>
  );
}

function LessonCard({
  lesson,
  number,
  href,
  right,
  of,
  started,
}: { lesson: Lesson; number: number; href: string } & ReturnType<typeof progressIn>): ReactNode {
  const done = started && right === of;
  return (
    <li className="course-lesson card" data-done={done || undefined}>
      <span className="course-number" aria-hidden>
        {done ? <Check /> : number}
      </span>
      <div className="stack tight">
        <h3>
          <a href={href}>{lesson.title}</a>
        </h3>
        <p className="muted small">{lesson.summary}</p>
        <p className="course-meta muted">
          {lesson.minutes && `${lesson.minutes} min · `}
          {started ? `${right} of ${of} right` : countOf(of, 'exercise')}
        </p>
      </div>
    </li>
  );
}

function Student({ enrolment }: { enrolment: Enrolment }): ReactNode {
  return (
    <div className="row small">
      <span>
        Working as <strong>{enrolment.student.name}</strong>, with numbers of your own.
      </span>
      <Button compact onClick={() => leaveClass(enrolment)}>
        Not you?
      </Button>
    </div>
  );
}

function KeptClasses(): ReactNode {
  const classes = keptClasses(useRecords());
  if (classes.length === 0) return null;
  return (
    <div className="row small">
      <span className="muted">Your classes</span>
      {classes.map(({ course, link }) => (
        <LinkButton key={course.id} compact icon={Users} href={courseHref(link)}>
          {describeClass(
            course,
            classes.map((one) => one.course),
          )}
        </LinkButton>
      ))}
    </div>
  );
}
