import { describePeriod, formatMoment, parseMoment } from '../../data/period.ts';
import type { DatasetSummary } from '../../data/summary.ts';
import { InputError } from '../../errors.ts';
import { type EvaluationSpec, type Protocol, parseExperiment } from '../../experiment/experiment.ts';
import { hasRatingScale, predictsValues } from '../../metrics/measure.ts';
import { MEASURES, type MeasureName, needsLists } from '../../metrics/registry.ts';
import type { ModelName } from '../../models/registry.ts';
import { MODEL_NAMES, MODELS } from '../../models/settings.ts';
import { suggestedDates } from '../../splits/date.ts';
import { heldOutBy, type SplitSpec } from '../../splits/registry.ts';

export const PURPOSES = {
  ratings: { label: 'Predict ratings', help: 'What rating would this person give?' },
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
    const { suits, appliesTo, baseline } = MODELS[name];
    if (appliesTo?.(data) === false) return false;
    if (!needsLists(measure)) return predictsValues(name, 'explicit');
    if (baseline) return !MODELS[name].predictsValues;
    return suits.includes('implicit') || hasRatingScale(data.feedback, data.scale);
  });

export function planComparison(data: DatasetSummary, choices: CompareChoices = {}): ComparePlan {
  checkChoices(data, choices);
  const purpose = choices.purpose ?? purposeOf(data, choices.evaluation);
  const measure = choices.evaluation?.measure ?? (purpose === 'ratings' ? 'rmse' : 'ndcg');
  const { split, seed, evaluation } = parseExperiment({
    split: choices.split ?? usualSplit(data, purpose),
    seed: choices.seed,
    evaluation: {
      ...choices.evaluation,
      measure,
      seen: choices.evaluation?.seen ?? (purpose === 'next-order' ? 'allow' : 'hide'),
    },
  });
  const suited = modelsFor(data, measure).filter((name) => {
    // Where lists may not repeat, all that is left of one baseline is the other.
    if (name === 'buy-again') return evaluation.seen === 'allow';
    return split.kind !== 'items' || MODELS[name].baseline || MODELS[name].scoresNewItems;
  });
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
    protocol: { split: withValidation(split, data, purpose), seed, evaluation, refit: true },
    baselines: MODEL_NAMES.filter((name) => MODELS[name].baseline && (suited.includes(name) || asked.includes(name))),
    models: asked.filter((name) => !MODELS[name].baseline),
  };
}

function checkChoices(data: DatasetSummary, { purpose, models = [] }: CompareChoices): void {
  const unknown = models.find((name) => !MODEL_NAMES.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`There is no model named "${unknown}". The models are ${MODEL_NAMES.join(', ')}.`);
  }
  const suited = purposesFor(data);
  if (purpose !== undefined && !suited.includes(purpose)) {
    throw new InputError(
      `The purpose "${purpose}" does not suit this data, which takes ${suited.join(' or ')}. Predicting ratings needs a rating scale, and the next order needs a log with times.`,
    );
  }
}

function purposeOf(data: DatasetSummary, { measure, seen }: Partial<EvaluationSpec> = {}): Purpose {
  if (measure && !needsLists(measure)) return 'ratings';
  if (seen === 'allow' && purposesFor(data).includes('next-order')) return 'next-order';
  return measure ? 'discovery' : purposesFor(data)[0];
}

/** A log is cut by date, as a shop's future is. Ratings are not: most of a later day's would be by new users. */
const isCutByTime = ({ feedback, scale, hasTimes }: DatasetSummary, purpose: Purpose): boolean =>
  hasTimes && (purpose === 'next-order' || !hasRatingScale(feedback, scale));

function usualSplit(data: DatasetSummary, purpose: Purpose): SplitSpec {
  if (!isCutByTime(data, purpose)) return { kind: 'random', parts: [60, 20, 20] };
  const dates = data.period && suggestedDates(data.period);
  // Within a day or two, nearly all who come later are new, and no model could be told from another.
  return dates ? { kind: 'date', dates } : { kind: 'user-time', parts: [60, 20, 20] };
}

/** The same test rows, and a validation part that is taken from the training rows as the test was from them all. */
function withValidation(split: SplitSpec, data: DatasetSummary, purpose: Purpose): SplitSpec {
  const { validation, test } = heldOutBy(split);
  if (!test) {
    throw new InputError(
      'A comparison needs rows to test on. Use a split such as random:60,20,20, or a separate test file.',
    );
  }
  if (validation) return split;
  if (split.kind === 'leave-last') return { ...split, last: [split.last[1], split.last[1]] };
  if (split.kind === 'date') return { ...split, dates: [validationStart(split.dates[0], data), split.dates[0]] };
  const whole: Extract<SplitSpec, { parts: unknown }> =
    'parts' in split ? split : { kind: isCutByTime(data, purpose) ? 'time' : 'random', parts: [100, 0, 0] };
  const [train, , tested] = whole.parts;
  const share = Math.min(train / 2, Math.ceil(VALIDATION_SHARE * train));
  return { ...whole, parts: [train - share, share, tested] };
}

/** It looks only at the time before the test. */
function validationStart(testStart: string, { period }: DatasetSummary): string {
  const end = parseMoment(testStart);
  if (!period || period.first >= end - 1) {
    const range = period ? `The data runs from ${describePeriod(period)}.` : 'The data has no dates.';
    throw new InputError(`There is nothing before ${testStart} to train and validate on. ${range}`);
  }
  const days = suggestedDates({ first: period.first, last: end - 1 });
  return days?.[1] ?? formatMoment(Math.floor(end - VALIDATION_SHARE * (end - period.first)));
}
