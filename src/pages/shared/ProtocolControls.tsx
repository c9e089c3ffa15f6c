import { Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import { type EvaluationSpec, type Experiment, parseExperiment } from '../../core/experiment/experiment.ts';
import { formatCount, formatNumber } from '../../core/format.ts';
import { describeDirection } from '../../core/metrics/measure.ts';
import { MEASURE_NAMES, MEASURES } from '../../core/metrics/registry.ts';
import { suggestedDates } from '../../core/splits/date.ts';
import { needsTimes, parseSplit, SPLIT_KINDS, SPLITS, type SplitSpec } from '../../core/splits/registry.ts';
import { notify } from '../../state/app/notices.ts';
import { useDataset } from '../../state/data/dataset.ts';
import { hasLostRepeats, listUsersOn, periodOfData } from '../../state/data/protocol.ts';
import { chooseTestFile, testFileFor, useTestFile } from '../../state/experiment/test-file.ts';
import { FileButton } from '../../ui/Button.tsx';
import { Checkbox, SelectField, TextField } from '../../ui/Field.tsx';
import { NumberField } from '../../ui/NumberField.tsx';
import { DateCut } from './DateCut.tsx';
import './shared.css';

type Protocol = Pick<Experiment, 'split' | 'evaluation' | 'seed'>;

/** Why the experiment's schema refuses these settings, or null if it takes them. */
function problemIn(settings: Partial<Protocol>): string | null {
  try {
    parseExperiment(settings);
    return null;
  } catch (error) {
    return messageOf(error);
  }
}

interface ProtocolProps {
  experiment: Protocol;
  hasTimes: boolean;
  onChange(change: Partial<Protocol>): void;
}

/** How the data is split and how a model is scored. */
export function ProtocolControls({
  experiment: { split, evaluation, seed },
  hasTimes,
  onChange,
}: ProtocolProps): ReactNode {
  return (
    <>
      <SplitControls split={split} hasTimes={hasTimes} onChange={(chosen) => onChange({ split: chosen })} />
      <NumberField
        label="Seed"
        help="Decides the random split and the starting factors."
        value={seed}
        check={(typed) => problemIn({ seed: typed })}
        onChange={(typed) => onChange({ seed: typed })}
      />
      <EvaluationControls
        evaluation={evaluation}
        onChange={(change) => onChange({ evaluation: { ...evaluation, ...change } })}
      />
    </>
  );
}

function SplitControls({
  split,
  hasTimes,
  onChange,
}: {
  split: SplitSpec;
  hasTimes: boolean;
  onChange(split: SplitSpec): void;
}): ReactNode {
  const testFile = useTestFile();
  const dataset = useDataset((state) => state.current);
  const choose = async (kind: SplitSpec['kind']): Promise<void> => {
    if (kind === 'file') onChange({ kind, test: testFile?.name ?? 'test.csv' });
    else if (kind === 'date') {
      const period = dataset && (await periodOfData(dataset));
      const dates = period && suggestedDates(period);
      if (dates) onChange({ kind, dates });
      else
        notify({
          tone: 'warning',
          text: 'A split by date needs times that span three days or more. Split by time instead.',
        });
    } else {
      const usual = parseSplit(kind) as SplitSpec;
      onChange('parts' in usual && 'parts' in split && kind !== 'users' ? { ...usual, parts: split.parts } : usual);
    }
  };
  const takeTestFile = ([file]: File[]): void => {
    void chooseTestFile(file);
    onChange({ kind: 'file', test: file.name });
  };
  return (
    <>
      <SelectField
        label="Split"
        help={SPLITS[split.kind].help}
        error={
          dataset && SPLITS[split.kind].chronological && hasLostRepeats(dataset)
            ? 'This data has lost its repeats. Drop the file again.'
            : null
        }
        value={split.kind}
        options={SPLIT_KINDS.map((value) => {
          const disabled = needsTimes({ kind: value }) && !hasTimes;
          return { value, disabled, label: SPLITS[value].label + (disabled ? ' (needs times)' : '') };
        })}
        onChange={choose}
      />
      {'parts' in split && <PartsControls parts={split.parts} onChange={(parts) => onChange({ ...split, parts })} />}
      {split.kind === 'date' && dataset && (
        <DateCut dataset={dataset} dates={split.dates} onChange={(dates) => onChange({ ...split, dates })} />
      )}
      {split.kind === 'leave-last' && (
        <div className="field-pair">
          {['To validate', 'To test'].map((label, at) => {
            const withCount = (count: number): SplitSpec => ({
              ...split,
              last: at === 0 ? [count, split.last[1]] : [split.last[0], count],
            });
            return (
              <NumberField
                key={label}
                label={label}
                value={split.last[at]}
                check={(count) => problemIn({ split: withCount(count) })}
                onChange={(count) => onChange(withCount(count))}
              />
            );
          })}
        </div>
      )}
      {split.kind === 'file' && (
        <div className="field">
          <FileButton icon={Upload} onFiles={takeTestFile}>
            Choose the test file
          </FileButton>
          <p className="field-help">
            {testFileFor(split, testFile) ? `Tests on ${split.test}.` : `Waiting for ${split.test}.`}
          </p>
        </div>
      )}
    </>
  );
}

type Parts = [train: number, validation: number, test: number];

/** Training takes what the other two leave, so the three always add up. */
function PartsControls({
  parts: [train, validation, test],
  onChange,
}: {
  parts: Parts;
  onChange(parts: Parts): void;
}): ReactNode {
  const change = (...heldOut: [number, number]): void =>
    onChange([Number((100 - heldOut[0] - heldOut[1]).toFixed(6)), ...heldOut]);
  const check = (other: number) => (typed: number) =>
    typed >= 0 && typed + other < 100
      ? null
      : `Must be at least 0 and under ${formatNumber(100 - other)}, to leave some for training.`;
  return (
    <div className="stack tight">
      <div className="field-pair">
        <NumberField
          label="Validation %"
          value={validation}
          check={check(test)}
          onChange={(typed) => change(typed, test)}
        />
        <NumberField
          label="Test %"
          value={test}
          check={check(validation)}
          onChange={(typed) => change(validation, typed)}
        />
      </div>
      <p className="field-help">The other {formatNumber(train)}% trains.</p>
    </div>
  );
}

function EvaluationControls({
  evaluation,
  onChange,
}: {
  evaluation: EvaluationSpec;
  onChange(change: Partial<EvaluationSpec>): void;
}): ReactNode {
  const { k, cold, clip, seen } = evaluation;
  return (
    <>
      <NumberField
        label="List length"
        help="How many items of each list the ranking measures look at."
        value={k}
        check={(typed) => problemIn({ evaluation: { ...evaluation, k: typed } })}
        onChange={(typed) => onChange({ k: typed })}
      />
      <FurtherLengths evaluation={evaluation} onChange={onChange} />
      <ListUsers evaluation={evaluation} onChange={onChange} />
      <Checkbox
        label="Lists may repeat"
        help="A list may hold what the user already has, and a repeat is a hit. For things that people buy again."
        checked={seen === 'allow'}
        onChange={(allow) => onChange({ seen: allow ? 'allow' : undefined })}
      />
      <Checkbox
        label="Leave out cold rows"
        help="A cold row’s user or item was never trained. Otherwise the biases predict it."
        checked={cold === 'drop'}
        onChange={(drop) => onChange({ cold: drop ? 'drop' : 'baseline' })}
      />
      <Checkbox
        label="Clip predictions to the scale"
        checked={clip}
        onChange={(checked) => onChange({ clip: checked })}
      />
    </>
  );
}

/** Shown only where a sample is in use, or has been turned down. */
function ListUsers({
  evaluation,
  onChange,
}: {
  evaluation: EvaluationSpec;
  onChange(change: Partial<EvaluationSpec>): void;
}): ReactNode {
  const summary = useDataset(({ current }) => current?.summary);
  const value = summary && (evaluation.listUsers ?? listUsersOn(summary, evaluation));
  if (!value) return null;
  return (
    <NumberField
      label="Users whose lists are scored"
      help={`A random sample keeps large data quick. ${formatCount(summary.users)} scores everyone.`}
      value={value}
      check={(listUsers) =>
        problemIn({ evaluation: { ...evaluation, listUsers } }) ? 'Give a whole number from 1.' : null
      }
      onChange={(listUsers) => onChange({ listUsers })}
    />
  );
}

function FurtherLengths({
  evaluation,
  onChange,
}: {
  evaluation: EvaluationSpec;
  onChange(change: Partial<EvaluationSpec>): void;
}): ReactNode {
  const [draft, setDraft] = useState<string | null>(null);
  const typed = {
    ...evaluation,
    otherK: draft
      ?.split(/[\s,;]+/)
      .filter(Boolean)
      .map(Number),
  };
  const isUsable = problemIn({ evaluation: typed }) === null;
  const commit = (): void => {
    if (draft === null || !isUsable) return;
    onChange({ otherK: parseExperiment({ evaluation: typed }).evaluation.otherK });
    setDraft(null);
  };
  return (
    <TextField
      label="Further lengths"
      help="Such as 20, 100. They are reported too, but pick no winner."
      error={isUsable ? null : 'Give up to nine whole numbers from 1 to 1,000.'}
      value={draft ?? evaluation.otherK?.join(', ') ?? ''}
      onChange={setDraft}
      onBlur={commit}
      onKeyDown={({ key }) => key === 'Enter' && commit()}
    />
  );
}

export function MeasureField({
  evaluation,
  onChange,
}: {
  evaluation: EvaluationSpec;
  onChange(evaluation: EvaluationSpec): void;
}): ReactNode {
  const { measure } = evaluation;
  return (
    <SelectField
      label="Measure"
      help={
        measure
          ? `${MEASURES[measure].help} ${describeDirection(measure)}`
          : 'RMSE for predicted ratings; nDCG for implicit data and models that only rank.'
      }
      value={measure ?? 'automatic'}
      options={[
        { value: 'automatic', label: 'Automatic' } as const,
        ...MEASURE_NAMES.map((value) => ({ value, label: MEASURES[value].label })),
      ]}
      onChange={(chosen) => onChange({ ...evaluation, measure: chosen === 'automatic' ? undefined : chosen })}
    />
  );
}
