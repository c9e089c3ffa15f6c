import { rowOf } from '../dense.ts';
import { alternate, rowLambda } from '../factors/alternate.ts';
import {
  type Factorisation,
  type FoldInResult,
  factorisationOf,
  factorModel,
  factorState,
  otherSide,
  readFactorisation,
} from '../factors/factor-model.ts';
import { iterate } from '../factors/iterate.ts';
import { plusDiagonal, solveRow } from '../factors/least-squares.ts';
import { factorPenalty, sumLoss } from '../factors/objective.ts';
import type { Dense, Model, ModelFamily, ModelState, SparseVector, Training } from '../model.ts';
import type { ModelSettings } from '../settings.ts';
import { paramsIn } from '../spec.ts';
import type { TrainingSet } from '../training-set.ts';

/** (Σ y yᵀ + λ n I) x = Σ r y */
export function foldInExplicit(
  settings: ModelSettings,
  design: Dense,
  { indices, values }: SparseVector,
): FoldInResult {
  const penalty = plusDiagonal(design.rank, () => rowLambda(settings, indices.length));
  const { x, shares } = solveRow({ design, indices, targets: values, penalty, nonnegative: settings.nonnegative });
  return { vector: Float32Array.from(x), bias: 0, shares: (other) => shares(rowOf(design, other)) };
}

export const explicitObjective = (
  parts: Factorisation,
  set: TrainingSet,
  settings: ModelSettings,
  fit = sumLoss(parts, set.data.ratings),
): { fit: number; penalty: number } => ({
  fit,
  penalty: factorPenalty(parts, paramsIn(settings).lambda, settings.lambdaScaling === 'count' ? set : null),
});

function restore(settings: ModelSettings, state: ModelState, set: TrainingSet): Model {
  const parts = readFactorisation(state);
  return factorModel(settings, state, set, (profile, side) =>
    foldInExplicit(settings, parts[otherSide(side)].factors, profile),
  );
}

function start(set: TrainingSet, settings: ModelSettings, seed: number): Training {
  const { step, read, squaredError, destroy } = alternate(set, settings, seed);
  const parts = (): Factorisation => factorisationOf(set, ...read());
  return iterate(settings, {
    step,
    destroy,
    model: (reached) => restore(reached, factorState(parts()), set),
    objective: () => explicitObjective(parts(), set, settings, squaredError()),
  });
}

/** Spark's explicit ALS: minimises Σ (r − x_u · y_i)² + λ (Σ n_u ‖x_u‖² + Σ n_i ‖y_i‖²). */
export const als = { start, restore } satisfies ModelFamily;
