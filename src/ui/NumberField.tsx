import { type ComponentProps, type ReactNode, useId, useState } from 'react';
import { Field, FieldNote, type FieldProps } from './Field.tsx';

interface NumberProps extends FieldProps {
  value: number;
  /** Called with usable numbers only. */
  onChange(value: number): void;
  /** Why a number cannot be used, or null if it can. */
  check?(value: number): string | null;
}

/** Lets the user type freely, passes on what is usable, and explains what is not. */
function useTypedNumber({ label, value, onChange, check }: NumberProps): {
  input: ComponentProps<'input'>;
  problem: string | null;
} {
  // `standsFor` is the value in force when the text was typed: a change from elsewhere discards the text.
  const [draft, setDraft] = useState<{ text: string; standsFor: number; problem: string | null } | null>(null);
  if (draft && draft.standsFor !== value) setDraft(null);
  return {
    problem: draft?.text.trim() ? draft.problem : null,
    input: {
      inputMode: 'decimal',
      autoComplete: 'off',
      value: draft?.text ?? String(value),
      onChange({ target: { value: text } }) {
        const typed = text.trim() === '' ? Number.NaN : Number(text.replace(',', '.'));
        const problem = Number.isFinite(typed) ? (check?.(typed) ?? null) : `${label} must be a number, not "${text}".`;
        setDraft({ text, problem, standsFor: problem ? value : typed });
        if (!problem && typed !== value) onChange(typed);
      },
      onBlur() {
        if (!draft?.problem || !draft.text.trim()) setDraft(null);
      },
    },
  };
}

export function NumberField(props: NumberProps): ReactNode {
  const { input, problem } = useTypedNumber(props);
  return (
    <Field {...props} error={problem ?? props.error}>
      {(control) => <input className="input numeric" {...input} {...control} />}
    </Field>
  );
}

interface SliderProps extends NumberProps {
  /** The slider's ends. The box beside it takes any number that passes `check`. */
  min: number;
  max: number;
  step?: number;
  /** Spaces round numbers evenly by ratio; with a `step` of 1, whole ones only. */
  log?: boolean;
}

const ROUND_MANTISSAS = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9];

function stopsOf({ min, max, step, log }: SliderProps): number[] {
  const tidy = (value: number): number => Number(value.toPrecision(10));
  if (!log) {
    const gap = step ?? (max - min) / 100;
    return Array.from({ length: Math.floor(tidy((max - min) / gap)) + 1 }, (_, index) => tidy(min + index * gap));
  }
  const stops = [min];
  for (let power = Math.floor(Math.log10(min)); 10 ** power < max; power++) {
    const round = ROUND_MANTISSAS.map((mantissa) => tidy(mantissa * 10 ** power));
    stops.push(...round.filter((stop) => stop > min && stop < max && (step !== 1 || Number.isInteger(stop))));
  }
  return [...stops, max];
}

/** A slider, with a box for typing the exact number. */
export function SliderField(props: SliderProps): ReactNode {
  const { label, help, disabled, value, onChange } = props;
  const id = useId();
  const { input, problem } = useTypedNumber(props);
  const error = problem ?? props.error;
  const stops = stopsOf(props);
  const nearest = stops.reduce(
    (best, stop, at) => (Math.abs(stop - value) < Math.abs(stops[best] - value) ? at : best),
    0,
  );
  const describedBy = help || error ? `${id}-note` : undefined;
  return (
    <div className="field">
      <div className="row spread">
        <label htmlFor={id} className="field-label">
          {label}
        </label>
        <input
          id={id}
          className="input numeric slider-number"
          disabled={disabled}
          aria-invalid={error ? true : undefined}
          aria-describedby={describedBy}
          {...input}
        />
      </div>
      <input
        type="range"
        className="slider"
        aria-label={`${label} slider`}
        aria-valuetext={String(value)}
        min={0}
        max={stops.length - 1}
        value={nearest}
        disabled={disabled}
        onChange={(event) => onChange(stops[event.target.valueAsNumber])}
      />
      <FieldNote id={`${id}-note`} help={help} error={error} />
    </div>
  );
}
