import type { ReactNode } from 'react';
import type { DatasetSummary } from '../../core/data/summary.ts';
import type { SearchSpec, Space } from '../../core/experiment/experiment.ts';
import { needsLists } from '../../core/metrics/registry.ts';
import type { ParamValue } from '../../core/models/parameters.ts';
import type { ModelName } from '../../core/models/registry.ts';
import {
  changeSettings,
  MODEL_NAMES,
  MODELS,
  type ModelSettings,
  PARAM_NAMES,
  type ParamName,
  parameterOf,
  paramsOf,
  resolveSettings,
} from '../../core/models/settings.ts';
import { DEFAULT_RANDOM_TRIALS, listIn, modelsOf, pointOf, starterSpace } from '../../core/search/space.ts';
import { changeExperiment } from '../../state/experiment/experiment.ts';
import type { Sweep } from '../../state/tune/sweep.ts';
import { Segmented } from '../../ui/Field.tsx';
import { Card, Disclosure } from '../../ui/Layout.tsx';
import { NumberField } from '../../ui/NumberField.tsx';
import { ModelChoice } from '../shared/ModelControls.tsx';
import { MeasureField, ProtocolControls } from '../shared/ProtocolControls.tsx';
import { ChoicesField } from './ChoicesField.tsx';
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
  const takerOf = (name: ParamName): ModelName | undefined =>
    models.find((each) => paramsOf({ ...model, model: each }).includes(name));
  const used = PARAM_NAMES.filter((name) => takerOf(name) || space[name]);
  const axes = used.filter((name) => parameterOf(name).kind === 'number');
  const usual = (name: ParamName): ParamValue | undefined =>
    pointOf({ ...model, model: takerOf(name) ?? models[0] })[name];
  const change = (part: Partial<SearchSpec>): void => changeExperiment('tune', { search: { ...search, ...part } });
  const freshSpace = (settings: ModelSettings, kind = strategy): Space =>
    kind === 'auto' ? {} : starterSpace(settings, summary.scale);

  const chooseStrategy = (chosen: SearchSpec['strategy']): void => {
    const keepsLists = chosen !== 'auto' && axes.some((name) => space[name]);
    const lists = keepsLists ? space : { ...freshSpace(model, chosen), model: space.model };
    change({ strategy: chosen, space: lists, trials: undefined });
  };
  const chooseSettings = (settings: ModelSettings, kept = space): void => {
    const lists = settings.model === model.model ? fitted(kept, [settings]) : freshSpace(settings);
    // A lambda means something else under the other scaling.
    if (resolveSettings(settings).lambdaScaling !== resolveSettings(model).lambdaScaling)
      lists.lambda = freshSpace(settings).lambda;
    // An error that was chosen for the model before means nothing for one that only ranks.
    const { measure } = experiment.evaluation;
    const keeps = !measure || needsLists(measure) || MODELS[settings.model].predictsValues;
    const evaluation = { ...experiment.evaluation, measure: keeps ? measure : undefined };
    changeExperiment('tune', { model: settings, evaluation, search: { ...search, space: lists } });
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
  const placeholderOf = (name: ParamName): string => {
    if (strategy === 'auto' && 'search' in parameterOf(name, takerOf(name))) return 'any';
    return String(model[name] ?? (models.length > 1 ? 'each model’s default' : (usual(name) ?? 'none')));
  };
  /** One value is a setting of the model, and several are a list to search. */
  const chooseValues = (name: ParamName, values: ParamValue[]): void => {
    if (values.length > 1 || space.model) change({ space: { ...space, [name]: values } });
    else chooseSettings(changeSettings(model, { [name]: values[0] }), { ...space, [name]: undefined });
  };
  const options = used.flatMap((name) => {
    const parameter = parameterOf(name, takerOf(name));
    if (parameter.kind === 'number') return [];
    if (parameter.kind === 'text') {
      return (
        <ListField
          key={name}
          name={name}
          model={takerOf(name) ?? models[0]}
          values={space[name]}
          placeholder={placeholderOf(name)}
          onChange={(values) => change({ space: { ...space, [name]: values } })}
        />
      );
    }
    return (
      <ChoicesField
        key={name}
        label={parameter.label}
        choices={parameter.kind === 'flag' ? [false, true] : parameter.choices}
        chosen={listIn(space, name) ?? [usual(name) ?? false]}
        onChange={(values) => chooseValues(name, values)}
      />
    );
  });

  const lists = (
    <>
      {axes.map((name) => (
        <ListField
          key={name}
          name={name}
          model={takerOf(name) ?? models[0]}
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
    <Card title="Settings" className="tune-settings">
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
            ? experiment.split.kind === 'date'
              ? 'Slower and steadier: rolling windows, each after training on all that came before.'
              : 'Slower and steadier: every row that is not test validates once.'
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
      {options.length > 0 && (
        <Disclosure summary="Model options" open={used.some((name) => !axes.includes(name) && space[name])}>
          {options}
        </Disclosure>
      )}
      <Disclosure summary="Try several models" open={space.model !== undefined}>
        <ChoicesField
          label="Models"
          choices={MODEL_NAMES}
          chosen={models}
          onChange={(chosen) => chooseModels(chosen as ModelName[])}
        />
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
  const used = PARAM_NAMES.filter(
    (name) => space[name] && models.some((settings) => paramsOf(settings).includes(name)),
  );
  return Object.fromEntries(used.map((name) => [name, space[name]]));
}
