import type { ReactNode } from 'react';
import type { ParamValue } from '../../core/models/parameters.ts';
import { Checkbox } from '../../ui/Field.tsx';
import { valueLabel } from './plot-data.ts';

interface ChoicesFieldProps {
  label: string;
  choices: readonly ParamValue[];
  /** Never empty. */
  chosen: readonly ParamValue[];
  onChange(chosen: ParamValue[]): void;
}

/** One or more values of a setting that is no number. */
export function ChoicesField({ label, choices, chosen, onChange }: ChoicesFieldProps): ReactNode {
  return (
    <fieldset className="tune-choices">
      <legend className="field-label">{label}</legend>
      {choices.map((choice) => (
        <Checkbox
          key={String(choice)}
          label={valueLabel(choice)}
          checked={chosen.includes(choice)}
          disabled={chosen.length === 1 && chosen[0] === choice}
          onChange={(checked) => onChange(checked ? [...chosen, choice] : chosen.filter((each) => each !== choice))}
        />
      ))}
    </fieldset>
  );
}
