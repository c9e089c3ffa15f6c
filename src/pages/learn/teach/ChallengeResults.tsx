import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { countOf, formatNumber, formatScore } from '../../../core/format.ts';
import { describeDirection, measureLabel } from '../../../core/metrics/measure.ts';
import { measureOf } from '../../../lessons/challenge/challenge.ts';
import { boardCsv, type ChallengeBoard, type Standing } from '../../../lessons/challenge/leaderboard.ts';
import { challengeKeys } from '../../../state/learn/challenge-keys.ts';
import { scorePlainFilesIn, useGradebook } from '../../../state/learn/gradebook.ts';
import { useRecords } from '../../../state/learn/records.ts';
import { Button } from '../../../ui/Button.tsx';
import { Badge, Callout } from '../../../ui/Callout.tsx';
import { BarChart } from '../../../ui/charts/BarChart.tsx';
import { type Column, DataTable } from '../../../ui/DataTable.tsx';
import { download, fileStem } from '../../../ui/download.ts';
import { SelectField } from '../../../ui/Field.tsx';
import { Card } from '../../../ui/Layout.tsx';

const BASELINE_COLOUR = 7;
const STUDENTS_CHARTED = 12;
const TONES = { better: 'good', 'no clear difference': 'neutral', worse: 'warning' } as const;

export function ChallengeResults(): ReactNode {
  const { boards, problems, plainIn } = useGradebook((state) => state.challenges);
  const keys = challengeKeys(useRecords());
  return (
    <>
      {problems.map((problem) => (
        <Callout key={problem} tone="warning">
          {problem}
        </Callout>
      ))}
      {plainIn && keys.length > 1 && (
        <SelectField
          label="Score the plain CSV files in"
          value={plainIn.id}
          options={keys.map(({ challenge }) => ({ value: challenge.id, label: challenge.title }))}
          onChange={(id) => void scorePlainFilesIn(id)}
        />
      )}
      {boards.map((board) => (
        <Board key={board.challenge.id} board={board} />
      ))}
    </>
  );
}

const columnsOf = (label: string): Column<Standing>[] => [
  { header: 'Place', cell: ({ entry }) => entry?.place ?? '–' },
  {
    header: 'Name',
    cell: ({ name, entry }) => (
      <>
        {name} {!entry && <Badge>Baseline</Badge>}
        {entry?.tiesWithLeader && <Badge tone="info">Level with the first</Badge>}
      </>
    ),
  },
  { header: `Test ${label}`, numeric: true, cell: ({ score }) => formatScore(score) },
  {
    header: '95% interval',
    numeric: true,
    cell: ({ interval }) => interval?.map((end) => formatScore(end)).join(' to ') ?? '–',
  },
  {
    header: 'Against the best baseline',
    cell: ({ entry }) => entry && <Badge tone={TONES[entry.againstBaseline]}>{entry.againstBaseline}</Badge>,
  },
  { header: 'Points', numeric: true, cell: ({ entry }) => entry && formatNumber(entry.points) },
];

function Board({ board }: { board: ChallengeBoard }): ReactNode {
  const { challenge, standings, unscored } = board;
  const measure = measureOf(challenge);
  const label = measureLabel(measure, challenge.k);
  const notes = [
    ...unscored.map(({ student, problem }) => ({ student, text: `Not scored. ${problem}` })),
    ...standings.flatMap(({ name, entry }) => (entry?.note ? [{ student: name, text: entry.note }] : [])),
  ];
  const students = standings.filter(({ entry }) => entry);
  const charted = standings.filter((one) => !students.slice(STUDENTS_CHARTED).includes(one));
  return (
    <Card
      title={`Leaderboard · ${challenge.title}`}
      description={`${countOf(students.length, 'entry', 'entries')}, scored on the test part that you kept. Two scores are level where a paired test on the same users cannot tell them apart.`}
      actions={
        <Button
          compact
          icon={Download}
          onClick={() => download(`${fileStem(challenge.title)}-leaderboard.csv`, boardCsv(board))}
        >
          Save the leaderboard
        </Button>
      }
    >
      <BarChart
        horizontal
        dots
        title={
          students.length > STUDENTS_CHARTED
            ? `The first ${STUDENTS_CHARTED}, and the baselines`
            : 'Everyone, and the baselines'
        }
        description={`${describeDirection(measure)} A line is a 95% interval, and the baselines are grey.`}
        category="Name"
        value={{ label: `Test ${label}`, format: formatScore }}
        bars={charted.map(({ name, score, interval, entry }) => ({
          label: name,
          value: score,
          low: interval?.[0],
          high: interval?.[1],
          colour: entry ? 0 : BASELINE_COLOUR,
        }))}
      />
      <DataTable caption={`Leaderboard for ${challenge.title}`} rows={standings} columns={columnsOf(label)} />
      {notes.length > 0 && (
        <ul className="teach-notes small">
          {notes.map(({ student, text }, at) => (
            <li key={at}>
              <strong>{student}</strong>: {text}
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}
