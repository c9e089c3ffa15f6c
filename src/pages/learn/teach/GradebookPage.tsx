import { ClipboardCheck, Download, Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { countOf, formatNumber, formatScore } from '../../../core/format.ts';
import { MEASURES } from '../../../core/metrics/registry.ts';
import { classNames, type Gradebook, type GradedHandIn, leaderboardsOf } from '../../../lessons/class/gradebook.ts';
import { gradebookCsv } from '../../../lessons/class/gradebook-csv.ts';
import { scoreOf } from '../../../lessons/class/hand-in.ts';
import { canvasCsv, moodleCsv } from '../../../lessons/class/lms-csv.ts';
import { notifyError } from '../../../state/app/notices.ts';
import { openClassRatings } from '../../../state/learn/class-ratings.ts';
import { addToGradebook, clearGradebook, useGradebook, useGrading } from '../../../state/learn/gradebook.ts';
import { Button, FileButton } from '../../../ui/Button.tsx';
import { Badge, Callout } from '../../../ui/Callout.tsx';
import { type Column, DataTable } from '../../../ui/DataTable.tsx';
import { Dialog } from '../../../ui/Dialog.tsx';
import { download } from '../../../ui/download.ts';
import { named } from '../../../ui/dropped-files.ts';
import { Card, EmptyState, Page } from '../../../ui/Layout.tsx';
import { ProgressBar } from '../../../ui/ProgressBar.tsx';
import { BackLink } from '../BackLink.tsx';
import { learnHref } from '../links.ts';
import { describeScore, MarkedWork } from '../MarkedWork.tsx';
import { ChallengeResults } from './ChallengeResults.tsx';
import './teach.css';

export default function GradebookPage(): ReactNode {
  const { files, gradebook, marked, ratings } = useGradebook();
  const { progress, error, cancel } = useGrading();
  const add = (chosen: File[]): void => void addToGradebook(chosen.map(named)).catch(notifyError);
  const unmarked = files.length - marked;
  const actions = files.length > 0 && (
    <>
      <Button variant="ghost" onClick={clearGradebook}>
        Clear
      </Button>
      <FileButton icon={Upload} multiple onFiles={add}>
        Add files
      </FileButton>
      <Button
        variant="primary"
        icon={Download}
        disabled={!gradebook?.entries.length}
        onClick={() => gradebook && download('gradebook.csv', gradebookCsv(gradebook))}
      >
        Save as CSV
      </Button>
    </>
  );
  return (
    <div className="stack">
      <BackLink href={learnHref('teach')}>For teachers</BackLink>
      <Page
        title="Gradebook"
        description="Every answer is checked again here, by recomputing it. The marks written in a file are never trusted."
        actions={actions}
      >
        {progress && (
          <Card>
            <ProgressBar progress={progress} onCancel={cancel} />
          </Card>
        )}
        {!progress && unmarked > 0 && (
          <Callout
            tone="warning"
            actions={
              <Button compact onClick={() => add([])}>
                Mark them
              </Button>
            }
          >
            {error} {countOf(unmarked, 'file has', 'files have')} not been marked.
          </Callout>
        )}
        {files.length === 0 && (
          <Card>
            <EmptyState
              icon={ClipboardCheck}
              title="Drop the class’s hand-ins here"
              actions={
                <FileButton variant="primary" icon={Upload} multiple onFiles={add}>
                  Choose files
                </FileButton>
              }
            >
              A whole folder will do. Nothing is uploaded, and nothing is kept once you close the tab.
            </EmptyState>
          </Card>
        )}
        {ratings.length > 0 && (
          <Callout
            actions={
              <Button compact onClick={() => void openClassRatings(ratings).catch(notifyError)}>
                Train on them
              </Button>
            }
          >
            {countOf(ratings.length, 'file holds', 'files hold')} a student’s ratings.
          </Callout>
        )}
        {gradebook && <Results gradebook={gradebook} />}
        <ChallengeResults />
      </Page>
    </div>
  );
}

function Results({ gradebook }: { gradebook: Gradebook }): ReactNode {
  const { entries, setAside } = gradebook;
  const [opened, setOpened] = useState<GradedHandIn>();
  const flagged = entries.filter(({ flags }) => flags.length > 0);
  return (
    <>
      {setAside.length > 0 && (
        <Callout tone="warning" title={`${countOf(setAside.length, 'file')} set aside`}>
          <ul className="teach-notes">
            {setAside.map(({ file, reason }, at) => (
              <li key={at}>
                <strong>{file}</strong>: {reason}
              </li>
            ))}
          </ul>
        </Callout>
      )}
      {entries.length > 0 && (
        <Card title={countOf(entries.length, 'student')} description="Choose a student to read their answers.">
          <DataTable caption="Marks" rows={entries} columns={columnsOf(gradebook)} onChoose={setOpened} />
          <LmsExport gradebook={gradebook} />
        </Card>
      )}
      {flagged.length > 0 && (
        <Card
          title="Worth a look"
          description="The scores above are the recomputed ones. If a lesson is yours but not in this browser, add its file."
        >
          <ul className="teach-notes small">
            {flagged.map(({ handIn, file, flags }, at) => (
              <li key={at}>
                <strong>{handIn.student}</strong> ({file}): {flags.join(' ')}
              </li>
            ))}
          </ul>
        </Card>
      )}
      {leaderboardsOf(gradebook).map(({ title, measure, rows }) => (
        <Card
          key={title}
          title={`Leaderboard · ${title}`}
          description="The settings of everyone who reached the goal, trained again on one shared split and scored on its test set."
        >
          <DataTable
            caption={`Leaderboard for ${title}`}
            rows={rows}
            columns={[
              { header: 'Place', cell: ({ place }) => place },
              { header: 'Student', cell: ({ student }) => student },
              { header: `Test ${MEASURES[measure].label}`, numeric: true, cell: ({ score }) => formatScore(score) },
              { header: 'Settings', cell: ({ settings }) => settings },
            ]}
          />
        </Card>
      ))}
      {opened && (
        <Dialog wide title={opened.handIn.student} onClose={() => setOpened(undefined)}>
          <p className="muted small">
            {opened.handIn.class} · seed {opened.seed} · {opened.file}
          </p>
          <MarkedWork lessons={opened.lessons} />
        </Dialog>
      )}
    </>
  );
}

function LmsExport({ gradebook }: { gradebook: Gradebook }): ReactNode {
  const { entries } = gradebook;
  const { boards } = useGradebook((state) => state.challenges);
  const nameOnly = entries.filter(({ handIn }) => !handIn.identifier).length;
  return (
    <div className="row small">
      <Button
        compact
        icon={Download}
        disabled={nameOnly === entries.length}
        onClick={() => download('marks-moodle.csv', moodleCsv(gradebook, boards))}
      >
        For Moodle
      </Button>
      <Button compact icon={Download} onClick={() => download('marks-canvas.csv', canvasCsv(gradebook, boards))}>
        For Canvas
      </Button>
      {nameOnly > 0 && (
        <span className="muted">
          {countOf(nameOnly, 'hand-in has', 'hand-ins have')} no student id or e-mail. Moodle needs one; Canvas falls
          back on the name.
        </span>
      )}
    </div>
  );
}

function columnsOf({ entries, lessons }: Gradebook): Column<GradedHandIn>[] {
  const names = classNames(entries);
  const classOf = ({ classId }: GradedHandIn): string => names.get(classId) ?? '';
  const identifierOf = ({ handIn }: GradedHandIn): string => handIn.identifier?.value ?? '';
  const perLesson = lessons.map(({ lesson, name }): Column<GradedHandIn> => {
    const earned = (entry: GradedHandIn): number | undefined => {
      const marked = entry.lessons.filter(({ session }) => session.lesson === lesson);
      return marked.length > 0 ? scoreOf(marked).earned : undefined;
    };
    return {
      header: name,
      numeric: true,
      sortBy: earned,
      cell: (entry) => (earned(entry) === undefined ? '–' : formatNumber(earned(entry) ?? 0)),
    };
  });
  return [
    { header: 'Student', cell: ({ handIn }) => handIn.student, sortBy: ({ handIn }) => handIn.student },
    ...(entries.some(identifierOf) ? [{ header: 'Id or e-mail', cell: identifierOf, sortBy: identifierOf }] : []),
    ...(names.size > 1 ? [{ header: 'Class', cell: classOf, sortBy: classOf }] : []),
    {
      header: 'Score',
      numeric: true,
      cell: (entry) => describeScore(scoreOf(entry.lessons)),
      sortBy: (entry) => scoreOf(entry.lessons).earned,
    },
    {
      header: 'Recomputed',
      sortBy: ({ flags }) => flags.length,
      cell: ({ flags }) =>
        flags.length > 0 ? <Badge tone="danger">Flagged</Badge> : <Badge tone="good">Agrees</Badge>,
    },
    ...perLesson,
  ];
}
