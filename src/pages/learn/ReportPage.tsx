import { Download, Printer } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Job } from '../../core/job.ts';
import { type MarkedLesson, markLesson, scoreOf, writeHandIn } from '../../lessons/class/hand-in.ts';
import { recordsUnder, type Student } from '../../lessons/class/records.ts';
import { notifyError } from '../../state/app/notices.ts';
import { measure } from '../../state/learn/measure.ts';
import { attemptIn, type Enrolment, entryIn, progressIn, setStudent } from '../../state/learn/progress.ts';
import { useRecords } from '../../state/learn/records.ts';
import { Button, LinkButton } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { download, fileStem } from '../../ui/download.ts';
import { Card, EmptyState, Page, Stats } from '../../ui/Layout.tsx';
import { BackLink } from './BackLink.tsx';
import { challengeHref, courseHref } from './links.ts';
import { describeScore, MarkedWork } from './MarkedWork.tsx';
import { IdentifierField, isComplete, NameField } from './StudentFields.tsx';
import { useComputed } from './use-computed.ts';
import { Result, WorkBar } from './Waiting.tsx';

/** A student's answers, checked afresh: to print, and to save as the hand-in file. */
export default function ReportPage({ enrolment }: { enrolment: Enrolment }): ReactNode {
  const { course, link, scope, seed, student } = enrolment;
  const { name, identifier = '' } = student;
  const fields = { course, student, onChange: (next: Student): void => setStudent(course, link, next) };
  const kept = useRecords();
  // A class is handed in whole; of the built-in course, the lessons that were begun.
  const lessons = course.lessons.filter((lesson) => link || progressIn(kept, scope, lesson).started);
  const marked = useComputed(recordsUnder(kept, `${scope}/`), async (job: Job) => {
    const all: MarkedLesson[] = [];
    for (const lesson of lessons) {
      all.push(await markLesson({ lesson, seed, measure }, (id) => attemptIn(kept, scope, lesson, id), job));
    }
    return all;
  });
  const ready = !marked.busy && marked.value;
  const { challenge } = course;
  const entry = entryIn(kept, enrolment);
  const save = async (): Promise<void> => {
    if (!ready) return;
    const who = {
      student: name.trim(),
      identifier: course.asks && { kind: course.asks, value: identifier.trim() },
      class: course.title,
      classId: course.id,
      assignment: course.assignment,
      seed,
      savedAt: new Date().toISOString(),
    };
    const entered = challenge && { id: challenge.id, title: challenge.title, csv: await entry?.csv.text() };
    download(`${fileStem(name)}-${fileStem(course.title)}.json`, writeHandIn(who, ready, entered));
  };
  return (
    <div className="stack learn-narrow">
      <BackLink href={courseHref(link)}>{link ? course.title : 'All lessons'}</BackLink>
      <Page title="Your report" description={course.title}>
        {lessons.length === 0 && !challenge ? (
          <Card>
            <EmptyState
              title="Nothing to hand in yet"
              actions={<LinkButton href={courseHref(link)}>Choose a lesson</LinkButton>}
            >
              Answer an exercise, and it will appear here.
            </EmptyState>
          </Card>
        ) : (
          <>
            <Card
              className="no-print"
              title="Hand in"
              description="One file holds your answers and the experiments behind them. Send it the way your teacher asks."
            >
              {!course.assignment && <NameField {...fields} />}
              <IdentifierField {...fields} />
              <div className="row">
                <Button
                  variant="primary"
                  icon={Download}
                  disabled={!ready || !isComplete(course, student)}
                  onClick={() => void save().catch(notifyError)}
                >
                  Save the hand-in
                </Button>
                <Button icon={Printer} disabled={!ready} onClick={() => print()}>
                  Print the report
                </Button>
              </div>
            </Card>
            {challenge && (
              <Callout
                tone={entry?.faultless ? 'good' : 'warning'}
                title={challenge.title}
                actions={
                  !entry && (
                    <LinkButton compact href={challengeHref(link)}>
                      Go to the challenge
                    </LinkButton>
                  )
                }
              >
                {entry
                  ? `The hand-in holds your entry, ${entry.source}. ${entry.note}`
                  : 'You have entered nothing yet.'}
              </Callout>
            )}
            <Result of={marked}>
              {(work) => (
                <>
                  <Card>
                    <Stats
                      items={[
                        { label: 'Student', value: name.trim() || '–', note: course.assignment && `Seed ${seed}` },
                        ...(work.length > 0 ? [{ label: 'Score', value: describeScore(scoreOf(work)) }] : []),
                        { label: 'Date', value: new Date().toLocaleDateString('en-GB', { dateStyle: 'medium' }) },
                      ]}
                    />
                  </Card>
                  <MarkedWork lessons={work} />
                </>
              )}
            </Result>
          </>
        )}
      </Page>
      <WorkBar />
    </div>
  );
}
