import { lazy } from '../../lazy.ts';
import { explicitObjective, foldInExplicit } from '../als/fit.ts';
import { fitBiases, foldInBias, residualSpread, residualsOf } from '../biases.ts';
import { denseOf, rowOf, withColumns } from '../dense.ts';
import { alternate, rowLambda, solverOf } from '../factors/alternate.ts';
import { createBiasedSide, solveBiasedSide } from '../factors/bias-column.ts';
import {
  type Factorisation,
  type FoldIn,
  factorisationOf,
  factorModel,
  factorState,
  otherSide,
  readFactorisation,
  type SideName,
} from '../factors/factor-model.ts';
import { iterate } from '../factors/iterate.ts';
import { plusDiagonal, solveRow } from '../factors/least-squares.ts';
import { sumSquares } from '../factors/objective.ts';
import { sparkStart } from '../factors/spark-start.ts';
import type { Dense, Model, ModelFamily, ModelState, Training } from '../model.ts';
import type { ModelSettings } from '../settings.ts';
import { paramsIn } from '../spec.ts';
import { createTrainingSet, type TrainingSet, withValues } from '../training-set.ts';

/** Each side's factors with a column of ones, against which the other side's bias is solved. */
export function designsOf(parts: Factorisation): Record<SideName, () => Dense> {
  const design = (side: SideName): Dense => withColumns(parts[side].factors, parts[side].known.length, [1]);
  return { users: lazy(() => design('users')), items: lazy(() => design('items')) };
}

function foldInFirst(settings: ModelSettings, parts: Factorisation): FoldIn {
  return (profile, side) => {
    const { factors, biases } = parts[otherSide(side)];
    // As in training, a user's bias is taken before the items' and an item's after the users'.
    const bias = foldInBias(profile, parts.mean, paramsIn(settings).damping, side === 'items' ? biases : undefined);
    const values = profile.values.map((value, at) => value - parts.mean - bias - (biases?.[profile.indices[at]] ?? 0));
    return { ...foldInExplicit(settings, factors, { indices: profile.indices, values }), bias };
  };
}

function foldInJoint(settings: ModelSettings, parts: Factorisation, unit: number): FoldIn {
  const { rank, damping } = paramsIn(settings);
  const designs = designsOf(parts);
  return ({ indices, values }, side) => {
    const design = designs[otherSide(side)]();
    const { biases } = parts[otherSide(side)];
    const targets = Array.from(values, (value, at) => value - parts.mean - (biases?.[indices[at]] ?? 0));
    const penalty = plusDiagonal(rank + 1, (k) => (k < rank ? unit * rowLambda(settings, indices.length) : damping));
    const { x, shares } = solveRow({ design, indices, targets, penalty });
    return {
      vector: Float32Array.from(x.subarray(0, rank)),
      bias: x[rank],
      unshared: () => 0,
      shares: (row) => shares(rowOf(design, row)),
    };
  };
}

function restore(settings: ModelSettings, state: ModelState, set: TrainingSet): Model {
  const parts = readFactorisation(state);
  const foldIn =
    settings.biases === 'first'
      ? foldInFirst(settings, parts)
      : foldInJoint(settings, parts, (state.meta as { unit: number }).unit);
  return factorModel(settings, state, set, foldIn);
}

/** The textbook's way: remove the biases, then run Spark's ALS on what is left. */
function startFirst(set: TrainingSet, settings: ModelSettings, seed: number): Training {
  const biases = fitBiases(set.data.ratings, paramsIn(settings).damping);
  const residuals = createTrainingSet(withValues(set.data, residualsOf(set.data.ratings, biases)));
  const alternation = alternate(residuals, settings, seed);
  const parts = (): Factorisation => factorisationOf(set, ...alternation.read(), biases);
  return iterate(settings, {
    step: alternation.step,
    model: (reached) => restore(reached, factorState(parts()), set),
    objective: () => explicitObjective(parts(), set, settings, alternation.squaredError()),
    destroy() {
      alternation.destroy();
      residuals.destroy();
    },
  });
}

/**
 * What lambda is multiplied by, so that one value suits any scale and density; about 1 on MovieLens 100k. Unscaled
 * lambda is a threshold on singular values, and those of pure noise grow with √(ratings per user) + √(per item).
 */
function lambdaUnit(set: TrainingSet, settings: ModelSettings, spread: number): number {
  if (settings.lambdaScaling === 'count') return spread;
  const rootMean = (counts: Int32Array): number =>
    Math.sqrt(set.data.ratings.values.length / counts.filter((count) => count > 0).length);
  return (spread * Math.sqrt(rootMean(set.userCounts) + rootMean(set.itemCounts))) / 4;
}

function startJoint(set: TrainingSet, settings: ModelSettings, seed: number): Training {
  const { rank, lambda, damping } = paramsIn(settings);
  const { mean } = set;
  const spread = residualSpread(set.data.ratings, set.biases);
  const unit = lambdaUnit(set, settings, spread);
  const start = sparkStart(set, rank, seed);
  start.values = start.values.map((value) => value * Math.sqrt(spread));
  const users = createBiasedSide(set.byUser, rank, set.biases.users, start);
  const items = createBiasedSide(set.byItem, rank, set.biases.items);
  const penalty = new Float32Array(rank + 1).fill(lambda * unit).fill(damping, rank);
  const options = { penalty, unscaledLast: true };
  const solve = solverOf(settings);
  const parts = (): Factorisation =>
    factorisationOf(set, denseOf(users.matrix, rank), denseOf(items.matrix, rank), {
      mean,
      users: users.biases.slice(),
      items: items.biases.slice(),
    });
  return iterate(settings, {
    step() {
      solveBiasedSide(items, users, mean, options, solve);
      solveBiasedSide(users, items, mean, options, solve);
    },
    model: (reached) => restore(reached, factorState(parts(), { meta: { unit } }), set),
    objective() {
      const { fit, penalty } = explicitObjective(parts(), set, settings);
      const squares = sumSquares({ values: users.biases, rank: 1 }) + sumSquares({ values: items.biases, rank: 1 });
      return { fit, penalty: unit * penalty + damping * squares };
    },
    destroy() {
      users.matrix.destroy();
      items.matrix.destroy();
    },
  });
}

const start = (set: TrainingSet, settings: ModelSettings, seed: number): Training =>
  (settings.biases === 'first' ? startFirst : startJoint)(set, settings, seed);

/** r ≈ mean + b_u + b_i + x_u · y_i */
export const biased = { start, restore } satisfies ModelFamily;
