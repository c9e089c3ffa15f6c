import { BIAS_PASSES, type Biases, COLD_DAMPING, fitBiases, foldInBias, residualsOf } from './biases.ts';
import type { SparseVector } from './model.ts';
import type { TrainingSet } from './training-set.ts';

// What the neighbour, SVD and content models learn from. On ratings it is what the biases leave. On counts or
// constant values the biases leave nothing of interest, and it is the strength of each interaction.

export const isInteractions = ({ data, scale }: TrainingSet): boolean =>
  data.feedback === 'implicit' || scale.min === scale.max;

/** ln(1 + value), so that one huge count does not drown the rest; negative for "not for me". */
export const strengthOf = (value: number): number => Math.sign(value) * Math.log1p(Math.abs(value));

/** The biases that the signal is measured from; none on interactions. */
export const signalBiases = (set: TrainingSet): Biases | undefined =>
  isInteractions(set) ? undefined : fitBiases(set.data.ratings, COLD_DAMPING, BIAS_PASSES);

export const signalOf = ({ data }: TrainingSet, biases: Biases | undefined): Float32Array =>
  biases ? residualsOf(data.ratings, biases) : data.ratings.values.map(strengthOf);

/** The bias and the signal of a new user or item. `others` are the other side's biases, if there are any. */
export function foldInSignal(
  profile: SparseVector,
  mean: number,
  others: Float32Array | undefined,
): { bias: number; signal: Float32Array } {
  if (!others) return { bias: 0, signal: profile.values.map(strengthOf) };
  const bias = foldInBias(profile, mean, COLD_DAMPING, others);
  return { bias, signal: profile.values.map((value, at) => value - mean - bias - others[profile.indices[at]]) };
}
