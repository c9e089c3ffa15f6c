import { type ComponentProps, type ReactNode, useId } from 'react';
import { classes } from './classes.ts';

export interface FieldProps {
  label: string;
  /** Keeps the label for screen readers only. */
  hideLabel?: boolean;
  help?: ReactNode;
  error?: string | null;
  disabled?: boolean;
}

export interface Option<T extends string> {
  value: T;
  label: string;
  disabled?: boolean;
}

interface ControlProps {
  id: string;
  disabled?: boolean;
  'aria-describedby'?: string;
  'aria-invalid'?: boolean;
}

/** A label, a control and its help or error, tied together for screen readers. */
export function Field({
  label,
  hideLabel,
  help,
  error,
  disabled,
  children,
}: FieldProps & { children(control: ControlProps): ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id} className={classes('field-label', hideLabel && 'visually-hidden')}>
        {label}
      </label>
      {children({
        id,
        disabled,
        'aria-describedby': help || error ? `${id}-note` : undefined,
        'aria-invalid': error ? true : undefined,
      })}
      <FieldNote id={`${id}-note`} help={help} error={error} />
    </div>
  );
}

export function FieldNote({ id, help, error }: Pick<FieldProps, 'help' | 'error'> & { id: string }): ReactNode {
  if (!error && !help) return null;
  return (
    <p
      key={error ? 'error' : 'help'}
      id={id}
      className={error ? 'field-error' : 'field-help'}
      role={error ? 'alert' : undefined}
    >
      {error || help}
    </p>
  );
}

type TextFieldProps = FieldProps &
  Omit<ComponentProps<'input'>, 'onChange' | 'value'> & { value: string; onChange(text: string): void };

export function TextField({ label, hideLabel, help, error, disabled, onChange, ...input }: TextFieldProps): ReactNode {
  return (
    <Field {...{ label, hideLabel, help, error, disabled }}>
      {(control) => (
        <input
          className="input"
          autoComplete="off"
          {...input}
          {...control}
          onChange={(event) => onChange(event.target.value)}
        />
      )}
    </Field>
  );
}

interface ChoiceProps<T extends string> extends FieldProps {
  value: T;
  options: readonly Option<T>[];
  onChange(value: T): void;
}

export function SelectField<T extends string>({ value, options, onChange, ...field }: ChoiceProps<T>): ReactNode {
  return (
    <Field {...field}>
      {(control) => (
        <select className="input" {...control} value={value} onChange={(event) => onChange(event.target.value as T)}>
          {options.map((option) => (
            <option key={option.value} value={option.value} disabled={option.disabled}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

/** A few short choices side by side; a radio group underneath. */
export function Segmented<T extends string>({
  label,
  hideLabel,
  help,
  error,
  disabled,
  value,
  options,
  onChange,
}: ChoiceProps<T>): ReactNode {
  const name = useId();
  return (
    <fieldset className="segmented field" disabled={disabled} aria-describedby={help || error ? name : undefined}>
      <legend className={classes('field-label', hideLabel && 'visually-hidden')}>{label}</legend>
      <div className="segmented-options">
        {options.map((option) => (
          <label key={option.value}>
            <input
              type="radio"
              name={name}
              checked={option.value === value}
              disabled={option.disabled}
              onChange={() => onChange(option.value)}
            />
            {option.label}
          </label>
        ))}
      </div>
      <FieldNote id={name} help={help} error={error} />
    </fieldset>
  );
}

export function Checkbox({
  label,
  help,
  disabled,
  checked,
  onChange,
}: FieldProps & { checked: boolean; onChange(checked: boolean): void }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label className="checkbox">
        <input
          type="checkbox"
          checked={checked}
          disabled={disabled}
          aria-describedby={help ? id : undefined}
          onChange={(event) => onChange(event.target.checked)}
        />
        {label}
      </label>
      <FieldNote id={id} help={help} />
    </div>
  );
}
