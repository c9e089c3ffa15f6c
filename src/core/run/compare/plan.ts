import type { DatasetSummary } from '../../data/summary.ts';
import { InputError } from '../../errors.ts';
import { type EvaluationSpec, type Protocol, parseExperiment } from '../../experiment/experiment.ts';
import { hasRatingScale, predictsValues } from '../../metrics/measure.ts';
import { MEASURES, type MeasureName, needsLists } from '../../metrics/registry.ts';
import type { ModelName } from '../../models/registry.ts';
import { MODEL_NAMES, MODELS } from '../../models/settings.ts';
import { heldOutBy, type SplitSpec } from '../../splits/registry.ts';

export const PURPOSES = {
  ratings: { label: 'Predict ratings', help: 'How many stars would this person give?' },
  discovery: { label: 'Find new things', help: 'Which items that they do not have yet will they want?' },
  'next-order': { label: 'The next order', help: 'What will they take next, things that they have had included?' },
};

export type Purpose = keyof typeof PURPOSES;

/** What the user has settled. The rest follows from the purpose, and the purpose from the data. */
export interface CompareChoices {
  purpose?: Purpose;
  split?: SplitSpec;
  seed?: number;
  evaluation?: Partial<EvaluationSpec>;
  /** The baselines that apply join them in any case. */
  models?: readonly ModelName[];
}

/** All that decides a comparison, besides the data. It is plain JSON. */
export interface ComparePlan {
  purpose: Purpose;
  measure: MeasureName;
  /** As the user would state it. */
  split: SplitSpec;
  /** What an engine is opened with. Its split always has a validation part, and the same test rows as `split`. */
  protocol: Protocol;
  baselines: ModelName[];
  models: ModelName[];
}

/** Of the training rows, where a split has no validation part of its own. */
const VALIDATION_SHARE = 0.15;

/** Those that make sense for the data. The first is the default. */
export const purposesFor = ({ feedback, scale, hasTimes }: DatasetSummary): Purpose[] =>
  hasRatingScale(feedback, scale) ? ['ratings', 'discovery'] : hasTimes ? ['discovery', 'next-order'] : ['discovery'];

/** The models and baselines that a measure can judge on this data. */
export const modelsFor = (data: DatasetSummary, measure: MeasureName): ModelName[] =>
  MODEL_NAMES.filter((name) => {
    const { suits, appliesTo } = MODELS[name];
    if (appliesTo?.(data) === false) return false;
    if (!needsLists(measure)) return predictsValues(name, 'explicit');
    return suits.includes('implicit') || hasRatingScale(data.feedback, data.scale);
  });

export function planComparison(data: DatasetSummary, choices: CompareChoices = {}): ComparePlan {
  const purpose = choices.purpose ?? purposeOf(data, choices.evaluation);
  const measure = choices.evaluation?.measure ?? (purpose === 'ratings' ? 'rmse' : 'ndcg');
  const usual = usualSplit(data, purpose);
  const { split, seed, evaluation } = parseExperiment({
    split: choices.split ?? usual,
    seed: choices.seed,
    evaluation: { ...choices.evaluation, measure },
  });
  const suited = modelsFor(data, measure);
  const ranker = choices.models?.find((name) => !needsLists(measure) && !MODELS[name].predictsValues);
  if (ranker) {
    throw new InputError(
      `The model ${ranker} only ranks, so ${MEASURES[measure].label} cannot judge it. Leave it out, or use a ranking measure such as ndcg.`,
    );
  }
  const asked = [...new Set(choices.models ?? suited)];
  return {
    purpose,
    measure,
    split,
    protocol: { split: withValidation(split, usual), seed, evaluation, refit: true },
    baselines: MODEL_NAMES.filter((name) => MODELS[name].baseline && (suited.includes(name) || asked.includes(name))),
    models: asked.filter((name) => !MODELS[name].baseline),
  };
}

function purposeOf(data: DatasetSummary, { measure }: Partial<EvaluationSpec> = {}): Purpose {
  if (measure) return needsLists(measure) ? 'discovery' : 'ratings';
  return purposesFor(data)[0];
}

type PercentSplit = Extract<SplitSpec, { kind: 'random' | 'time' }>;

/** A log is cut by time, as a shop's future is. Ratings are not: most of a later day's would be by new users. */
const usualSplit = ({ feedback, scale, hasTimes }: DatasetSummary, purpose: Purpose): PercentSplit =>
  purpose === 'next-order' || (hasTimes && !hasRatingScale(feedback, scale))
    ? { kind: 'time', parts: [80, 10, 10] }
    : { kind: 'random', parts: [60, 20, 20] };

function withValidation(split: SplitSpec, usual: PercentSplit): SplitSpec {
  if (heldOutBy(split).validation) return split;
  if (split.kind === 'file') return withValidation({ ...usual, parts: [100, 0, 0] }, usual);
  if ('parts' in split) {
    const [train, , test] = split.parts;
    const validation = Math.ceil(VALIDATION_SHARE * train);
    return { ...split, parts: [train - validation, validation, test] };
  }
  throw new InputError(
    'A comparison needs rows to choose on and rows to test on. Use a split such as random:60,20,20.',
  );
}
