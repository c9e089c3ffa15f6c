import { type ReactNode, useEffect, useId, useState } from 'react';
import { countOfRows } from '../../core/data/row-noun.ts';
import type { DatasetSummary } from '../../core/data/summary.ts';
import { describeSettings } from '../../core/models/describe.ts';
import { MODEL_NAMES, MODELS } from '../../core/models/settings.ts';
import { notify } from '../../state/app/notices.ts';
import { type PageName, useRoute } from '../../state/app/route.ts';
import { type LoadedDataset, switchDataset, useDataset, useLoading } from '../../state/data/dataset.ts';
import { loadDataset } from '../../state/data/load.ts';
import { BUILT_IN_NAMES } from '../../state/data/read.ts';
import { keyOf, useOwnDatasets } from '../../state/data/stored-datasets.ts';
import { setActiveModel } from '../../state/models/fit.ts';
import { chooseModel } from '../../state/models/library.ts';
import { optionOf, useModelInUse } from '../../state/recommend/model-in-use.ts';
import { createTask } from '../../state/tasks/task.ts';
import { TaskStatus } from '../shared/TaskStatus.tsx';

const useFitting = createTask();

const FITS_ITS_OWN = 'For you and Explore use this model. This page fits its own.';
const NOTES: Partial<Record<PageName, string>> = {
  train: FITS_ITS_OWN,
  tune: FITS_ITS_OWN,
  compare: FITS_ITS_OWN,
  learn: 'Lessons bring their own data and models.',
};

/** Names the dataset and the model that the pages work on, and switches them. */
export function InUse(): ReactNode {
  const fitting = useFitting();
  const note = useRoute(({ page }) => NOTES[page]);
  const datasetId = useDataset(({ current }) => current?.ref.id);
  useEffect(() => (datasetId === undefined ? undefined : useFitting.getState().cancel), [datasetId]);
  return (
    <section className="shell-in-use no-print" aria-label="In use">
      <DataSwitch />
      <ModelSwitch />
      {note && <p className="shell-in-use-note">{note}</p>}
      <TaskStatus task={fitting} />
    </section>
  );
}

interface SwitchProps {
  label: string;
  value: string;
  /** The choice stays on show until this settles. */
  onChange(value: string): Promise<unknown>;
  children: ReactNode;
}

function Switch({ label, value, onChange, children }: SwitchProps): ReactNode {
  const id = useId();
  const [awaited, setAwaited] = useState<string | null>(null);
  const change = async (chosen: string): Promise<void> => {
    setAwaited(chosen);
    await onChange(chosen);
    setAwaited((latest) => (latest === chosen ? null : latest));
  };
  return (
    <div className="shell-switch">
      <label htmlFor={id}>{label}</label>
      <select id={id} className="input" value={awaited ?? value} onChange={({ target }) => change(target.value)}>
        {children}
      </select>
    </div>
  );
}

const BUILT_IN = ['sample', 'shop', 'tiny'] as const;

const labelOf = ({ name, summary, unfiltered }: LoadedDataset): string =>
  `${name} (${countOfRows(summary)})${unfiltered ? ', filtered' : ''}`;

function DataSwitch(): ReactNode {
  const current = useDataset((state) => state.current);
  const own = useOwnDatasets();
  const loading = useLoading(({ progress }) => progress !== null);
  const labels = new Map<string, string>([
    ...own.map((dataset) => [keyOf(dataset), labelOf(dataset)] as const),
    ...BUILT_IN.map((kind) => [kind, BUILT_IN_NAMES[kind]] as const),
  ]);
  const value = current ? keyOf(current) : '';
  labels.set(value, current ? labelOf(current) : loading ? 'Loading…' : 'None');

  const choose = async (key: string): Promise<void> => {
    const stored = own.find((dataset) => keyOf(dataset) === key);
    const kind = BUILT_IN.find((known) => known === key);
    if (key === value) useLoading.getState().cancel();
    else if (stored) await switchDataset(stored);
    else if (kind) await loadDataset({ source: { kind } });
    const { error } = useLoading.getState();
    if (error && useRoute.getState().page !== 'data') notify({ tone: 'danger', text: error });
  };
  return (
    <Switch label="Data in use" value={value} onChange={choose}>
      {[...labels].map(([key, label]) => (
        <option key={key} value={key}>
          {label}
        </option>
      ))}
    </Switch>
  );
}

const modelsSuiting = (summary: DatasetSummary): typeof MODEL_NAMES =>
  MODEL_NAMES.filter((name) => {
    const { suits, appliesTo, baseline, predictsValues } = MODELS[name];
    // A mean is a yardstick for errors, and makes no list worth reading.
    return suits.includes(summary.feedback) && (appliesTo?.(summary) ?? true) && !(baseline && predictsValues);
  });

function ModelSwitch(): ReactNode {
  const summary = useDataset(({ current }) => current?.summary);
  const { model, blend, usable } = useModelInUse();
  const trained = usable.filter((other) => other !== blend && (!other.automatic || other === model));
  const untrained = (summary ? modelsSuiting(summary) : []).filter(
    (name) =>
      name !== 'blend' &&
      !trained.some(({ label, datasetId }) => datasetId !== null && label === describeSettings({ model: name })),
  );

  const choose = async (value: string): Promise<void> => {
    const { run, cancel } = useFitting.getState();
    const name = untrained.find((known) => known === value);
    cancel();
    if (name) await run(`Training ${MODELS[name].label}`, (job) => setActiveModel({ model: name }, 0, job));
    else chooseModel(value === 'blend' ? null : value);
  };
  return (
    <Switch label="Model in use" value={model && model !== blend ? model.ref.id : 'blend'} onChange={choose}>
      <option value="blend">Blend</option>
      {trained.map(optionOf).map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
      {untrained.length > 0 && (
        <optgroup label="Train another, with its defaults">
          {untrained.map((name) => (
            <option key={name} value={name}>
              {MODELS[name].label}
            </option>
          ))}
        </optgroup>
      )}
    </Switch>
  );
}
