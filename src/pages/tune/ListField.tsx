import { type ReactNode, useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import type { ParamValue } from '../../core/models/parameters.ts';
import type { ModelName } from '../../core/models/registry.ts';
import type { ParamName } from '../../core/models/settings.ts';
import { parameterOf, problemWith } from '../../core/models/settings.ts';
import { formatList, parseList } from '../../core/search/list.ts';
import { numberOf } from '../../core/search/space.ts';
import { TextField } from '../../ui/Field.tsx';

interface ListFieldProps {
  name: ParamName;
  /** The model whose parameter it is. */
  model: ModelName;
  values: ParamValue[] | undefined;
  /** What an empty field means. */
  placeholder: string;
  /** Called with usable lists only. */
  onChange(values: ParamValue[] | undefined): void;
}

function read(name: ParamName, model: ModelName, text: string): { values?: ParamValue[]; problem?: string | null } {
  if (text.trim() === '') return {};
  try {
    const values = parseList(name, text, model);
    return { values, problem: values.map((value) => problemWith(name, value, model)).find(Boolean) };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

/** "0,1" is the list of 0 and 1, and also how much of the world writes a tenth. */
function commaNote(name: ParamName, model: ModelName, text: string): string | undefined {
  const [written] = text.match(/(?<![\d.])0,\d+(?![\d.])/) ?? [];
  if (!written || numberOf(model, name)?.whole !== undefined) return undefined;
  return `${written} is read as two values, 0 and ${Number(written.slice(2))}. For a fraction, write ${written.replace(',', '.')}.`;
}

/** A list or a range of one parameter. What is half typed is not called wrong until the field is left. */
export function ListField({ name, model, values, placeholder, onChange }: ListFieldProps): ReactNode {
  const inForce = values ? formatList(values) : '';
  // `standsFor` is the list in force when the text was typed: a change from elsewhere discards the text.
  const [draft, setDraft] = useState<{ text: string; standsFor: string; left?: boolean } | null>(null);
  if (draft && draft.standsFor !== inForce) setDraft(null);
  const type = (text: string): void => {
    const { values: typed, problem } = read(name, model, text);
    setDraft({ text, standsFor: problem ? inForce : typed ? formatList(typed) : '' });
    if (!problem) onChange(typed);
  };
  const leave = (): void => setDraft(draft && { ...draft, left: true });
  const problem = draft?.left && read(name, model, draft.text).problem;
  return (
    <TextField
      label={parameterOf(name, model).label}
      value={draft?.text ?? inForce}
      placeholder={placeholder}
      help={draft && commaNote(name, model, draft.text)}
      spellCheck={false}
      error={problem ? `${problem} Still in force: ${inForce || placeholder}.` : null}
      onChange={type}
      onBlur={leave}
      onKeyDown={({ key }) => key === 'Enter' && leave()}
    />
  );
}
