import { InputError } from '../core/errors.ts';
import type { Experiment, SearchSpec } from '../core/experiment/experiment.ts';
import { listOf } from '../core/format.ts';
import { type MeasureName, needsLists } from '../core/metrics/registry.ts';
import { optionName } from '../core/models/parameters.ts';
import type { ModelName } from '../core/models/registry.ts';
import { type ModelSettings, PARAM_NAMES, type ParamName, resolveSettings } from '../core/models/settings.ts';
import { formatSplit, type SplitKind, type SplitSpec } from '../core/splits/registry.ts';

/** What Spark cannot do in an experiment, and the nearest experiment that it can run. */
export interface Refusal {
  /** Each names a setting and what to use in its place. */
  reasons: string[];
  nearest: Experiment;
}

/** Each model is Spark's own, or names the nearest that is. */
const NEAREST_MODEL: Record<ModelName, ModelName> = {
  als: 'als',
  implicit: 'implicit',
  biased: 'biased',
  bayesian: 'biased',
  blend: 'implicit',
  'user-knn': 'biased',
  'item-knn': 'biased',
  ease: 'implicit',
  rp3beta: 'implicit',
  content: 'biased',
  hybrid: 'implicit',
  mix: 'implicit',
  svd: 'implicit',
  mean: 'biased',
  'item-mean': 'biased',
  bias: 'biased',
  popular: 'implicit',
  trending: 'implicit',
  'buy-again': 'implicit',
};
const hasModel = (model: ModelName): boolean => NEAREST_MODEL[model] === model;

/** Whether a job can pick its winner by that measure. */
const HAS_MEASURE: Record<MeasureName, boolean> = {
  rmse: true,
  mae: true,
  precision: true,
  recall: true,
  map: true,
  ndcg: true,
  hit: false,
  mrr: false,
  coverage: false,
  novelty: false,
  gini: false,
};

/** Each kind of split is Spark's own, or names the nearest that is. */
const NEAREST_SPLIT: Record<SplitKind, SplitKind> = {
  random: 'random',
  date: 'date',
  'leave-last': 'leave-last',
  time: 'time',
  'user-time': 'user-time',
  digit: 'digit',
  users: 'random',
  items: 'random',
  file: 'file',
  none: 'none',
};

/** What a job can vary from trial to trial. */
export const SPARK_SWEEPS = ['rank', 'lambda', 'iterations', 'alpha'] as const satisfies ParamName[];

const NEAREST_GRID = { rank: [8, 16, 32], lambda: [0.03, 0.1, 0.3] };

export function refusalOf(experiment: Experiment): Refusal | null {
  const reasons: string[] = [];
  const asked = askedModel(experiment, reasons);
  const model = nearestSettings(asked, reasons);
  const search = experiment.search && nearestSearch(experiment.search, asked, model, reasons);
  let { measure } = experiment.evaluation;
  if (measure && !HAS_MEASURE[measure]) {
    reasons.push(`A Spark job cannot pick its winner by ${measure}. The nearest is --measure ndcg.`);
    measure = 'ndcg';
  }
  const { k, otherK, listUsers, skipLists, ...evaluation } = experiment.evaluation;
  if (listUsers || skipLists)
    reasons.push(`A Spark job scores every user's list. Leave out ${skipLists ? '--skip-lists' : '--list-users'}.`);
  if (otherK)
    reasons.push(`A Spark job scores lists of one length, not --k ${[k, ...otherK]}. The nearest is --k ${k}.`);
  const split = { ...experiment.split, kind: NEAREST_SPLIT[experiment.split.kind] } as SplitSpec;
  if (split.kind !== experiment.split.kind) {
    reasons.push(
      `Spark's ALS knows only the users and items that it trained on, so it cannot run --split ${formatSplit(experiment.split)}. The nearest is --split ${formatSplit(split)}.`,
    );
  }
  if (reasons.length === 0) return null;
  if (model.model === 'implicit' && measure && !needsLists(measure)) measure = undefined;
  return { reasons, nearest: { ...experiment, model, search, split, evaluation: { ...evaluation, k, measure } } };
}

export function checkSupported(experiment: Experiment): void {
  const refusal = refusalOf(experiment);
  if (refusal) throw new InputError(refusal.reasons.join(' '));
}

/** A sweep's list of models takes the place of the experiment's own. */
function askedModel({ model, search }: Experiment, reasons: string[]): ModelSettings {
  const names = [...new Set(search?.space.model ?? [model.model])];
  const name = names.find((listed) => hasModel(listed)) ?? names[0];
  if (names.length > 1) {
    reasons.push(`A Spark job sweeps one model, not ${names.join(', ')}. Run one sweep for each that Spark has.`);
  }
  return resolveSettings(name === model.model ? model : { model: name });
}

function nearestSettings(asked: ModelSettings, reasons: string[]): ModelSettings {
  if (!hasModel(asked.model)) {
    const ranks = NEAREST_MODEL[asked.model] === 'implicit';
    reasons.push(
      `Spark has no ${asked.model} model. The nearest is ${ranks ? '--model implicit' : '--model biased --biases first'}.`,
    );
    return resolveSettings(ranks ? { model: 'implicit' } : { model: 'biased', biases: 'first' });
  }
  const nearest = { ...asked };
  if (asked.biases === 'joint') {
    nearest.biases = 'first';
    reasons.push('Spark cannot solve biases with the factors (--biases joint). The nearest is --biases first.');
  }
  if (asked.lambdaScaling === 'none') {
    Object.assign(nearest, { lambdaScaling: 'count', lambda: undefined });
    reasons.push(
      'Spark always multiplies lambda by the number of ratings, so it cannot run --lambda-scaling none. ' +
        `The nearest is --lambda-scaling count, with a lambda near ${resolveSettings(nearest).lambda}.`,
    );
  }
  if (asked.solver === 'cg') {
    nearest.solver = 'exact';
    reasons.push('Spark has no conjugate gradient solver (--solver cg). The nearest is --solver exact.');
  }
  if (asked.reduce !== undefined) {
    nearest.reduce = undefined;
    reasons.push('Spark does not reduce the matrix before training (--reduce). The nearest is to train on all of it.');
  }
  return resolveSettings(nearest);
}

function nearestSearch(search: SearchSpec, asked: ModelSettings, model: ModelSettings, reasons: string[]): SearchSpec {
  if (search.strategy === 'auto') {
    reasons.push('A Spark job cannot run the automatic search. The nearest is a grid over rank and lambda.');
    return { strategy: 'grid', space: NEAREST_GRID, folds: search.folds };
  }
  const others = PARAM_NAMES.filter((name) => search.space[name] && !SPARK_SWEEPS.some((swept) => swept === name));
  if (others.length > 0 && asked.model === model.model) {
    reasons.push(
      `A Spark job sweeps ${listOf(SPARK_SWEEPS)}, not ${listOf(others.map(optionName))}. Run one sweep for each value.`,
    );
  }
  const { rank, lambda, iterations, alpha } = search.space;
  // Lambdas that suit another model or scaling would be far too large or small.
  const comparable = asked.model === model.model && asked.lambdaScaling === model.lambdaScaling;
  const space = comparable
    ? { rank, lambda, iterations, alpha }
    : { rank, lambda: lambda && NEAREST_GRID.lambda, iterations: asked.model === model.model ? iterations : undefined };
  return { ...search, space };
}
