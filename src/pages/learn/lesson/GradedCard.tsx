import { Code, Lightbulb, type LucideIcon, PencilLine, Target } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { countOf } from '../../../core/format.ts';
import { firstErrorOf } from '../../../lessons/code/report.ts';
import { type Answer, type CheckResult, checkAnswer, describeAnswer } from '../../../lessons/engine/check.ts';
import { within } from '../../../lessons/engine/session.ts';
import { type ExerciseOf, type GradedExercise, isGraded, type Lab } from '../../../lessons/format/lesson.ts';
import { Button } from '../../../ui/Button.tsx';
import { Badge, Callout } from '../../../ui/Callout.tsx';
import { CodeAnswer, Listing, RestartButton } from '../code/CodeAnswer.tsx';
import { CodeResults } from '../code/CodeResults.tsx';
import { useComputed } from '../use-computed.ts';
import { Problem } from '../Waiting.tsx';
import { GapInputs, NumberInput, Options } from './AnswerInputs.tsx';
import { useAttempt, useControls, useLesson } from './context.ts';
import { ExerciseFrame } from './ExerciseFrame.tsx';
import { Prose, Written } from './Prose.tsx';

export function GradedCard({ exercise }: { exercise: GradedExercise }): ReactNode {
  const { lesson } = useLesson().session;
  if (exercise.type === 'code') return <CodeCard exercise={exercise} />;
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

function CodeCard({ exercise }: { exercise: ExerciseOf<'code'> }): ReactNode {
  const [{ answer }, change] = useAttempt(exercise);
  const code = typeof answer === 'string' ? answer : exercise.starter;
  const onChange = (typed: string): void =>
    change({ answer: typed === exercise.starter ? undefined : typed, unchecked: true, correct: null });
  const input = { exercise, code, onChange };
  return (
    <Checked exercise={exercise} draft={code} action={<RestartButton {...input} />}>
      {(result) => <CodeAnswer {...input} error={result?.code && firstErrorOf(result.code)} />}
    </Checked>
  );
}

const LOOKS: Partial<Record<GradedExercise['type'], { icon: LucideIcon; submit: string }>> = {
  goal: { icon: Target, submit: 'Check these settings' },
  code: { icon: Code, submit: 'Run the checks' },
};

interface CheckedProps {
  exercise: GradedExercise;
  /** What Check would hand over. */
  draft: Answer | undefined;
  /** One more button. */
  action?: ReactNode;
  children(result: CheckResult | undefined): ReactNode;
}

function Checked({ exercise, draft, action, children }: CheckedProps): ReactNode {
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

  // A run's results stay while the code is edited, since they are what the student works from.
  const [lastRun, setLastRun] = useState<CheckResult>();
  if (result?.code && result !== lastRun) setLastRun(result);

  const scope = within(session, exercise);
  const right = attempt.correct === true;
  const { icon, submit } = LOOKS[exercise.type] ?? { icon: PencilLine, submit: 'Check' };
  const worked = exercise.type === 'code' && exercise.worked;
  const number = session.lesson.exercises.filter(isGraded).indexOf(exercise) + 1;
  const maySeeSolution = (exercise.solution || worked) && (right || !assignment);
  const toggleSolution = (): void => {
    if (!right) change({ sawSolution: true });
    setSolutionOpen(!solutionOpen);
  };
  return (
    <ExerciseFrame
      icon={icon}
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
          {submit}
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
        {action}
      </div>
      <div className="exercise-feedback stack tight" aria-live="polite">
        {checking.busy && answer !== undefined && <p className="muted small">Checking…</p>}
        <Problem of={checking} />
        {result && (
          <Callout tone={result.correct ? 'good' : 'warning'} title={result.correct ? 'Right' : 'Not yet'}>
            <Written text={result.reasons.join('\n\n')} />
          </Callout>
        )}
        {unchecked && lastRun?.correct === false && (
          <Callout tone="neutral" title="At your last run">
            <Written text={lastRun.reasons.join('\n\n')} />
          </Callout>
        )}
        {exercise.hints.slice(0, hints).map((hint, at) => (
          <Callout key={hint} tone="neutral" title={`Hint ${at + 1}`}>
            <Prose session={scope} text={hint} />
          </Callout>
        ))}
        {maySeeSolution && solutionOpen && exercise.solution && (
          <Callout title="Worked solution">
            <Prose session={scope} text={exercise.solution} />
          </Callout>
        )}
        {maySeeSolution && solutionOpen && worked && <Listing code={worked} label="The worked solution’s code" />}
      </div>
      {lastRun?.code && <CodeResults report={lastRun.code} />}
    </ExerciseFrame>
  );
}
