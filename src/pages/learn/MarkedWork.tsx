import type { ReactNode } from 'react';
import { countOf, formatNumber } from '../../core/format.ts';
import { type HandIn, type Mark, type MarkedLesson, scoreOf } from '../../lessons/class/hand-in.ts';
import { type LessonSession, within } from '../../lessons/engine/session.ts';
import { Badge } from '../../ui/Callout.tsx';
import { Card } from '../../ui/Layout.tsx';
import './code/code.css';
import { LessonFiles } from './lesson/Picture.tsx';
import { Prose, Written } from './lesson/Prose.tsx';

export const describeScore = ({ earned, possible }: HandIn['score']): string =>
  `${formatNumber(earned)} of ${formatNumber(possible)}`;

/** Every exercise with its answer and its mark: the body of a report, for the student and for the teacher. */
export function MarkedWork({ lessons }: { lessons: readonly MarkedLesson[] }): ReactNode {
  return lessons.map((marked) => (
    <Card
      key={marked.session.lesson.id}
      title={marked.session.lesson.title}
      actions={<strong className="numeric">{describeScore(scoreOf([marked]))}</strong>}
    >
      <LessonFiles value={marked.session.lesson.files}>
        <ol className="report-marks">
          {marked.marks.map((mark) => (
            <MarkRow key={mark.exercise.id} session={marked.session} mark={mark} />
          ))}
        </ol>
      </LessonFiles>
    </Card>
  ));
}

function Outcome({ mark: { exercise, result } }: { mark: Mark }): ReactNode {
  if (!result) return <Badge>Not answered</Badge>;
  if (exercise.type === 'text') return <Badge tone="info">Not graded</Badge>;
  if (exercise.type === 'prediction') return <Badge tone="info">Prediction, not graded</Badge>;
  return result.correct ? <Badge tone="good">Right</Badge> : <Badge tone="danger">Wrong</Badge>;
}

function MarkRow({ session, mark }: { session: LessonSession; mark: Mark }): ReactNode {
  const { exercise, attempt, words, result } = mark;
  const scope = within(session, exercise);
  const effort = [
    words !== undefined && attempt.unchecked && 'not checked in the lesson',
    attempt.tries > 0 && countOf(attempt.tries, 'try', 'tries'),
    attempt.hints > 0 && countOf(attempt.hints, 'hint'),
    attempt.sawSolution && 'opened the solution first',
  ].filter(Boolean);
  return (
    <li className="stack tight">
      <Prose session={scope} text={exercise.prompt} />
      {words !== undefined && exercise.type === 'code' && <pre className="code-plain">{words}</pre>}
      {words !== undefined && exercise.type !== 'code' && (
        // What a student typed is shown as plain text; only an option is the lesson's own Markdown.
        <div className="report-answer">{'options' in exercise ? <Written text={words} /> : words}</div>
      )}
      <div className="row muted">
        <Outcome mark={mark} />
        {effort.join(', ')}
      </div>
      {result?.code && !result.correct && <Written text={result.reasons.join('\n\n')} />}
    </li>
  );
}
