import { Fragment, type ReactNode, useId } from 'react';
import { formatNumber } from '../../../core/format.ts';
import type { Answer } from '../../../lessons/engine/check.ts';
import type { ExerciseOf } from '../../../lessons/format/lesson.ts';
import { GAP } from '../../../lessons/format/template.ts';
import { TextField } from '../../../ui/Field.tsx';
import { useLesson } from './context.ts';
import { Prose } from './Prose.tsx';

const LONGEST_TYPED = 200;

interface InputProps<Exercise> {
  exercise: Exercise;
  value: Answer | undefined;
  onChange(value: Answer): void;
}

export function Options({
  exercise,
  value,
  disabled,
  onChange,
}: InputProps<ExerciseOf<'choice' | 'prediction'>> & { disabled?: boolean }): ReactNode {
  const { session } = useLesson();
  const name = useId();
  return (
    <div className="exercise-options" role="radiogroup" aria-label="Your answer">
      {exercise.options.map(({ id, text }) => (
        <label key={id}>
          <input type="radio" name={name} checked={value === id} disabled={disabled} onChange={() => onChange(id)} />
          <Prose inline session={session} text={text} />
        </label>
      ))}
    </div>
  );
}

export function NumberInput({
  exercise: { unit, tolerance },
  value,
  onChange,
}: InputProps<ExerciseOf<'number'>>): ReactNode {
  return (
    <div className="exercise-number">
      <TextField
        label={unit ? `Your answer, in ${unit}` : 'Your answer'}
        help={tolerance > 0 ? `To within ${formatNumber(tolerance)}.` : undefined}
        maxLength={LONGEST_TYPED}
        value={typeof value === 'string' ? value : ''}
        onChange={onChange}
      />
    </div>
  );
}

export function GapInputs({
  exercise,
  value,
  right,
  onChange,
}: InputProps<ExerciseOf<'gaps'>> & { right?: boolean[] }): ReactNode {
  const { session } = useLesson();
  const { text, gaps, code } = exercise;
  const typed = gaps.map((_, at) => (Array.isArray(value) ? (value[at] ?? '') : ''));
  const pieces = text
    .trimEnd()
    .split(GAP)
    .filter((_, at) => at % 2 === 0);
  const Tag = code ? 'pre' : 'p';
  return (
    <Tag className="exercise-gaps">
      {pieces.map((piece, at) => (
        <Fragment key={at}>
          {code ? (
            piece
          ) : (
            <>
              {' '}
              <Prose inline session={session} text={piece} />{' '}
            </>
          )}
          {at < gaps.length && (
            <input
              className="input"
              aria-label={`Gap ${at + 1}`}
              aria-invalid={right?.[at] === false || undefined}
              placeholder={String(at + 1)}
              size={Math.max(10, typed[at].length + 1)}
              maxLength={LONGEST_TYPED}
              autoComplete="off"
              autoCapitalize="off"
              spellCheck={false}
              value={typed[at]}
              onChange={({ target }) => onChange(typed.with(at, target.value))}
            />
          )}
        </Fragment>
      ))}
    </Tag>
  );
}
