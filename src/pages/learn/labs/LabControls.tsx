import { Lock } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { isInputError, messageOf } from '../../../core/errors.ts';
import type { Experiment } from '../../../core/experiment/experiment.ts';
import { MODELS, paramsOf } from '../../../core/models/settings.ts';
import { SPLITS } from '../../../core/splits/registry.ts';
import {
  applyControls,
  type ControlName,
  type ControlValue,
  type ControlValues,
  controlLabel,
  controlValue,
  isSetting,
  type SettingName,
} from '../../../lessons/format/controls.ts';
import type { Lab } from '../../../lessons/format/lesson.ts';
import { LIMITS } from '../../../lessons/format/limits.ts';
import { MAX_ROUNDS } from '../../../lessons/format/loop.ts';
import { Checkbox, Segmented, SelectField } from '../../../ui/Field.tsx';
import { NumberField, SliderField } from '../../../ui/NumberField.tsx';
import { ParameterControl } from '../../shared/ModelControls.tsx';
import { useControls } from '../lesson/context.ts';

/** The controls that the lesson offers, and a line for each that it has locked. The rest are hidden. */
export function LabControls({ lab }: { lab: Lab }): ReactNode {
  const [values, setValues] = useControls(lab);
  const [refused, setRefused] = useState<{ name: ControlName; message: string }>();
  const experiment = applyControls(lab, values);

  const problemWith = (next: ControlValues): string | null => {
    try {
      applyControls(lab, next);
      return null;
    } catch (error) {
      if (isInputError(error)) return messageOf(error);
      throw error;
    }
  };
  const change = (name: ControlName, value: ControlValue | undefined): void => {
    // Parameters mean something else to another model, so they go back to their defaults.
    const kept = Object.entries(values).filter(([other]) => name !== 'model' || isSetting(other));
    const next = { ...Object.fromEntries(kept), [name]: value };
    const message = problemWith(next);
    setRefused(message ? { name, message } : undefined);
    if (!message) setValues(next);
  };

  const control = (name: ControlName): ReactNode => {
    if (isSetting(name)) {
      const check = (value: number): string | null => problemWith({ ...values, [name]: value });
      return (
        <SettingControl
          name={name}
          lab={lab}
          experiment={experiment}
          check={check}
          onChange={(value) => change(name, value)}
        />
      );
    }
    const { model } = experiment;
    if (name === 'rank' && lab.show.includes('matrix')) {
      return (
        <SliderField
          label={controlLabel(name)}
          help="How many factors each person and each film has."
          min={1}
          max={LIMITS.matrixRank}
          step={1}
          value={Number(model.rank)}
          check={(rank) => problemWith({ ...values, rank })}
          onChange={(rank) => change(name, rank)}
        />
      );
    }
    if (name !== 'model') {
      return (
        paramsOf(model).includes(name) && (
          <ParameterControl
            key={model.model}
            name={name}
            settings={model}
            onChange={(next) => change(name, next[name])}
          />
        )
      );
    }
    const options = lab.models.map((value) => ({ value, label: MODELS[value].label }));
    return (
      <SelectField
        label="Model"
        help={MODELS[model.model].help}
        value={model.model}
        options={options}
        onChange={(value) => change(name, value)}
      />
    );
  };

  const locked = lab.locked.filter((name) => controlValue(experiment, name) !== undefined);
  return (
    <div className="lab-controls stack">
      {[...new Set(lab.controls)].map((name) => (
        <div key={name} className="lab-control">
          {control(name)}
          {refused?.name === name && (
            <p className="field-error" role="alert">
              {refused.message}
            </p>
          )}
        </div>
      ))}
      {locked.length > 0 && (
        <ul className="lab-locked muted small" aria-label="Locked settings">
          {[...new Set(locked)].map((name) => (
            <li key={name}>
              <Lock aria-hidden />
              {controlLabel(name)}{' '}
              <strong>
                {name === 'model' ? MODELS[experiment.model.model].label : String(controlValue(experiment, name))}
              </strong>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}

interface SettingProps {
  name: SettingName;
  lab: Lab;
  experiment: Experiment;
  check(value: number): string | null;
  onChange(value: ControlValue): void;
}

const COLD_OPTIONS = [
  { value: 'baseline', label: 'Predict' },
  { value: 'drop', label: 'Leave out' },
];

const SEEN_OPTIONS = [
  { value: 'hide', label: 'Hide' },
  { value: 'allow', label: 'Allow' },
];

function SettingControl({ name, lab, experiment, check, onChange }: SettingProps): ReactNode {
  const value = controlValue(experiment, name);
  const field = { label: controlLabel(name), onChange };
  const number = { ...field, check, value: Number(value) };
  switch (name) {
    case 'split': {
      const { kind } = experiment.split;
      const kinds = [...new Set(['random', 'user-time', 'time', lab.experiment.split.kind] as const)];
      return (
        <SelectField
          {...field}
          help={SPLITS[kind].help}
          value={kind}
          options={kinds.map((one) => ({ value: one, label: SPLITS[one].label }))}
        />
      );
    }
    case 'seed':
      return <NumberField {...number} help="Decides the random split and the starting factors." />;
    case 'clip':
      return <Checkbox {...field} checked={value === true} />;
    case 'cold':
      return (
        <Segmented
          {...field}
          help="A cold row’s user or item was never trained."
          value={String(value)}
          options={COLD_OPTIONS}
        />
      );
    case 'seen':
      return (
        <Segmented {...field} help="Whether a list may hold it again." value={String(value)} options={SEEN_OPTIONS} />
      );
    case 'rounds':
      return <SliderField {...number} help="The model is trained again each week." min={1} max={MAX_ROUNDS} step={1} />;
    case 'explore':
      return (
        <SliderField
          {...number}
          help="The share of each list that goes to random products."
          min={0}
          max={1}
          step={0.05}
        />
      );
    case 'share':
      return (
        <SliderField
          {...number}
          help="Keeps that share of the users, each with all their ratings."
          min={0.05}
          max={1}
          step={0.05}
        />
      );
    default:
      return (
        <SliderField {...number} help="Those with fewer are taken out of the data." min={1} max={100} step={1} log />
      );
  }
}
