import { InputError } from '../../core/errors.ts';
import type { Experiment } from '../../core/experiment/experiment.ts';
import { CONTROL_NAMES, type ControlName, controlValue } from './controls.ts';
import type { RunSpec } from './lesson.ts';
import { LIMITS } from './limits.ts';
import type { ViewName } from './schema.ts';

/** One piece of work on a run, which yields a family of figures. */
export type Aspect =
  | 'data'
  | 'error'
  | 'ranking'
  | 'testRanking'
  | 'raw'
  | 'curve'
  | 'sweep'
  | 'peek'
  | 'list'
  | 'newcomer'
  | 'matrix'
  | 'loop'
  | 'abTest'
  | 'code';

const each = (groups: string, names: string): string[] =>
  groups.split(' ').flatMap((group) => names.split(' ').map((name) => `${group}.${name}`));

const RANKING = 'precision recall map ndcg hit mrr coverage novelty gini popularity';
const ranking = (part: string): string[] => [
  ...each(part, RANKING),
  ...each(`${part}.hits.repeat ${part}.hits.firstTime`, 'found relevant'),
];

/** Every figure that a formula can name after its run. N stands for a number, and USER and ITEM for ids. */
const FIGURES: Record<Exclude<Aspect, 'code'>, string[]> = {
  data: each('data', 'ratings users items sparsity mean min max medianPerUser medianPerItem singleItems topTenthShare'),
  error: [...each('counts', 'train validation test'), ...each('train validation test', 'rmse mae cold')],
  ranking: ranking('validation'),
  testRanking: ranking('test'),
  raw: each('raw', 'lowest highest outside rmse clippedRmse rescaledRmse warmRmse coldRmse'),
  curve: each('curve.N', 'train validation objective'),
  sweep: [...each('best', 'rank lambda iterations alpha validation test'), ...each('trial.N', 'train validation')],
  peek: each('peek.N', 'promised real'),
  list: each('lists', 'highest medianCount rareShare'),
  newcomer: each('newcomer', 'overlap difference'),
  matrix: ['predict.USER.ITEM', 'userFactor.USER.N', 'itemFactor.ITEM.N'],
  loop: each('loop round.N', 'coverage gini sales'),
  abTest: [...each('offline online', 'current challenger'), 'offline.fromLists', ...each('online', 'low high')],
};

const PATTERNS = Object.entries(FIGURES).map(([aspect, names]) => {
  const pattern = names
    .join('|')
    .replaceAll('.', '\\.')
    .replace(/\bN\b/g, '\\d+')
    .replace(/USER|ITEM/g, '\\w+');
  return { aspect: aspect as Aspect, pattern: new RegExp(`^(?:${pattern})$`) };
});

/** The sizes of test set at which the cost of peeking is measured. */
export const PEEK_SIZES = [25, 50, 100, 200, 500, 1000];

/** "base.validation.rmse" -> ["base", "validation.rmse"] */
export function splitFigure(figure: string): [run: string, name: string] {
  const [run, ...rest] = figure.split('.');
  return [run, rest.join('.')];
}

export const aspectOf = (name: string): Aspect | undefined =>
  PATTERNS.find(({ pattern }) => pattern.test(name))?.aspect;

/** A figure that is one of the run's own settings, and so needs no work. */
export function settingFigure(experiment: Experiment, name: string): number | undefined {
  const { source } = experiment.data;
  if (source.kind === 'generated' && (name === 'trueRank' || name === 'noise')) {
    return name === 'noise' ? source.noise : source.rank;
  }
  if (name === 'folds') return experiment.search?.folds;
  const value = CONTROL_NAMES.includes(name as ControlName) ? controlValue(experiment, name as ControlName) : undefined;
  return typeof value === 'string' || value === undefined ? undefined : Number(value);
}

/** Refuses a view, or a family of figures, that a run cannot give. */
export function checkAspect(aspect: Aspect | ViewName, { experiment, ratings }: RunSpec): void {
  const { data, model, search, split, loop } = experiment;
  const need = (met: unknown, what: string): void => {
    if (!met) throw new InputError(`"${aspect}" needs ${what}.`);
  };
  if (aspect === 'sweep' || aspect === 'peek') need(search, 'a "search" in the experiment');
  if (aspect === 'peek') need(!search?.folds, 'a search without folds');
  if (aspect === 'newcomer')
    need(
      ratings.some(({ value }) => value !== null),
      'the newcomer’s "ratings" in the lab',
    );
  if (aspect === 'loop') need(loop, 'a "loop" in the experiment');
  if (aspect === 'abTest') need(loop?.challenger, 'a "loop" with a "challenger" in the experiment');
  if (aspect === 'curve') need(model.iterations, 'a model that has iterations');
  if (aspect === 'test' || aspect === 'peek') need(split.kind !== 'none', 'a split with a test part');
  if (aspect === 'matrix') {
    const plain =
      model.model === 'als' && !model.nonnegative && !model.reduce && (model.rank ?? 0) <= LIMITS.matrixRank;
    const whole = data.source.kind === 'tiny' && !data.prepare && split.kind === 'none';
    need(plain && whole, `the tiny data, the split none, and plain als of rank ${LIMITS.matrixRank} or less`);
  }
}

/** Refuses a figure that the run does not have, and says which ones it has. */
export function checkFigure(name: string, run: RunSpec): void {
  if (settingFigure(run.experiment, name) !== undefined) return;
  const aspect = aspectOf(name);
  if (!aspect) {
    const near = Object.values(FIGURES).flatMap((names) =>
      names.filter((known) => known.split('.')[0] === name.split('.')[0]),
    );
    const examples = near.length > 0 ? near : ['rank', 'data.ratings', 'validation.rmse', 'best.lambda'];
    throw new InputError(`This run has no figure "${name}". Try ${examples.join(', ')}.`);
  }
  checkAspect(aspect, run);
  const place = Number(name.split('.')[1]);
  const { iterations = 0 } = run.experiment.model;
  if (aspect === 'curve' && (place < 1 || place > iterations)) {
    throw new InputError(`"${name}" is outside the run, whose iterations go from 1 to ${iterations}.`);
  }
  const { rounds = 0 } = run.experiment.loop ?? {};
  if (name.startsWith('round.') && (place < 1 || place > rounds)) {
    throw new InputError(`"${name}" is outside the loop, whose rounds go from 1 to ${rounds}.`);
  }
  if (aspect === 'peek' && !PEEK_SIZES.includes(place)) {
    throw new InputError(`Peeking is measured on sets of ${PEEK_SIZES.join(', ')} ratings, not ${place}.`);
  }
}
