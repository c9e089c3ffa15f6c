import type { ReactNode } from 'react';
import type { Feedback } from '../../core/data/dataset.ts';
import { capitalise } from '../../core/format.ts';
import {
  changeSettings,
  MODEL_NAMES,
  MODELS,
  type ModelSettings,
  type ParamName,
  parameterOf,
  paramsOf,
  problemWith,
  resolveSettings,
} from '../../core/models/settings.ts';
import { useDataset } from '../../state/data/dataset.ts';
import { Checkbox, Segmented, SelectField } from '../../ui/Field.tsx';
import { Disclosure } from '../../ui/Layout.tsx';
import { SliderField } from '../../ui/NumberField.tsx';

interface SettingsProps {
  settings: ModelSettings;
  onChange(settings: ModelSettings): void;
}

export function ModelChoice({ settings, feedback, onChange }: SettingsProps & { feedback: Feedback }): ReactNode {
  return (
    <SelectField
      label="Model"
      help={MODELS[settings.model].help}
      value={settings.model}
      options={MODEL_NAMES.map((value) => {
        const { label, baseline, suits } = MODELS[value];
        const note = !suits.includes(feedback)
          ? feedback === 'implicit'
            ? ' (for ratings)'
            : ' (for logs)'
          : baseline
            ? ' (baseline)'
            : '';
        return { value, label: label + note };
      })}
      onChange={(model) => onChange({ model })}
    />
  );
}

/** A slider for each of a model's numbers, and its other options folded away. */
export function ParameterControls({ settings, onChange }: SettingsProps): ReactNode {
  const hasTimes = useDataset(({ current }) => current?.summary.hasTimes);
  const names = paramsOf(settings).filter(
    (name) => hasTimes || !parameterOf(name).needsTimes || settings[name] !== undefined,
  );
  const sliders = names.filter((name) => parameterOf(name).kind === 'number');
  const options = names.filter((name) => ['choice', 'flag'].includes(parameterOf(name).kind));
  const control = (name: ParamName): ReactNode => (
    <ParameterControl key={`${settings.model} ${name}`} name={name} settings={settings} onChange={onChange} />
  );
  return (
    <>
      {sliders.map(control)}
      {options.length > 0 && <Disclosure summary="Model options">{options.map(control)}</Disclosure>}
    </>
  );
}

export function ParameterControl({ name, settings, onChange }: SettingsProps & { name: ParamName }): ReactNode {
  const parameter = parameterOf(name, settings.model);
  const value = resolveSettings(settings)[name];
  const field = {
    label: parameter.label,
    help: parameter.help,
    onChange: (chosen: number | string | boolean): void => onChange(changeSettings(settings, { [name]: chosen })),
  };
  switch (parameter.kind) {
    case 'number': {
      const slider = value !== undefined && (
        <SliderField
          {...field}
          {...parameter.slider}
          step={parameter.whole || !parameter.slider.log ? 1 : undefined}
          value={Number(value)}
          check={(typed) => problemWith(name, typed, settings.model)}
        />
      );
      if (MODELS[settings.model].params[name]?.default !== undefined) return slider;
      // A number that is off by default starts from the middle of its slider.
      const { min, max, log } = parameter.slider;
      const middle = Number((log ? Math.sqrt(min * max) : (min + max) / 2).toPrecision(1));
      return (
        <>
          <Checkbox
            label={`Use a ${parameter.label.toLowerCase()}`}
            help={!slider && parameter.help}
            checked={value !== undefined}
            onChange={(on) => onChange(changeSettings(settings, { [name]: on ? middle : undefined }))}
          />
          {slider}
        </>
      );
    }
    case 'choice':
      return (
        <Segmented
          {...field}
          value={String(value)}
          options={parameter.choices.map((choice) => ({
            value: choice,
            label: choice === 'cg' ? 'CG' : capitalise(choice),
          }))}
        />
      );
    case 'flag':
      return <Checkbox {...field} checked={value === true} />;
    case 'text':
      return null;
  }
}
