import { Lightbulb, PencilLine, Target } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { countOf } from '../../../core/format.ts';
import { type Answer, type CheckResult, checkAnswer, describeAnswer } from '../../../lessons/engine/check.ts';
import { within } from '../../../lessons/engine/session.ts';
import { type GradedExercise, isGraded, type Lab } from '../../../lessons/format/lesson.ts';
import { Button } from '../../../ui/Button.tsx';
import { Badge, Callout } from '../../../ui/Callout.tsx';
import { useComputed } from '../use-computed.ts';
import { Problem } from '../Waiting.tsx';
import { GapInputs, NumberInput, Options } from './AnswerInputs.tsx';
import { useAttempt, useControls, useLesson } from './context.ts';
import { ExerciseFrame } from './ExerciseFrame.tsx';
import { Prose, Written } from './Prose.tsx';

export function GradedCard({ exercise }: { exercise: GradedExercise }): ReactNode {
  const { lesson } = useLesson().session;
  const lab = exercise.type === 'goal' && lesson.labs.get(exercise.lab);
  return lab ? <GoalCard exercise={exercise} lab={lab} /> : <TypedCard exercise={exercise} />;
}

function GoalCard({ exercise, lab }: { exercise: GradedExercise; lab: Lab }): ReactNode {
  const { lesson } = useLesson().session;
  const [values] = useControls(lab);
  const [{ answer }] = useAttempt(exercise);
  const [now, checked] = [values, answer].map((one) => one && describeAnswer(lesson, exercise, one));
  return (
    <Checked exercise={exercise} draft={values}>
      {() => (
        <p className="muted small">
          The lab “{lab.title}” now has <strong>{now}</strong>.
          {checked && checked !== now && ` Your answer is still ${checked}, until you check again.`}
        </p>
      )}
    </Checked>
  );
}

function TypedCard({ exercise }: { exercise: GradedExercise }): ReactNode {
  const [{ answer }, change] = useAttempt(exercise);
  // What stands on the page is the answer, so that a reload and the hand-in have it too.
  const onChange = (typed: Answer): void => {
    const isEmpty = [typed].flat().every((part) => part === '');
    change({ answer: isEmpty ? undefined : typed, unchecked: true, correct: null });
  };
  const input = { value: answer, onChange };
  return (
    <Checked exercise={exercise} draft={input.value}>
      {(result) => (
        <>
          {exercise.type === 'choice' && <Options exercise={exercise} {...input} />}
          {exercise.type === 'number' && <NumberInput exercise={exercise} {...input} />}
          {exercise.type === 'gaps' && <GapInputs exercise={exercise} right={result?.gaps} {...input} />}
        </>
      )}
    </Checked>
  );
}

interface CheckedProps {
  exercise: GradedExercise;
  /** What Check would hand over. */
  draft: Answer | undefined;
  children(result: CheckResult | undefined): ReactNode;
}

function Checked({ exercise, draft, children }: CheckedProps): ReactNode {
  const { session, assignment } = useLesson();
  const [attempt, change] = useAttempt(exercise);
  const [solutionOpen, setSolutionOpen] = useState(false);
  const { tries, hints, unchecked } = attempt;
  const answer = unchecked ? undefined : attempt.answer;
  const checking = useComputed([session.lesson.text, session.seed, answer, tries], async (job) =>
    answer === undefined ? undefined : checkAnswer(session, exercise, answer, job),
  );
  const result = checking.busy ? undefined : checking.value;
  const record = useEffectEvent((correct: boolean | null) => correct !== attempt.correct && change({ correct }));
  useEffect(() => void (result && record(result.correct)), [result]);

  const scope = within(session, exercise);
  const right = attempt.correct === true;
  const isGoal = exercise.type === 'goal';
  const number = session.lesson.exercises.filter(isGraded).indexOf(exercise) + 1;
  const maySeeSolution = exercise.solution && (right || !assignment);
  const toggleSolution = (): void => {
    if (!right) change({ sawSolution: true });
    setSolutionOpen(!solutionOpen);
  };
  return (
    <ExerciseFrame
      icon={isGoal ? Target : PencilLine}
      label={`Exercise ${number}`}
      tone={right ? 'good' : 'info'}
      badge={
        right ? (
          <Badge tone="good">Done</Badge>
        ) : (
          exercise.points !== 1 && <Badge>{countOf(exercise.points, 'point')}</Badge>
        )
      }
      onSubmit={() => change({ answer: draft, unchecked: undefined, correct: null, tries: tries + 1 })}
    >
      <Prose session={scope} text={exercise.prompt} />
      {children(result)}
      <div className="row no-print">
        <Button type="submit" variant="primary" disabled={draft === undefined}>
          {isGoal ? 'Check these settings' : 'Check'}
        </Button>
        {exercise.hints.length > 0 && (
          <Button
            variant="ghost"
            icon={Lightbulb}
            disabled={hints >= exercise.hints.length}
            onClick={() => change({ hints: hints + 1 })}
          >
            {hints > 0 && hints < exercise.hints.length ? 'Another hint' : 'Hint'}
          </Button>
        )}
        {maySeeSolution && (
          <Button variant="ghost" aria-expanded={solutionOpen} onClick={toggleSolution}>
            Worked solution
          </Button>
        )}
      </div>
      <div className="exercise-feedback stack tight" aria-live="polite">
        {checking.busy && answer !== undefined && <p className="muted small">Checking…</p>}
        <Problem of={checking} />
        {result && (
          <Callout tone={result.correct ? 'good' : 'warning'} title={result.correct ? 'Right' : 'Not yet'}>
            <Written text={result.reasons.join('\n\n')} />
          </Callout>
        )}
        {exercise.hints.slice(0, hints).map((hint, at) => (
          <Callout key={hint} tone="neutral" title={`Hint ${at + 1}`}>
            <Prose session={scope} text={hint} />
          </Callout>
        ))}
        {maySeeSolution && solutionOpen && (
          <Callout title="Worked solution">
            <Prose session={scope} text={exercise.solution ?? ''} />
          </Callout>
        )}
      </div>
    </ExerciseFrame>
  );
}
