import { RotateCcw } from 'lucide-react';
import { lazy, type ReactNode, Suspense } from 'react';
import { type Callable, HELPERS } from '../../../lessons/code/helper-list.ts';
import type { CodeError } from '../../../lessons/code/report.ts';
import { usedBy } from '../../../lessons/engine/check-code.ts';
import { type ExerciseOf, isGraded, type Lesson } from '../../../lessons/format/lesson.ts';
import { ask } from '../../../state/app/question.ts';
import { Button } from '../../../ui/Button.tsx';
import { Disclosure } from '../../../ui/Layout.tsx';
import { useLesson } from '../lesson/context.ts';
import './code.css';

const CodeEditor = lazy(async () => ({ default: (await import('./CodeEditor.tsx')).CodeEditor }));
const CodeListing = lazy(async () => ({ default: (await import('./CodeEditor.tsx')).CodeListing }));

const Plain = ({ code }: { code: string }): ReactNode => <pre className="code-plain">{code}</pre>;

export const Listing = (props: { code: string; label: string }): ReactNode => (
  <Suspense fallback={<Plain code={props.code} />}>
    <CodeListing {...props} />
  </Suspense>
);

/** An earlier exercise's function. Its worked code is not shown: that would give its answer away. */
function callableOf({ exercises }: Lesson, used: ExerciseOf<'code'>): Callable {
  const number = exercises.filter(isGraded).indexOf(used) + 1;
  return [used.function, Object.keys(used.checks[0].input).join(', '), `A working version of exercise ${number}`];
}

interface CodeAnswerProps {
  exercise: ExerciseOf<'code'>;
  code: string;
  error?: CodeError;
  onChange(code: string): void;
}

export function CodeAnswer({ exercise, code, error, onChange }: CodeAnswerProps): ReactNode {
  const { lesson } = useLesson().session;
  const used = usedBy(lesson, exercise);
  const callables = [...used.map((one) => callableOf(lesson, one)), ...HELPERS];
  const given = [...new Set([...used, exercise].flatMap((one) => one.given ?? []))].join('\n');
  return (
    <>
      <Suspense fallback={<Plain code={code} />}>
        <CodeEditor label={`Your code for ${exercise.function}`} {...{ code, callables, error, onChange }} />
      </Suspense>
      <div className="no-print">
        <Disclosure summary="What you can call">
          {given && <Listing code={given} label="The code that is given" />}
          <dl className="code-callables small">
            {[...callables, ['console.log', '…', 'Shows values under the check that is running']].map(
              ([name, parameters, gives]) => (
                <div key={name}>
                  <dt>
                    <code>{`${name}(${parameters})`}</code>
                  </dt>
                  <dd>{gives}</dd>
                </div>
              ),
            )}
          </dl>
          <p className="muted small">
            A vector is an array of numbers, and a matrix an array of rows. No helper changes its arguments.
          </p>
        </Disclosure>
      </div>
    </>
  );
}

export function RestartButton({ exercise, code, onChange }: CodeAnswerProps): ReactNode {
  const restart = async (): Promise<void> => {
    const answer = await ask({
      title: 'Go back to the starter?',
      text: `Your code for ${exercise.function} will be replaced by the code that the exercise started with.`,
      choices: [
        { answer: 'keep', label: 'Keep my code' },
        { answer: 'replace', label: 'Replace it' },
      ],
    });
    if (answer === 'replace') onChange(exercise.starter);
  };
  return (
    <Button variant="ghost" icon={RotateCcw} disabled={code === exercise.starter} onClick={restart}>
      Start again
    </Button>
  );
}
