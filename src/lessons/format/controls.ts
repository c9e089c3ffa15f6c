import { InputError } from '../../core/errors.ts';
import type { ModelName } from '../../core/models/registry.ts';
import { type ModelSettings, PARAM_NAMES, type ParamName, parameterOf, paramsOf } from '../../core/models/settings.ts';
import type { Lab } from './lesson.ts';
import { LIMITS } from './limits.ts';
import type { LessonExperiment } from './loop.ts';
import { lessonExperiment } from './settings.ts';

export type ControlValue = number | string | boolean;

interface Setting {
  label: string;
  /** Undefined where the experiment has no such setting. */
  read(experiment: LessonExperiment): ControlValue | undefined;
  /** May leave the experiment invalid: it is parsed afterwards. */
  write(experiment: LessonExperiment, value: ControlValue): void;
}

const prepare = ({ data }: LessonExperiment, options: object): void =>
  void Object.assign(data, { prepare: { ...data.prepare, ...options } });

/** The settings that a lab can offer besides the model and its parameters. */
const SETTINGS = {
  split: {
    label: 'Split',
    read: ({ split }) => split.kind,
    write(experiment, kind) {
      if (kind === experiment.split.kind) return;
      const parts = 'parts' in experiment.split ? experiment.split.parts : [60, 20, 20];
      Object.assign(experiment, { split: kind === 'digit' || kind === 'none' ? { kind } : { kind, parts } });
    },
  },
  seed: { label: 'Seed', read: ({ seed }) => seed, write: (experiment, seed) => Object.assign(experiment, { seed }) },
  clip: {
    label: 'Clip to the scale',
    read: ({ evaluation }) => evaluation.clip,
    write: ({ evaluation }, clip) => Object.assign(evaluation, { clip }),
  },
  cold: {
    label: 'Cold rows',
    read: ({ evaluation }) => evaluation.cold,
    write: ({ evaluation }, cold) => Object.assign(evaluation, { cold }),
  },
  seen: {
    label: 'What a user has had',
    read: ({ evaluation }) => evaluation.seen ?? 'hide',
    write: ({ evaluation }, seen) => Object.assign(evaluation, { seen }),
  },
  rounds: {
    label: 'Weeks',
    read: ({ loop }) => loop?.rounds,
    write: ({ loop }, rounds) => Object.assign(loop ?? {}, { rounds }),
  },
  explore: {
    label: 'Exploration',
    read: ({ loop }) => loop?.explore,
    write: ({ loop }, explore) => Object.assign(loop ?? {}, { explore }),
  },
  share: {
    label: 'Share of the users',
    read: ({ data }) => data.prepare?.subsample?.share ?? 1,
    write: (experiment, share) =>
      prepare(experiment, { subsample: { seed: 0, ...experiment.data.prepare?.subsample, share } }),
  },
  minItemRatings: {
    label: 'Least ratings of an item',
    read: ({ data }) => data.prepare?.minItemRatings ?? 1,
    write: (experiment, minItemRatings) => prepare(experiment, { minItemRatings }),
  },
  minUserRatings: {
    label: 'Least ratings by a user',
    read: ({ data }) => data.prepare?.minUserRatings ?? 1,
    write: (experiment, minUserRatings) => prepare(experiment, { minUserRatings }),
  },
} satisfies Record<string, Setting>;

export type SettingName = keyof typeof SETTINGS;
export type ControlName = 'model' | ParamName | SettingName;
export const CONTROL_NAMES = ['model', ...PARAM_NAMES, ...Object.keys(SETTINGS)] as ControlName[];

/** What a student has changed in a lab. */
export type ControlValues = Partial<Record<ControlName, ControlValue>>;

export const isSetting = (name: string): name is SettingName => Object.hasOwn(SETTINGS, name);

export const controlLabel = (name: ControlName): string =>
  name === 'model' ? 'Model' : (isSetting(name) ? SETTINGS[name] : parameterOf(name)).label;

/** Undefined for a parameter that the experiment's model does not use, and for a loop's settings without a loop. */
export const controlValue = (experiment: LessonExperiment, name: ControlName): ControlValue | undefined =>
  isSetting(name) ? SETTINGS[name].read(experiment) : experiment.model[name];

/** A lab's experiment with a student's changes. A change to a locked or hidden control is refused. */
export function applyControls(lab: Lab, values: ControlValues): LessonExperiment {
  const experiment = structuredClone(lab.experiment);
  const changes = Object.entries(values) as [ControlName, ControlValue][];
  for (const [name, value] of changes) {
    if (!lab.controls.includes(name)) throw new InputError(`This lab does not let ${name} be changed.`);
    if (isSetting(name)) SETTINGS[name].write(experiment, value);
  }
  const model = (values.model ?? experiment.model.model) as ModelName;
  if (values.model !== undefined && !lab.models.includes(model)) {
    throw new InputError(`This lab does not offer the model ${model}.`);
  }
  // Another model starts from its own defaults, but for what the teacher locked.
  const kept = Object.entries(experiment.model).filter(
    ([name]) => model === experiment.model.model || lab.locked.includes(name as ControlName),
  );
  const wanted = { ...Object.fromEntries([...kept, ...changes]), model } as ModelSettings;
  if (lab.show.includes('matrix') && Number(wanted.rank) > LIMITS.matrixRank) {
    throw new InputError(`The matrix has room for a rank of ${LIMITS.matrixRank} at most.`);
  }
  const params = paramsOf(wanted).map((name) => [name, wanted[name]]);
  return lessonExperiment({ ...experiment, model: { model, ...Object.fromEntries(params) } });
}
