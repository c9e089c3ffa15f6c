import type { ReactNode } from 'react';
import type { DatasetSummary } from '../../core/data/summary.ts';
import { type SearchSpec, SWEPT_PARAMS } from '../../core/experiment/experiment.ts';
import {
  MODEL_NAMES,
  MODELS,
  type ModelName,
  type ModelSettings,
  paramsOf,
  resolveSettings,
} from '../../core/experiment/models.ts';
import { DEFAULT_RANDOM_TRIALS, modelsOf, type Space, starterSpace } from '../../core/search/space.ts';
import { changeExperiment } from '../../state/experiment/experiment.ts';
import type { Sweep } from '../../state/tune/sweep.ts';
import { Checkbox, Segmented } from '../../ui/Field.tsx';
import { Card, Disclosure } from '../../ui/Layout.tsx';
import { NumberField } from '../../ui/NumberField.tsx';
import { ModelChoice, ParameterControls } from '../shared/ModelControls.tsx';
import { MeasureField, ProtocolControls } from '../shared/ProtocolControls.tsx';
import { ListField } from './ListField.tsx';

const STRATEGIES: Record<SearchSpec['strategy'], { label: string; help: string }> = {
  grid: { label: 'Grid', help: 'Tries every combination.' },
  random: { label: 'Random', help: 'Draws each setting from between the ends of its list.' },
  auto: { label: 'Auto-tune', help: 'Needs no settings. It walks towards the best, and drops hopeless trials early.' },
};
const USUAL_FOLDS = 5;

const wholeFrom = (min: number, max: number) => (typed: number) =>
  Number.isInteger(typed) && typed >= min && typed <= max ? null : `Must be a whole number from ${min} to ${max}.`;

export function SearchControls({ experiment, summary }: { experiment: Sweep; summary: DatasetSummary }): ReactNode {
  const { model, search } = experiment;
  const { strategy, space, folds } = search;
  const models = modelsOf(experiment);
  const axes = SWEPT_PARAMS.filter((name) => models.some((each) => paramsOf({ ...model, model: each }).includes(name)));
  const change = (part: Partial<SearchSpec>): void => changeExperiment('tune', { search: { ...search, ...part } });
  const freshSpace = (settings: ModelSettings, kind = strategy): Space =>
    kind === 'auto' ? {} : starterSpace(settings, summary.scale);

  const chooseStrategy = (chosen: SearchSpec['strategy']): void => {
    const keepsLists = chosen !== 'auto' && axes.some((name) => space[name]);
    const lists = keepsLists ? space : { ...freshSpace(model, chosen), model: space.model };
    change({ strategy: chosen, space: lists, trials: undefined });
  };
  const chooseSettings = (settings: ModelSettings): void => {
    const lists = settings.model === model.model ? fitted(space, [settings]) : freshSpace(settings);
    // A lambda means something else under the other scaling.
    if (resolveSettings(settings).lambdaScaling !== resolveSettings(model).lambdaScaling)
      lists.lambda = freshSpace(settings).lambda;
    changeExperiment('tune', { model: settings, search: { ...search, space: lists } });
  };
  const chooseModels = (chosen: ModelName[]): void => {
    const lists = fitted(
      space,
      chosen.map((name) => ({ model: name })),
    );
    changeExperiment('tune', {
      model: { model: chosen[0] },
      search: { ...search, space: { ...lists, model: chosen.length > 1 ? chosen : undefined } },
    });
  };
  const placeholderOf = (name: (typeof axes)[number]): string => {
    if (strategy === 'auto') return 'any';
    return String(
      model[name] ??
        (models.length > 1 ? 'each model’s default' : resolveSettings({ ...model, model: models[0] })[name]),
    );
  };

  const lists = (
    <>
      {axes.map((name) => (
        <ListField
          key={name}
          name={name}
          values={space[name]}
          placeholder={placeholderOf(name)}
          onChange={(values) => change({ space: { ...space, [name]: values } })}
        />
      ))}
      <p className="field-help">
        {axes.length > 0
          ? 'Lists like 4, 8, 12, or ranges: 3..25:2 steps by 2, and 0.01..10:x10 multiplies by 10.'
          : 'This model has nothing to sweep. Add others to compare it with.'}
      </p>
    </>
  );
  return (
    <Card title="Settings">
      <Segmented
        label="Search"
        help={STRATEGIES[strategy].help}
        value={strategy}
        options={(['grid', 'random', 'auto'] as const).map((value) => ({ value, label: STRATEGIES[value].label }))}
        onChange={chooseStrategy}
      />
      {strategy === 'random' && (
        <NumberField
          label="Number of trials"
          value={search.trials ?? DEFAULT_RANDOM_TRIALS}
          check={wholeFrom(1, 10_000)}
          onChange={(trials) => change({ trials })}
        />
      )}
      {!space.model && <ModelChoice settings={model} feedback={summary.feedback} onChange={chooseSettings} />}
      {strategy === 'auto' ? (
        <Disclosure summary="Limits" open={axes.some((name) => space[name])}>
          {lists}
        </Disclosure>
      ) : (
        lists
      )}
      <Segmented
        label="Validate on"
        help={
          folds
            ? 'Slower and steadier: every row that is not test validates once.'
            : 'One validation part, the same for every trial.'
        }
        value={folds ? 'folds' : 'holdout'}
        options={[
          { value: 'holdout', label: 'Holdout' },
          { value: 'folds', label: 'Folds' },
        ]}
        onChange={(kind) => change({ folds: kind === 'folds' ? USUAL_FOLDS : undefined })}
      />
      {folds && (
        <NumberField
          label="Number of folds"
          value={folds}
          check={wholeFrom(2, 100)}
          onChange={(typed) => change({ folds: typed })}
        />
      )}
      <MeasureField
        evaluation={experiment.evaluation}
        onChange={(evaluation) => changeExperiment('tune', { evaluation })}
      />
      {!space.model && <ParameterControls settings={model} hide={SWEPT_PARAMS} onChange={chooseSettings} />}
      <Disclosure summary="Try several models" open={space.model !== undefined}>
        <div className="stack tight">
          {MODEL_NAMES.map((name) => (
            <Checkbox
              key={name}
              label={MODELS[name].label}
              checked={models.includes(name)}
              disabled={models.length === 1 && models[0] === name}
              onChange={(checked) => chooseModels(checked ? [...models, name] : models.filter((each) => each !== name))}
            />
          ))}
        </div>
      </Disclosure>
      <Disclosure summary="Split and scoring">
        <ProtocolControls
          experiment={experiment}
          hasTimes={summary.hasTimes}
          onChange={(part) => changeExperiment('tune', part)}
        />
      </Disclosure>
    </Card>
  );
}

/** The space without the lists that none of the models uses. */
function fitted(space: Space, models: ModelSettings[]): Space {
  const used = SWEPT_PARAMS.filter(
    (name) => space[name] && models.some((settings) => paramsOf(settings).includes(name)),
  );
  return Object.fromEntries(used.map((name) => [name, space[name]]));
}
