import { Eye, NotebookPen, Sparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Answer, checkAnswer, chosenOption, LONGEST_ANSWER } from '../../../lessons/engine/check.ts';
import type { ExerciseOf } from '../../../lessons/format/lesson.ts';
import { Button } from '../../../ui/Button.tsx';
import { Badge, Callout } from '../../../ui/Callout.tsx';
import { Field } from '../../../ui/Field.tsx';
import { useComputed } from '../use-computed.ts';
import { Result } from '../Waiting.tsx';
import { Options } from './AnswerInputs.tsx';
import { useAttempt, useLesson } from './context.ts';
import { ExerciseFrame } from './ExerciseFrame.tsx';
import { Prose, Written } from './Prose.tsx';

type Prediction = ExerciseOf<'prediction'>;

/** A guess may be changed until it has been checked. */
export function PredictionCard({ exercise }: { exercise: Prediction }): ReactNode {
  const { session } = useLesson();
  const [{ answer, tries }, change] = useAttempt(exercise);
  return (
    <ExerciseFrame icon={Sparkles} label="Predict" tone="warning" badge={<Badge>Not graded</Badge>}>
      <Prose session={session} text={exercise.prompt} />
      <Options
        exercise={exercise}
        value={answer}
        disabled={tries > 0 && chosenOption(exercise, answer) !== undefined}
        onChange={(chosen) => change({ answer: chosen, tries: 0 })}
      />
    </ExerciseFrame>
  );
}

export function OutcomeCard({ exercise }: { exercise: Prediction }): ReactNode {
  const { session } = useLesson();
  const [{ answer, tries }, change] = useAttempt(exercise);
  const option = chosenOption(exercise, answer);
  if (answer === undefined || !option) return null;
  return (
    <ExerciseFrame icon={Eye} label="What happened?" tone="warning" onSubmit={() => change({ tries: 1 })}>
      <p>
        You predicted:{' '}
        <strong>
          <Prose inline session={session} text={option.text} />
        </strong>
      </p>
      <div className="row">
        <Button type="submit" aria-expanded={tries > 0}>
          Check my prediction
        </Button>
      </div>
      <div aria-live="polite">{tries > 0 && <Outcome exercise={exercise} answer={answer} />}</div>
    </ExerciseFrame>
  );
}

function Outcome({ exercise, answer }: { exercise: Prediction; answer: Answer }): ReactNode {
  const { session } = useLesson();
  const result = useComputed([session.lesson.text, session.seed, answer], (job) =>
    checkAnswer(session, exercise, answer, job),
  );
  return (
    <Result of={result}>
      {({ correct, reasons }) => (
        <>
          <Callout tone={correct ? 'good' : 'info'} title={correct ? 'You called it' : 'It went another way'}>
            <Written text={reasons.join('\n\n')} />
          </Callout>
          {exercise.solution && <Prose session={session} text={exercise.solution} />}
        </>
      )}
    </Result>
  );
}

export function TextCard({ exercise }: { exercise: ExerciseOf<'text'> }): ReactNode {
  const { session } = useLesson();
  const [{ answer }, change] = useAttempt(exercise);
  return (
    <ExerciseFrame icon={NotebookPen} label="In your own words" tone="neutral" badge={<Badge>Kept, not graded</Badge>}>
      <Prose session={session} text={exercise.prompt} />
      <Field label="Your answer" hideLabel help="Saved as you type.">
        {(control) => (
          <textarea
            className="input"
            rows={3}
            maxLength={LONGEST_ANSWER}
            {...control}
            value={typeof answer === 'string' ? answer : ''}
            onChange={({ target }) => change({ answer: target.value || undefined })}
          />
        )}
      </Field>
    </ExerciseFrame>
  );
}
