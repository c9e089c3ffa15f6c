import type { Job } from '../../job.ts';
import { dotRow, scaleColumns, sumRows } from '../dense.ts';
import {
  type Factorisation,
  factorisationOf,
  factorModel,
  factorState,
  otherSide,
  readFactorisation,
} from '../factors/factor-model.ts';
import { truncatedSvd } from '../factors/truncated-svd.ts';
import type { Model, ModelFamily, ModelState } from '../model.ts';
import { finished } from '../one-step.ts';
import type { ModelSettings } from '../settings.ts';
import { foldInSignal, signalBiases, signalOf } from '../signal.ts';
import { paramsIn } from '../spec.ts';
import { type TrainingSet, usingValues } from '../training-set.ts';

/** The signal's best approximation of that rank, blanks counting as 0. Each side gets the root of the singular values. */
export async function factoriseBySvd(
  set: TrainingSet,
  rank: number,
  seed: number,
  job: Job,
): Promise<{ parts: Factorisation; singular: number[] }> {
  const biases = signalBiases(set);
  const { left, singular, right } = await usingValues(set, signalOf(set, biases), (signal) =>
    truncatedSvd(signal, { rank, seed }, job),
  );
  const roots = singular.map(Math.sqrt);
  return { parts: factorisationOf(set, scaleColumns(left, roots), scaleColumns(right, roots), biases), singular };
}

function restore(settings: ModelSettings, state: ModelState, set: TrainingSet): Model {
  const parts = readFactorisation(state);
  const inverses = (state.meta as { singular: number[] }).singular.map((value) => (value > 0 ? 1 / value : 0));
  // A new row a is projected: x = a Y S⁻¹.
  return factorModel(settings, state, set, (profile, side) => {
    const { factors, biases } = parts[otherSide(side)];
    const { bias, signal } = foldInSignal(profile, parts.mean, biases);
    return {
      bias,
      vector: sumRows(factors, profile.indices, (at) => signal[at]).map((sum, k) => sum * inverses[k]),
      shares(other) {
        const direction = Float64Array.from(
          inverses,
          (inverse, k) => inverse * factors.values[other * factors.rank + k],
        );
        return signal.map((value, at) => value * dotRow(factors, profile.indices[at], direction));
      },
    };
  });
}

export const svd: ModelFamily = {
  restore,
  async start(set, settings, seed, job) {
    const { parts, singular } = await factoriseBySvd(set, paramsIn(settings).rank, seed, job);
    return finished(restore(settings, factorState(parts, { meta: { singular } }), set));
  },
};
