import { gram } from '../../../kernel/index.ts';
import { countEach } from '../../data/dataset.ts';
import { lazy } from '../../lazy.ts';
import { inKernel, rowOf } from '../dense.ts';
import { alternate, rowLambda } from '../factors/alternate.ts';
import {
  type Factorisation,
  type FactorModel,
  type FoldIn,
  factorisationOf,
  factorModel,
  factorState,
  otherSide,
  readFactorisation,
} from '../factors/factor-model.ts';
import { iterate } from '../factors/iterate.ts';
import { plusDiagonal, solveRow } from '../factors/least-squares.ts';
import { factorPenalty, sumLoss } from '../factors/objective.ts';
import type { ModelFamily, ModelState, Training } from '../model.ts';
import type { ModelSettings } from '../settings.ts';
import { paramsIn } from '../spec.ts';
import type { TrainingSet } from '../training-set.ts';

/** c − 1 */
function extraConfidence(settings: ModelSettings, value: number): number {
  const { alpha, confidence } = paramsIn(settings);
  return alpha * (confidence === 'log' ? Math.log1p(Math.abs(value)) : Math.abs(value));
}

function restore(settings: ModelSettings, state: ModelState, set: TrainingSet): FactorModel {
  const parts = readFactorisation(state);
  const grams = {
    users: lazy(() => inKernel(parts.users.factors, gram)),
    // A hybrid has factors for items that training never saw, and states the sum without them.
    items: lazy(() => (state.arrays['items.gram'] as Float64Array | undefined) ?? inKernel(parts.items.factors, gram)),
  };
  // (YᵀY + Σ (c − 1) y yᵀ + λ n⁺ I) x = Σ c p y
  const foldIn: FoldIn = ({ indices, values }, side) => {
    const design = parts[otherSide(side)].factors;
    const weights = Array.from(values, (value) => extraConfidence(settings, value));
    const targets = weights.map((weight, at) => (values[at] > 0 ? 1 + weight : 0));
    const lambda = rowLambda(settings, values.filter((value) => value > 0).length);
    const penalty = plusDiagonal(design.rank, () => lambda, grams[otherSide(side)]());
    const { x, shares } = solveRow({ design, indices, weights, targets, penalty, nonnegative: settings.nonnegative });
    return { vector: Float32Array.from(x), bias: 0, shares: (other) => shares(rowOf(design, other)) };
  };
  return factorModel(settings, state, set, foldIn, { predictsValues: false });
}

/** Over all pairs, Σ s² is ⟨XᵀX, YᵀY⟩; the observed pairs then swap their s² for c (p − s)². */
function fitOf(parts: Factorisation, set: TrainingSet, settings: ModelSettings): number {
  const itemGram = inKernel(parts.items.factors, gram);
  const blanks = inKernel(parts.users.factors, gram).reduce((sum, value, at) => sum + value * itemGram[at], 0);
  const correction = (value: number, score: number): number =>
    (1 + extraConfidence(settings, value)) * (Number(value > 0) - score) ** 2 - score ** 2;
  return blanks + sumLoss(parts, set.data.ratings, correction);
}

function start(set: TrainingSet, settings: ModelSettings, seed: number): Training {
  const { alpha, confidence, lambda, lambdaScaling } = paramsIn(settings);
  const { step, read, destroy } = alternate(set, settings, seed, { alpha, logarithmic: confidence === 'log' });
  const positives = lazy(() => {
    const { users, items, values, userCount, itemCount } = set.data.ratings;
    const isPositive = (_: number, row: number): boolean => values[row] > 0;
    return {
      userCounts: countEach(users.filter(isPositive), userCount),
      itemCounts: countEach(items.filter(isPositive), itemCount),
    };
  });
  return iterate(settings, {
    step,
    destroy,
    model: (reached) => restore(reached, factorState(factorisationOf(set, ...read())), set),
    objective() {
      const parts = factorisationOf(set, ...read());
      const counts = lambdaScaling === 'count' ? positives() : null;
      return { fit: fitOf(parts, set, settings), penalty: factorPenalty(parts, lambda, counts) };
    },
  });
}

/** Hu, Koren and Volinsky: minimises Σ c (p − x_u · y_i)² over all pairs, where p is 1 for a value above 0. */
export const implicit = { start, restore } satisfies ModelFamily;
