import { ClipboardCheck, FilePlus, Trash2, Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { builtInCourse, builtInLesson, STARTER } from '../../../lessons/built-in.ts';
import { type OwnLesson, recordsUnder } from '../../../lessons/class/records.ts';
import { copyOf } from '../../../lessons/format/edit.ts';
import { readLesson } from '../../../lessons/format/parse.ts';
import { notifyError } from '../../../state/app/notices.ts';
import { openClassRatings } from '../../../state/learn/class-ratings.ts';
import { editLesson, editLessonFile, OWN_LESSONS } from '../../../state/learn/own-lessons.ts';
import { forget, useRecords } from '../../../state/learn/records.ts';
import { Button, FileButton, LinkButton } from '../../../ui/Button.tsx';
import { ConfirmButton } from '../../../ui/Dialog.tsx';
import { named } from '../../../ui/dropped-files.ts';
import { SelectField } from '../../../ui/Field.tsx';
import { Card, Page } from '../../../ui/Layout.tsx';
import { BackLink } from '../BackLink.tsx';
import { courseHref, learnHref } from '../links.ts';
import { Challenges } from './Challenges.tsx';
import { ClassBuilder } from './ClassBuilder.tsx';
import './teach.css';

export default function TeachPage(): ReactNode {
  return (
    <div className="stack">
      <BackLink href={courseHref('')}>Learn</BackLink>
      <Page
        title="For teachers"
        description="Run a class from one link or one file. There are no accounts, no server and nothing to install."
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
            <Challenges />
            <Card
              title="Train on the class"
              description="Have everyone rate films on For you and export their ratings. Choose all the files together: each becomes one user, on the Data page."
            >
              <div className="row">
                <FileButton
                  icon={Upload}
                  multiple
                  onFiles={(files) => void openClassRatings(files.map(named)).catch(notifyError)}
                >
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

function copyLesson(id: string): void {
  const lesson = builtInLesson(id);
  if (!lesson) return;
  const title = `${lesson.title} (my copy)`;
  editLesson({ title, text: copyOf(lesson, title) });
}

function newLesson(): void {
  const starter = readLesson(STARTER);
  editLesson({ title: starter.title, text: copyOf(starter, starter.title) });
}

function OwnLessons(): ReactNode {
  const own = recordsUnder<OwnLesson>(useRecords(), OWN_LESSONS);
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
            onConfirm={() => void forget([OWN_LESSONS + key], `Deleted the lesson “${title}”`)}
          />
        </div>
      ))}
      <div className="learn-pick">
        <SelectField
          label="Built-in lesson"
          value={copied}
          options={lessons.map(({ id, title }) => ({ value: id, label: title }))}
          onChange={setCopied}
        />
        <Button onClick={() => copyLesson(copied)}>Copy and edit</Button>
      </div>
      <div className="row">
        <Button icon={FilePlus} onClick={newLesson}>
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
