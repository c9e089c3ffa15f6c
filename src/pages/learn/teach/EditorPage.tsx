import { Download, Link, ListChecks } from 'lucide-react';
import { type ReactNode, useDeferredValue, useMemo, useRef, useState } from 'react';
import { countOf } from '../../../core/format.ts';
import { builtInCourse } from '../../../lessons/built-in.ts';
import { studentSeed } from '../../../lessons/class/course.ts';
import type { OwnLesson } from '../../../lessons/class/records.ts';
import { validateLesson } from '../../../lessons/engine/validate.ts';
import { newLessonId, withHeader } from '../../../lessons/format/edit.ts';
import { hasOwnId, type Lesson, type Mistake } from '../../../lessons/format/lesson.ts';
import { parseLesson } from '../../../lessons/format/parse.ts';
import { measure } from '../../../state/learn/measure.ts';
import { OWN_LESSONS, ownLessonAt, ownLessons, saveOwnLesson } from '../../../state/learn/own-lessons.ts';
import { PREVIEW, useRecord, useRecords } from '../../../state/learn/records.ts';
import { Button, LinkButton } from '../../../ui/Button.tsx';
import { Callout } from '../../../ui/Callout.tsx';
import { Dialog } from '../../../ui/Dialog.tsx';
import { download } from '../../../ui/download.ts';
import { Card, Disclosure, EmptyState, Page } from '../../../ui/Layout.tsx';
import { BackLink } from '../BackLink.tsx';
import { LessonBody } from '../lesson/LessonBody.tsx';
import { learnHref } from '../links.ts';
import { useComputed } from '../use-computed.ts';
import { Result } from '../Waiting.tsx';
import { LessonAttachments } from './LessonAttachments.tsx';
import { LessonOptions } from './LessonOptions.tsx';
import { type ShareChoices, ShareLink } from './ShareLink.tsx';
import { goToLine, SourceBox } from './SourceBox.tsx';
import './teach.css';

const MISTAKES_SHOWN = 5;

export default function EditorPage({ lessonKey }: { lessonKey: string }): ReactNode {
  const own = useRecord<OwnLesson>(OWN_LESSONS + lessonKey);
  return (
    <div className="stack">
      <BackLink href={learnHref('teach')}>For teachers</BackLink>
      {own ? (
        <Editor lessonKey={lessonKey} own={own} />
      ) : (
        <Page title="Edit a lesson">
          <Card>
            <EmptyState
              title="This lesson is not in this browser"
              actions={<LinkButton href={learnHref('teach')}>See your lessons</LinkButton>}
            >
              The editor’s address is yours alone. To pass a lesson on, share it as a file or a class link.
            </EmptyState>
          </Card>
        </Page>
      )}
    </div>
  );
}

function Editor({ lessonKey, own }: { lessonKey: string; own: OwnLesson }): ReactNode {
  const box = useRef<HTMLTextAreaElement>(null);
  const [sharing, setSharing] = useState(false);
  const [choices, setChoices] = useState<ShareChoices>({});
  const [validated, setValidated] = useState<Lesson>();
  const settled = useDeferredValue(own.text);
  const { lesson, mistakes = [], warnings = [] } = useMemo(() => parseLesson(settled), [settled]);
  // The preview keeps the last version without a mistake, so that it does not blink at each keystroke.
  const [shown, setShown] = useState(lesson);
  if (lesson && lesson !== shown) setShown(lesson);
  const write = (text: string): void =>
    saveOwnLesson(lessonKey, { text, title: /^title: *["']?(.*?)["']? *$/m.exec(text)?.[1] || own.title });

  const list = (found: Mistake[]): ReactNode => (
    <ul className="editor-mistakes">
      {found.slice(0, MISTAKES_SHOWN).map(({ line, message }, at) => (
        <li key={at}>
          <button type="button" className="table-button" onClick={() => goToLine(box.current, line)}>
            Line {line}
          </button>{' '}
          {message}
        </li>
      ))}
    </ul>
  );
  const shareLabel = shown?.files.size ? 'Share with its files' : 'Share as a link';
  const actions = (
    <>
      <Button icon={ListChecks} disabled={!lesson} onClick={() => setValidated(lesson)}>
        Test the answers
      </Button>
      <Button icon={Download} onClick={() => download(`${shown?.id ?? 'lesson'}.md`, own.text)}>
        Save as a file
      </Button>
      <Button variant="primary" icon={Link} disabled={!lesson} onClick={() => setSharing(true)}>
        {shareLabel}
      </Button>
    </>
  );
  return (
    <Page title="Edit a lesson" description="It is saved in this browser as you type." actions={actions}>
      <div className="editor">
        <div className="editor-source stack">
          <SourceBox
            ref={box}
            text={own.text}
            faulty={[...mistakes, ...warnings].map(({ line }) => line)}
            onChange={write}
          />
          {mistakes.length > 0 && (
            <Callout tone="danger" title={countOf(mistakes.length, 'mistake')}>
              {list(mistakes)}
            </Callout>
          )}
          {warnings.length > 0 && (
            <Callout tone="warning" title={`${countOf(warnings.length, 'mistake')} that students will see`}>
              {list(warnings)}
            </Callout>
          )}
          {lesson && <SharedId lessonKey={lessonKey} lesson={lesson} onChange={write} />}
          {lesson && lesson === validated && <Validation lesson={lesson} list={list} />}
          <Disclosure summary="Your data and pictures">
            <LessonAttachments
              text={own.text}
              onEdit={(edit) => write(edit(ownLessonAt(lessonKey)?.text ?? own.text))}
            />
          </Disclosure>
          {lesson && (
            <Disclosure summary="Assignment, and locked or hidden controls">
              <LessonOptions lesson={lesson} onChange={write} />
            </Disclosure>
          )}
        </div>
        <section className="editor-preview lesson" aria-label="Preview">
          <span className="learn-eyebrow">{lesson ? 'Preview' : 'Preview, as it was before the mistake'}</span>
          {shown ? (
            <Preview lesson={shown} scope={`${PREVIEW}/${lessonKey}`} />
          ) : (
            <p className="muted">Mend the mistakes to see the lesson.</p>
          )}
        </section>
      </div>
      {sharing && lesson && (
        <Dialog title={shareLabel} onClose={() => setSharing(false)}>
          <p className="muted small">
            Students get the lesson as it is now. To put several lessons in one class, use the page for teachers.
          </p>
          <ShareLink
            course={{ title: lesson.title, assignment: lesson.assignment, lessons: [lesson] }}
            choices={choices}
            onChange={(change) => setChoices({ ...choices, ...change })}
          />
        </Dialog>
      )}
    </Page>
  );
}

/** Answers and hand-ins go by a lesson's id, so two lessons with one id would be mixed up. */
function SharedId({
  lessonKey,
  lesson,
  onChange,
}: {
  lessonKey: string;
  lesson: Lesson;
  onChange(text: string): void;
}): ReactNode {
  const others = [...ownLessons(useRecords())]
    .filter(([key]) => key !== OWN_LESSONS + lessonKey)
    .map(([, other]) => other);
  const twin = [...builtInCourse().lessons, ...others].find(({ id }) => id === lesson.id);
  if (!twin && hasOwnId(lesson)) return null;
  const renew = (
    <Button compact onClick={() => onChange(withHeader(lesson, { id: newLessonId() }))}>
      Give it a new id
    </Button>
  );
  return (
    <Callout tone="warning" actions={renew}>
      {twin ? `“${twin.title}” has` : 'Other lessons may have'} the id “{lesson.id}” too. Answers go by the id, so
      change it unless students have begun.
    </Callout>
  );
}

function Preview({ lesson, scope }: { lesson: Lesson; scope: string }): ReactNode {
  const body = useMemo(
    () => (
      <LessonBody
        context={{ session: { lesson, seed: 0, measure }, scope, group: { id: scope, name: '' }, assignment: false }}
      />
    ),
    [lesson, scope],
  );
  return (
    <>
      <h2 className="editor-title">{lesson.title}</h2>
      {body}
    </>
  );
}

/** Plays the lesson through on its own seed and on two students'. */
function Validation({ lesson, list }: { lesson: Lesson; list(found: Mistake[]): ReactNode }): ReactNode {
  const found = useComputed(lesson.text, async (job) => {
    const all: Mistake[] = [];
    for (const seed of [0, ...['1', '2'].map((name) => studentSeed({ title: lesson.title, assignment: true }, name))]) {
      const fresh = (await validateLesson({ lesson, seed, measure }, job)).filter(
        ({ line }) => !all.some((known) => known.line === line),
      );
      all.push(...fresh.map(({ line, message }) => ({ line, message: `On seed ${seed}: ${message}` })));
    }
    return all;
  });
  return (
    <Result of={found}>
      {(mistakes) =>
        mistakes.length > 0 ? (
          <Callout tone="warning" title="Students may trip here">
            {list(mistakes)}
          </Callout>
        ) : (
          <Callout tone="good">On three seeds, every exercise can be solved and every claim holds.</Callout>
        )
      }
    </Result>
  );
}
