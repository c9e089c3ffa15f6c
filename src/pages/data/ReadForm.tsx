import { type ReactNode, useState } from 'react';
import type { RatingsFileReport } from '../../core/data/read/report.ts';
import type { ReadOptions } from '../../core/experiment/read-options.ts';
import { capitalise } from '../../core/format.ts';
import { Button } from '../../ui/Button.tsx';
import { SelectField, TextField } from '../../ui/Field.tsx';
import { NumberField } from '../../ui/NumberField.tsx';
import { SEPARATOR_NAMES } from '../../wording/read-flags.ts';
import { LAYOUT_NAMES } from '../../wording/read-report.ts';
import { Form } from './Form.tsx';
import { wholeFrom } from './number-checks.ts';

const ENCODINGS =
  'utf-8 utf-16le utf-16be windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 macintosh shift_jis gbk big5 euc-kr';

/** Each option that is a choice: its label, then its values with theirs. */
const CHOICES: [keyof ReadOptions, string, [value: string | boolean, label: string][]][] = [
  ['layout', 'Layout', Object.entries(LAYOUT_NAMES)],
  [
    'header',
    'First row',
    [
      [true, 'A header'],
      [false, 'Data'],
    ],
  ],
  [
    'separator',
    'Separator',
    [...SEPARATOR_NAMES, ['::', 'two colons']].map(([value, name]) => [value, capitalise(name)]),
  ],
  ['encoding', 'Encoding', ENCODINGS.split(' ').map((name) => [name, name])],
  [
    'decimal',
    'Decimal mark',
    [
      ['.', 'Point (3.5)'],
      [',', 'Comma (3,5)'],
    ],
  ],
  [
    'dates',
    'Dates',
    [
      ['day-first', 'Day first (31/12)'],
      ['month-first', 'Month first (12/31)'],
    ],
  ],
];

interface ReadFormProps {
  read: ReadOptions;
  /** Absent for a file that could not be read, whose columns are then typed rather than chosen. */
  file?: RatingsFileReport;
  onApply(read: ReadOptions): void;
}

const parseMarkers = (text: string): number[] =>
  text
    .split(/[,;\s]+/)
    .filter(Boolean)
    .map(Number);

const hasHiddenColumns = ({ plan, preview }: RatingsFileReport): boolean =>
  plan.layout === 'long' && preview.every((cells) => cells.length < plan.names.length);

export function ReadForm({ read, file, onApply }: ReadFormProps): ReactNode {
  const [draft, setDraft] = useState(read);
  const [markers, setMarkers] = useState((read.missing ?? file?.plan.missing ?? []).join(', '));
  const change = (changes: ReadOptions): void => setDraft({ ...draft, ...changes });
  const weights = draft.weights ?? file?.plan.weights ?? [];
  const anyText = !file || file.form.format === 'text';
  const found: Partial<Record<keyof ReadOptions, unknown>> = {
    ...file?.form,
    ...file?.plan,
    dates: file?.plan.timeFormat,
  };
  const automatic = (name: keyof ReadOptions, values: (typeof CHOICES)[number][2]): string => {
    const label = read[name] === undefined && values.find(([value]) => value === found[name])?.[1];
    return label ? `Found: ${label[0].toLowerCase()}${label.slice(1)}` : 'Automatic';
  };
  return (
    <Form onSubmit={() => onApply(draft)}>
      <div className="data-fields">
        {(!file || hasHiddenColumns(file)) &&
          (['user', 'item', 'value', 'time'] as const).map((role) => (
            <TextField
              key={role}
              label={`${capitalise(role)} column`}
              placeholder="Header or number"
              value={String(draft.columns?.[role] ?? '')}
              onChange={(column) => change({ columns: { ...draft.columns, [role]: column || undefined } })}
            />
          ))}
        {CHOICES.filter(([name]) => anyText || (name !== 'separator' && name !== 'encoding')).map(
          ([name, label, values]) => (
            <SelectField
              key={name}
              label={label}
              value={String(draft[name] ?? '')}
              options={[
                { value: '', label: automatic(name, values) },
                ...values.map(([value, label]) => ({ value: String(value), label })),
              ]}
              onChange={(text) =>
                change({
                  [name]: values.find(([value]) => String(value) === text)?.[0],
                  // Roles chosen for the old columns would not fit the new ones.
                  ...(file && (name === 'layout' || name === 'separator') && { columns: undefined, ignore: undefined }),
                })
              }
            />
          ),
        )}
        <NumberField
          label="Lines above the table"
          check={wholeFrom(0, 1000)}
          value={draft.skipLines ?? file?.plan.skipLines ?? 0}
          onChange={(skipLines) => change({ skipLines })}
        />
        <TextField
          label="Values that mean not rated"
          placeholder="Like 0, 99"
          value={markers}
          error={parseMarkers(markers).every(Number.isFinite) ? null : 'Give numbers, with commas between them.'}
          onChange={(text) => {
            setMarkers(text);
            change({ missing: parseMarkers(text) });
          }}
        />
        {file?.form.sheet && (
          <TextField label="Sheet" value={draft.sheet ?? file.form.sheet} onChange={(sheet) => change({ sheet })} />
        )}
        {weights.map(({ event, weight }) => (
          <NumberField
            key={event}
            label={`Weight of "${event}"`}
            value={weight}
            check={(value) => (value < 0 ? 'Give 0 or more.' : null)}
            onChange={(weight) =>
              change({ weights: weights.map((other) => (other.event === event ? { event, weight } : other)) })
            }
          />
        ))}
      </div>
      <div className="row">
        <Button type="submit">Read it again</Button>
      </div>
    </Form>
  );
}
