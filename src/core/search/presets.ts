import type { Experiment, SearchSpec } from '../experiment/experiment.ts';
import type { ModelSettings } from '../models/settings.ts';
import { PARAM_NAMES } from '../models/settings.ts';
import type { SplitSpec } from '../splits/registry.ts';
import { parseList } from './list.ts';

/** What a preset needs to know of the loaded data. */
export interface PresetFacts {
  hasTimes: boolean;
  /** Whether most held-out rows stay warm when all the ratings are split by time. */
  warmByTime: boolean;
}

type Settings = Pick<Experiment, 'split' | 'model' | 'evaluation' | 'seed' | 'search'>;

export interface Preset {
  title: string;
  summary: string;
  /** Sets every value to 1 first. */
  binary?: boolean;
  split: SplitSpec;
  model: ModelSettings;
  search: SearchSpec;
  seed?: number;
  /** The exercise's second sweep, from the first one's winner. */
  sequel?: { label: string; change(winner: ModelSettings, search: SearchSpec): Pick<Settings, 'model' | 'search'> };
  /** What the exercise does with its winner, on other pages. */
  afterwards: string;
}

const RANDOM: SplitSpec = { kind: 'random', parts: [60, 20, 20] };
const grid = (space: SearchSpec['space'], folds?: number): SearchSpec => ({
  strategy: 'grid',
  space,
  ...(folds && { folds }),
});

export const PRESETS: Preset[] = [
  {
    title: 'Pick a rank',
    summary: 'Three ranks on a random split. Do they really differ?',
    split: RANDOM,
    model: { model: 'als', lambda: 0.1, iterations: 10 },
    search: grid({ rank: [4, 8, 12] }),
    seed: 5,
    afterwards: 'Use the model, add your own ratings in For you, retrain with them and read your top 10.',
  },
  {
    title: 'Cross-validate',
    summary: 'Non-negative factors: 16 models, five folds each.',
    split: { kind: 'random', parts: [80, 0, 20] },
    model: { model: 'als', nonnegative: true, iterations: 10 },
    search: grid({ rank: [10, 50, 100, 150], lambda: [0.01, 0.05, 0.1, 0.15] }, 5),
    afterwards: 'Use the model. For you then gives everyone’s top 5, and any user’s list beside their favourites.',
  },
  {
    title: 'Beat the mean',
    summary: 'Lambda not scaled by count, split by the timestamp’s last digit.',
    split: { kind: 'digit' },
    model: { model: 'als', lambdaScaling: 'none' },
    search: grid({ rank: [8, 12], lambda: [0.1, 10], iterations: [10, 20] }),
    afterwards: 'Use the model, answer the classic questions in For you and read your top 50.',
  },
  {
    title: 'Purchases',
    summary: 'Sets the data’s values to 1, then scores 120 models by RMSE. There is a trap.',
    binary: true,
    split: { kind: 'random', parts: [80, 20, 0] },
    model: { model: 'als', iterations: 10 },
    search: grid({
      rank: parseList('rank', '3..25:2').map(Number),
      lambda: parseList('lambda', '0.01..0.19:0.02').map(Number),
    }),
    sequel: {
      label: 'Try 5, 10, 15 and 20 iterations',
      change: (winner) => ({ model: winner, search: grid({ iterations: [5, 10, 15, 20] }) }),
    },
    afterwards: 'Use the model and read anyone’s top 5 in For you.',
  },
  {
    title: 'By time, with biases',
    summary: 'Train on the past and predict the future, then remove the biases first.',
    split: { kind: 'time', parts: [60, 20, 20] },
    model: { model: 'als', iterations: 10 },
    search: grid({ rank: [10, 20, 30, 40, 50], lambda: [0.01, 0.1, 1, 10] }),
    sequel: {
      label: 'Again, with the biases removed first',
      change: (_, search) => ({ model: { model: 'biased', biases: 'first', damping: 0, iterations: 10 }, search }),
    },
    afterwards: 'Train offers the exercise’s SVD and k-means reductions, and implicit ALS for play counts.',
  },
];

/** A preset's settings, with Spark's conventions, and why its split had to change to suit the data, if it did. */
export function presetSettings(preset: Preset, facts: PresetFacts): { settings: Settings; note: string | null } {
  const { model, search, seed = 0 } = preset;
  const [split, note] = splitFor(preset.split, facts);
  return {
    settings: { split, model, search, seed, evaluation: { cold: 'drop', clip: false, k: 10, measure: 'rmse' } },
    note,
  };
}

function splitFor(split: SplitSpec, { hasTimes, warmByTime }: PresetFacts): [SplitSpec, string | null] {
  if (split.kind === 'random') return [split, null];
  if (!hasTimes) return [RANDOM, 'This data has no times, so the split is random.'];
  if (split.kind !== 'time' || warmByTime) return [split, null];
  return [
    { ...split, kind: 'user-time' },
    'Split by time over all ratings, too few rows would stay warm, so each user’s ratings are split by time.',
  ];
}

/** The preset whose sweep this is, whatever its split had to become. */
export const presetOf = ({ data, model, search }: Experiment): Preset | undefined =>
  PRESETS.find(
    (preset) =>
      (!preset.binary || data.prepare?.binary) &&
      preset.model.model === model.model &&
      preset.search.strategy === search?.strategy &&
      PARAM_NAMES.every((name) => `${preset.search.space[name]}` === `${search.space[name]}`),
  );
