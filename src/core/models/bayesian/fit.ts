import { inverse, Matrix } from 'ml-matrix';
import { designsOf } from '../biased/fit.ts';
import { dotRow, rowOf, sumRows } from '../dense.ts';
import {
  factorisationOf,
  factorModel,
  factorState,
  otherSide,
  readFactorisation,
  type SideName,
} from '../factors/factor-model.ts';
import { iterate } from '../factors/iterate.ts';
import { plusDiagonal, solveRow } from '../factors/least-squares.ts';
import type { Dense, Model, ModelFamily, ModelState } from '../model.ts';
import type { ModelSettings } from '../settings.ts';
import { paramsIn } from '../spec.ts';
import type { TrainingSet } from '../training-set.ts';
import { featuresOf } from './evidence.ts';
import { type Chain, startChain } from './gibbs.ts';

function restore(settings: ModelSettings, state: ModelState, set: TrainingSet): Model {
  const parts = readFactorisation(state);
  const designs = designsOf(parts);
  const { noise } = state.meta as { noise: number };
  const { rank } = parts.items.factors;
  const size = rank + 1;
  const stored = (side: SideName, name: string, width = size): Dense => ({
    values: state.arrays[`${side}.${name}`] as Float32Array,
    rank: width,
  });

  // The posterior of one new row under the learnt prior N(m, Λ⁻¹), with the other side's own variances V:
  // (σ² Λ + Σ (y yᵀ + V)) x = σ² Λ m + Σ t y.
  return factorModel(settings, state, set, ({ indices, values }, side) => {
    const other = otherSide(side);
    const design = designs[other]();
    const [weights, precision, variances] = [
      stored(side, 'weights'),
      stored(side, 'precision'),
      stored(other, 'variances'),
    ];
    const basis = stored(side, 'basis', state.arrays[`${side}.basis`].length / parts[other].known.length);
    const features = featuresOf(basis, indices);
    const priorMean = sumRows(weights, Int32Array.from(features.keys()), (at) => features[at]);
    const unsure = sumRows(variances, indices, () => 1);
    const { x, shares, pulled, variance } = solveRow({
      design,
      indices,
      targets: values.map((value, at) => value - parts.mean - (parts[other].biases?.[indices[at]] ?? 0)),
      penalty: plusDiagonal(
        size,
        (k) => (k < rank ? unsure[k] : 0),
        Float64Array.from(precision.values, (value) => noise * value),
      ),
      pull: Float64Array.from(priorMean, (_, k) => noise * dotRow(precision, k, priorMean)),
    });
    const squares = x.map((value, k) => (k < rank ? value * value : 1));
    return {
      vector: Float32Array.from(x.subarray(0, rank)),
      bias: x[rank],
      unshared: (row) => pulled(rowOf(design, row)),
      shares: (row) => shares(rowOf(design, row)),
      uncertainty: (row) => Math.sqrt(noise * (1 + variance(rowOf(design, row))) + dotRow(variances, row, squares)),
    };
  });
}

const inverseOf = (values: Float32Array, size: number): Float32Array =>
  Float32Array.from(inverse(Matrix.from1DArray(size, size, values)).to1DArray());

function stateOf(chain: Chain, set: TrainingSet, rank: number): ModelState {
  const arrays: ModelState['arrays'] = {};
  const [users, items] = (['users', 'items'] as const).map((side) => {
    const { means, variances, covariance, weights, basis } = chain[side];
    const precision = inverseOf(covariance, rank + 1);
    for (const [name, array] of Object.entries({ variances, precision, weights }))
      arrays[`${side}.${name}`] = array.slice();
    arrays[`${side}.basis`] = basis.values;
    const biases = new Float32Array(means.length / (rank + 1)).map((_, row) => means[row * (rank + 1) + rank]);
    const values = new Float32Array(biases.length * rank).map((_, at) => means[at + Math.floor(at / rank)]);
    return { factors: { values, rank }, biases };
  });
  const biases = { mean: set.mean, users: users.biases, items: items.biases };
  return factorState(factorisationOf(set, users.factors, items.factors, biases), {
    meta: { noise: chain.noise },
    arrays,
  });
}

/** Bayesian factorisation (Salakhutdinov and Mnih) with biases. It keeps running averages, never the samples. */
export const bayesian: ModelFamily = {
  restore,
  async start(set, settings, seed, job) {
    const { rank } = paramsIn(settings);
    const chain = await startChain(set, rank, seed, job);
    return iterate(settings, {
      step: chain.step,
      destroy: chain.destroy,
      model: (reached) => restore(reached, stateOf(chain, set, rank), set),
    });
  },
};
