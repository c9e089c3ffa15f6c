import { ClipboardCheck, FilePlus, Trash2, Upload } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { countOf } from '../../../core/format.ts';
import { builtInCourse, builtInLesson, STARTER } from '../../../lessons/built-in.ts';
import { LONGEST_TITLE } from '../../../lessons/class/course.ts';
import type { OwnLesson } from '../../../lessons/class/kept.ts';
import { withHeader } from '../../../lessons/format/edit.ts';
import type { Lesson } from '../../../lessons/format/lesson.ts';
import { notifyError } from '../../../state/app/notices.ts';
import { openFiles } from '../../../state/app/open-files.ts';
import { navigate } from '../../../state/app/route.ts';
import { forget, recordsUnder, useRecords } from '../../../state/learn/records.ts';
import { editLessonFile, editNewLesson, OWN_LESSONS, ownLessons } from '../../../state/learn/teaching.ts';
import { Button, FileButton, LinkButton } from '../../../ui/Button.tsx';
import { ConfirmButton } from '../../../ui/Dialog.tsx';
import { named } from '../../../ui/dropped-files.ts';
import { Checkbox, SelectField, TextField } from '../../../ui/Field.tsx';
import { Card, Page } from '../../../ui/Layout.tsx';
import { BackLink } from '../BackLink.tsx';
import { courseHref, learnHref } from '../links.ts';
import { ShareLink } from './ShareLink.tsx';
import './teach.css';

/** The lessons of the 90-minute plan in docs/teaching.md. */
const FIRST_CLASS = ['fill-in-the-blanks', 'beat-the-baseline', 'overfitting', 'add-yourself'];

export default function TeachPage(): ReactNode {
  return (
    <div className="stack">
      <BackLink href={courseHref('')}>Learn</BackLink>
      <Page
        title="For teachers"
        description="Run a class from one link. There are no accounts, no server and nothing to install."
      >
        <div className="teach-columns grid">
          <ClassBuilder />
          <div className="stack">
            <Card
              title="Mark the hand-ins"
              description="Each student saves one file. Drop them all in: every answer is computed again, and you get a gradebook, a leaderboard and a CSV."
            >
              <div className="row">
                <LinkButton icon={ClipboardCheck} href={learnHref('gradebook')}>
                  Open the gradebook
                </LinkButton>
              </div>
            </Card>
            <OwnLessons />
            <Card
              title="Train on the class"
              description="Have everyone rate films on For you and export their ratings. Choose all the files together: each becomes one user, on the Data page."
            >
              <div className="row">
                <FileButton icon={Upload} multiple onFiles={openClassRatings}>
                  Choose the class’s ratings
                </FileButton>
              </div>
            </Card>
          </div>
        </div>
      </Page>
    </div>
  );
}

function openClassRatings(files: File[]): void {
  navigate('data');
  void openFiles(files.map(named));
}

function ClassBuilder(): ReactNode {
  const kept = useRecords((state) => state.kept);
  const offered = useMemo(() => [...builtInCourse().lessons, ...ownLessons(kept)], [kept]);
  const [title, setTitle] = useState('Recommenders in 90 minutes');
  const [assignment, setAssignment] = useState(true);
  const [ticked, setTicked] = useState(() => FIRST_CLASS.map((id) => builtInLesson(id)?.text));
  const lessons = offered.filter(({ text }) => ticked.includes(text));
  const minutes = lessons.reduce((sum, lesson) => sum + (lesson.minutes ?? 0), 0);
  const tick = ({ text }: Lesson, on: boolean): void =>
    setTicked(on ? [...ticked, text] : ticked.filter((other) => other !== text));
  return (
    <Card title="Make a class link" description="The link holds the whole class. Students open it and begin.">
      <TextField label="Title" maxLength={LONGEST_TITLE} value={title} onChange={setTitle} />
      <fieldset className="teach-lessons">
        <legend className="field-label">
          {countOf(lessons.length, 'lesson')}, about {minutes} minutes
        </legend>
        {offered.map((lesson, at) => (
          <Checkbox
            key={at}
            label={builtInLesson(lesson.id) === lesson ? `${at + 1}. ${lesson.title}` : `Yours: ${lesson.title}`}
            checked={lessons.includes(lesson)}
            onChange={(on) => tick(lesson, on)}
          />
        ))}
      </fieldset>
      <Checkbox
        label="Make it an assignment"
        help="Each student’s name gives them their own seed, so their numbers differ. A worked solution opens only after a right answer."
        checked={assignment}
        onChange={setAssignment}
      />
      <ShareLink course={{ title, assignment, lessons }} />
    </Card>
  );
}

function copyLesson(id: string): void {
  const lesson = builtInLesson(id);
  if (!lesson) return;
  const title = `${lesson.title} (my copy)`;
  editNewLesson({ title, text: withHeader(lesson, { id: `my-${id}`, title }) });
}

function OwnLessons(): ReactNode {
  const own = recordsUnder<OwnLesson>(
    useRecords((state) => state.kept),
    OWN_LESSONS,
  );
  const { lessons } = builtInCourse();
  const [copied, setCopied] = useState(lessons[0].id);
  return (
    <Card
      title="Your own lessons"
      description="A lesson is a Markdown file. Copy a built-in one, change it beside a preview, and share it as a file or a link."
    >
      {own.map(([key, { title }]) => (
        <div key={key} className="row spread">
          <a href={learnHref(`edit/${key}`)}>{title}</a>
          <ConfirmButton
            variant="ghost"
            compact
            icon={Trash2}
            aria-label={`Delete ${title}`}
            question="Delete this lesson?"
            consequence={`“${title}” will be deleted from this browser. Links and files that you shared go on working.`}
            confirmLabel="Delete it"
            onConfirm={() => forget([OWN_LESSONS + key])}
          />
        </div>
      ))}
      <div className="teach-copy">
        <SelectField
          label="Built-in lesson"
          value={copied}
          options={lessons.map(({ id, title }) => ({ value: id, label: title }))}
          onChange={setCopied}
        />
        <Button onClick={() => copyLesson(copied)}>Copy and edit</Button>
      </div>
      <div className="row">
        <Button icon={FilePlus} onClick={() => editNewLesson({ title: 'My lesson', text: STARTER })}>
          New lesson
        </Button>
        <FileButton
          icon={Upload}
          accept=".md,.txt"
          onFiles={([file]) => void editLessonFile(named(file)).catch(notifyError)}
        >
          Edit a lesson file
        </FileButton>
      </div>
    </Card>
  );
}
