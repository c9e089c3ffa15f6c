import { type ReactNode, useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import type { SweptParam } from '../../core/experiment/experiment.ts';
import { PARAMETERS, problemWith } from '../../core/experiment/parameters.ts';
import { formatList, parseList } from '../../core/search/list.ts';
import { TextField } from '../../ui/Field.tsx';

interface ListFieldProps {
  name: SweptParam;
  values: number[] | undefined;
  /** What an empty field means. */
  placeholder: string;
  /** Called with usable lists only. */
  onChange(values: number[] | undefined): void;
}

function read(name: SweptParam, text: string): { values?: number[]; problem?: string | null } {
  if (text.trim() === '') return {};
  try {
    const values = parseList(name, text);
    return { values, problem: values.map((value) => problemWith(name, value)).find(Boolean) };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

/** A list or a range of one parameter. What is half typed is not called wrong until the field is left. */
export function ListField({ name, values, placeholder, onChange }: ListFieldProps): ReactNode {
  const inForce = values ? formatList(values) : '';
  // `standsFor` is the list in force when the text was typed: a change from elsewhere discards the text.
  const [draft, setDraft] = useState<{ text: string; standsFor: string; left?: boolean } | null>(null);
  if (draft && draft.standsFor !== inForce) setDraft(null);
  const type = (text: string): void => {
    const { values: typed, problem } = read(name, text);
    setDraft({ text, standsFor: problem ? inForce : typed ? formatList(typed) : '' });
    if (!problem) onChange(typed);
  };
  const leave = (): void => setDraft(draft && { ...draft, left: true });
  const problem = draft?.left && read(name, draft.text).problem;
  return (
    <TextField
      label={PARAMETERS[name].label}
      value={draft?.text ?? inForce}
      placeholder={placeholder}
      spellCheck={false}
      error={problem ? `${problem} Still in force: ${inForce || placeholder}.` : null}
      onChange={type}
      onBlur={leave}
      onKeyDown={({ key }) => key === 'Enter' && leave()}
    />
  );
}
