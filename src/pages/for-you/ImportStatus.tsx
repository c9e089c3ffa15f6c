import { Check, Undo2 } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { countOf, formatCount } from '../../core/format.ts';
import type { Answer } from '../../core/recommend/answers.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import { fullTitle } from '../../core/recommend/titles.ts';
import { type ImportReport, isReportCurrent, useImport, useImportTask } from '../../state/recommend/import-ratings.ts';
import { answerTo, giveAnswers, isSameAnswer, undoStep, useMyRatings } from '../../state/recommend/my-ratings.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { DataTable } from '../../ui/DataTable.tsx';
import { Disclosure } from '../../ui/Layout.tsx';
import { TaskStatus } from '../shared/TaskStatus.tsx';
import { LastYearNote } from './film-links.tsx';
import { verdictText } from './words.ts';

const FEW = 5;
const SHOWN_AT_A_TIME = 500;

/** A file may be dropped far from here, so its outcome comes into view. */
export function ImportStatus({ facts }: { facts: ModelFacts }): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const task = useImportTask();
  const report = useImport((state) => state.report);
  // What the report may still say depends on the answers.
  useMyRatings((state) => state.answers);
  useEffect(
    () => useImportTask.subscribe(() => requestAnimationFrame(() => box.current?.scrollIntoView({ block: 'start' }))),
    [],
  );
  return (
    <div ref={box} className="import-status stack tight" role="status">
      <TaskStatus task={task} />
      {report && isReportCurrent(report) && <Report {...{ report, facts }} />}
    </div>
  );
}

function Report({ report, facts }: { report: ImportReport; facts: ModelFacts }): ReactNode {
  const { answers, rescaledFrom, from, step } = report;
  const unmatched = report.unmatched.filter(({ near }) => !near || !isSameAnswer(near, answerTo(near.key)));
  const confirmed = report.unmatched.length - unmatched.length;
  const near = unmatched.flatMap(({ line, text, near }) => (near ? [{ line, text, answer: near }] : []));
  const missed = unmatched.filter(({ near }) => !near);
  const replaced = step?.changes.filter(({ before }) => before?.kind === 'rated').length ?? 0;
  const same = answers.length - (step?.changes.length ?? 0);
  const undo = step && (
    <Button compact icon={Undo2} onClick={() => undoStep(step)}>
      Undo the import
    </Button>
  );
  return (
    <>
      <Callout tone={answers.length + confirmed > 0 ? 'good' : 'warning'} actions={undo}>
        {answers.length === 0
          ? `No row of ${from === 'Letterboxd' || from === 'IMDb' ? `the ${from} export` : from} matched as it stands.`
          : `Imported ${countOf(answers.length, 'rating')} from ${from}${rescaledFrom ? `, converted from a scale of ${rescaledFrom.min} to ${rescaledFrom.max}` : ''}.`}
        {replaced > 0 && ` That replaced ${countOf(replaced, 'earlier rating')}.`}
        {same > 0 && ` You had ${formatCount(same)} of them already.`}
        {confirmed > 0 && ` Your ratings also hold ${countOf(confirmed, 'near match', 'near matches')}.`}
      </Callout>
      {near.length > 0 && <NearMatches {...{ near, facts }} />}
      {missed.some(({ value }) => value !== undefined) && <LastYearNote facts={facts} />}
      {missed.length > 0 && <UnmatchedRows rows={missed} />}
    </>
  );
}

function NearMatches({
  near,
  facts: { itemKind },
}: {
  near: { line: number; text: string; answer: Answer }[];
  facts: ModelFacts;
}): ReactNode {
  return (
    <>
      <h3>Did you mean {near.length === 1 ? 'this' : 'these'}?</h3>
      <ul className="choice-rows" aria-label="Near matches">
        {near.map(({ line, text, answer }) => {
          const earlier = answerTo(answer.key);
          return (
            <li key={line}>
              <span>
                <strong>{fullTitle(answer)}</strong>
                <span className="muted">
                  for “{text}”: {verdictText(answer, itemKind)}
                  {earlier?.kind === 'rated' && `, in place of ${verdictText(earlier, itemKind)}`}
                </span>
              </span>
              <Button
                compact
                icon={Check}
                aria-label={`Yes, ${fullTitle(answer)}`}
                onClick={() => giveAnswers([answer])}
              >
                Yes
              </Button>
            </li>
          );
        })}
      </ul>
    </>
  );
}

function UnmatchedRows({ rows }: { rows: ImportReport['unmatched'] }): ReactNode {
  const [shown, setShown] = useState(SHOWN_AT_A_TIME);
  return (
    <Disclosure open={rows.length <= FEW} summary={`${formatCount(rows.length)} not matched`}>
      <DataTable
        caption="Rows that were not matched"
        maxHeight="16rem"
        rows={rows.slice(0, shown)}
        columns={[
          { header: 'Line', numeric: true, cell: ({ line }) => line },
          { header: 'Title', cell: ({ text }) => text },
          { header: 'Why', cell: ({ cause }) => cause },
        ]}
      />
      {rows.length > shown && (
        <Button compact variant="ghost" onClick={() => setShown(shown + SHOWN_AT_A_TIME)}>
          Show more ({formatCount(rows.length - shown)})
        </Button>
      )}
    </Disclosure>
  );
}
