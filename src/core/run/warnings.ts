import type { Feedback, Scale } from '../data/dataset.ts';
import type { Protocol } from '../experiment/experiment.ts';
import { countOf, formatCount, formatNumber } from '../format.ts';
import { hasRatingScale } from '../metrics/measure.ts';
import type { MeasureName } from '../metrics/registry.ts';
import { MEASURES, needsLists } from '../metrics/registry.ts';
import type { Dense, Model } from '../models/model.ts';
import type { ModelName } from '../models/registry.ts';
import { MODELS } from '../models/settings.ts';
import { isInteractions } from '../models/signal.ts';
import type { TrainingSet } from '../models/training-set.ts';
import { SPLITS, type SplitSpec } from '../splits/registry.ts';

/** Each gives a sentence or two for the user, or null where all is well. */
type Warning = string | null;

/** Factors that can move a prediction by less than this share of the scale do nothing. */
const COLLAPSED_SHARE = 0.003;
const FEW_ROWS = 30;

interface PartSize {
  rows: number;
  cold: number;
}

/** What a warning can be about. A fact that is not known yet is left out. */
export interface RunFacts extends Pick<Protocol, 'split' | 'filtered' | 'lostRepeats'> {
  hasTimes?: boolean;
  /** How many users there are, where lists were scored here. */
  users?: number;
  evaluation?: Pick<Protocol['evaluation'], 'listUsers'>;
  seed?: number;
  data: { feedback: Feedback; scale: Scale };
  /** What picks a winner; for one fit, an error if it shows any. */
  measure: MeasureName;
  models?: readonly ModelName[];
  validation: PartSize;
  /** `trained` counts the rows that the training part has too. */
  test?: PartSize & { trained?: number };
  collapsed?: boolean;
  /** Lists are drawn from new items, and the model can score none of them. */
  blindToNewItems?: boolean;
}

/** The one list of warnings, for a fit or a sweep, here or on Spark. */
export const warningsOf = ({
  split,
  data,
  measure,
  models = [],
  validation,
  test,
  collapsed,
  ...facts
}: RunFacts): string[] =>
  [
    measureWarning(measure, data) ?? rankerWarning(measure, models),
    ...timeWarnings(split, data.feedback, facts),
    facts.blindToNewItems ? BLIND_WARNING : null,
    test?.trained
      ? `${formatCount(test.trained)} of ${countOf(test.rows, 'test pair')} ${test.trained === 1 ? 'was' : 'were'} trained on, so the test scores do not show how the model does on pairs that it has not seen. Take them out of one of the two files.`
      : null,
    (test && coldWarning(split, 'test', test)) ?? coldWarning(split, 'validation', validation),
    fewRowsWarning(validation.rows),
    collapsed ? COLLAPSE_WARNING : null,
    sampleWarning(facts),
  ].filter((warning) => warning !== null);

export const BLIND_WARNING =
  'This model knows an item only by its ratings, so its lists of new items are drawn by chance. The hybrid and content models read the catalogue.';

export const FLATTERY_WARNING =
  'A random split of a log flatters: the model trains on what happened after the events that it is tested on. Split by date to see how it would do in use.';

export const OUTDATED_WARNING =
  'An earlier release scored these test lists. It counted each user’s validation items as misses, so the scores are too low, and cannot be compared with newer ones.';

export const LOST_REPEATS_WARNING =
  'This data was stored by an earlier release, which merged repeats under their latest time, so a split by time leaks the future and flatters. Drop the file again.';

function timeWarnings(
  { kind }: SplitSpec,
  feedback: Feedback,
  { hasTimes, filtered, lostRepeats }: Pick<RunFacts, 'hasTimes' | 'filtered' | 'lostRepeats'>,
): Warning[] {
  if (kind === 'random' && hasTimes && feedback === 'implicit') return [FLATTERY_WARNING];
  if (!SPLITS[kind].chronological) return [];
  return [
    lostRepeats ? LOST_REPEATS_WARNING : null,
    filtered
      ? 'The minimum of ratings for each user or item was counted over all the data, the held-out future too, so the scores may flatter a little.'
      : null,
  ];
}

function sampleWarning({ users = 0, evaluation, seed }: Pick<RunFacts, 'users' | 'evaluation' | 'seed'>): Warning {
  if (!evaluation?.listUsers || evaluation.listUsers >= users) return null;
  return `Lists are scored for a random sample of at most ${formatCount(evaluation.listUsers)} of the ${formatCount(users)} users, drawn with seed ${seed} and the same for every model. Coverage and Gini describe only their lists.`;
}

function rankerWarning(measure: MeasureName, models: readonly ModelName[]): Warning {
  const ranker = models.find((model) => !MODELS[model].predictsValues);
  if (!ranker || needsLists(measure)) return null;
  return `${MODELS[ranker].label} only ranks, so ${MEASURES[measure].label} compares its scores with ratings that it never tries to predict. Use a ranking measure such as nDCG.`;
}

export function measureWarning(
  measure: MeasureName,
  { feedback, scale }: { feedback: Feedback; scale: Scale },
): Warning {
  if (needsLists(measure) || hasRatingScale(feedback, scale)) return null;
  const { label } = MEASURES[measure];
  const trap =
    scale.min === scale.max
      ? `Every value is ${formatNumber(scale.min)}, so a constant prediction would win: it scores an ${label} of 0 and recommends nothing.`
      : `This data is implicit. ${label} looks only at the pairs that happened, so a constant prediction would win, or nearly, and recommend nothing.`;
  return `${trap} Use the implicit model and a ranking measure such as nDCG.`;
}

export const isMostlyCold = ({ rows, cold }: { rows: number; cold: number }): boolean => cold * 2 > rows;

function coldWarning(split: SplitSpec, part: string, { rows, cold }: { rows: number; cold: number }): Warning {
  if (!isMostlyCold({ rows, cold })) return null;
  const remedy =
    split.kind === 'time'
      ? 'Split by time within each user (user-time) to keep the users warm.'
      : split.kind === 'date'
        ? 'Move the dates later, or split within each user (leave-last).'
        : 'Give training a larger part, or leave out users and items with few ratings.';
  const warm = rows === cold ? 'None of the' : `Only ${formatCount(rows - cold)} of`;
  return `${warm} ${formatCount(rows)} ${part} rows are warm: ${rows === cold ? 'all' : 'the rest'} have a user or item that training never saw, so the scores say little about the model. ${remedy}`;
}

const fewRowsWarning = (rows: number): Warning =>
  rows > 0 && rows < FEW_ROWS
    ? `With only ${countOf(rows, 'validation row')}, these scores are mostly luck. Use more data before you trust a difference.`
    : null;

export function isCollapsed(set: TrainingSet, { factors, settings }: Model): boolean {
  if (!factors || settings.lambda === undefined) return false;
  const { min, max } = set.scale;
  const { predictsValues, suits } = MODELS[settings.model];
  // On interactions, a model that is meant for them learns scores near 1, however large the counts.
  const isInUnits = predictsValues && !(isInteractions(set) && suits.includes('implicit'));
  const unit = isInUnits ? max - min || Math.abs(max) : 1;
  // By Cauchy-Schwarz, no dot product exceeds this.
  return longestRow(factors.users) * longestRow(factors.items) < COLLAPSED_SHARE * unit;
}

export const COLLAPSE_WARNING =
  'The model has collapsed: its factors are all nearly zero, so it has learnt nothing of anyone’s taste. Lower lambda.';

function longestRow({ values, rank }: Dense): number {
  let longest = 0;
  for (let start = 0; start < values.length; start += rank) {
    let squares = 0;
    for (let at = start; at < start + rank; at++) squares += values[at] * values[at];
    if (squares > longest) longest = squares;
  }
  return Math.sqrt(longest);
}
