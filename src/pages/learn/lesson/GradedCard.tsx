import { Lightbulb, PencilLine, Target } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { countOf } from '../../../core/format.ts';
import { type Answer, checkAnswer, describeAnswer, type Verdict } from '../../../lessons/engine/check.ts';
import { within } from '../../../lessons/engine/sitting.ts';
import { type GradedExercise, isGraded, type Lab } from '../../../lessons/format/lesson.ts';
import { Button } from '../../../ui/Button.tsx';
import { Badge, Callout } from '../../../ui/Callout.tsx';
import { useComputed } from '../use-computed.ts';
import { Problem } from '../Waiting.tsx';
import { GapInputs, NumberInput, Options } from './AnswerInputs.tsx';
import { useAttempt, useControls, useDesk } from './desk.ts';
import { ExerciseFrame } from './ExerciseFrame.tsx';
import { Prose, Written } from './Prose.tsx';

export function GradedCard({ exercise }: { exercise: GradedExercise }): ReactNode {
  const { lesson } = useDesk().sitting;
  const lab = exercise.type === 'goal' && lesson.labs.get(exercise.lab);
  return lab ? <GoalCard exercise={exercise} lab={lab} /> : <TypedCard exercise={exercise} />;
}

function GoalCard({ exercise, lab }: { exercise: GradedExercise; lab: Lab }): ReactNode {
  const { lesson } = useDesk().sitting;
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
  const [{ answer }] = useAttempt(exercise);
  const [typed, setTyped] = useState<Answer>();
  const input = { value: typed ?? answer, onChange: setTyped };
  return (
    <Checked exercise={exercise} draft={input.value}>
      {(verdict) => (
        <>
          {exercise.type === 'choice' && <Options exercise={exercise} {...input} />}
          {exercise.type === 'number' && <NumberInput exercise={exercise} {...input} />}
          {exercise.type === 'gaps' && <GapInputs exercise={exercise} right={verdict?.gaps} {...input} />}
        </>
      )}
    </Checked>
  );
}

interface CheckedProps {
  exercise: GradedExercise;
  /** What Check would hand over. */
  draft: Answer | undefined;
  children(verdict: Verdict | undefined): ReactNode;
}

function Checked({ exercise, draft, children }: CheckedProps): ReactNode {
  const { sitting, assignment } = useDesk();
  const [attempt, change] = useAttempt(exercise);
  const [solutionOpen, setSolutionOpen] = useState(false);
  const { answer, tries, hints } = attempt;
  const checking = useComputed([sitting.lesson.text, sitting.seed, answer, tries], async (job) =>
    answer === undefined ? undefined : checkAnswer(sitting, exercise, answer, job),
  );
  const verdict = checking.busy ? undefined : checking.value;
  const record = useEffectEvent((correct: boolean | null) => correct !== attempt.correct && change({ correct }));
  useEffect(() => void (verdict && record(verdict.correct)), [verdict]);

  const scope = within(sitting, exercise);
  const right = attempt.correct === true;
  const isGoal = exercise.type === 'goal';
  const number = sitting.lesson.exercises.filter(isGraded).indexOf(exercise) + 1;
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
      onSubmit={() => change({ answer: draft, correct: null, tries: tries + 1 })}
    >
      <Prose sitting={scope} text={exercise.prompt} />
      {children(verdict)}
      <div className="row no-print">
        <Button type="submit" variant="primary" disabled={draft === undefined || draft === ''}>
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
        {verdict && (
          <Callout tone={verdict.correct ? 'good' : 'warning'} title={verdict.correct ? 'Right' : 'Not yet'}>
            <Written text={verdict.reasons.join('\n\n')} />
          </Callout>
        )}
        {exercise.hints.slice(0, hints).map((hint, at) => (
          <Callout key={hint} tone="neutral" title={`Hint ${at + 1}`}>
            <Prose sitting={scope} text={hint} />
          </Callout>
        ))}
        {maySeeSolution && solutionOpen && (
          <Callout title="Worked solution">
            <Prose sitting={scope} text={exercise.solution ?? ''} />
          </Callout>
        )}
      </div>
    </ExerciseFrame>
  );
}
