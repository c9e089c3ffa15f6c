/**
 * Sample t weighs in proportion to t. The early samples, drawn before the chain has settled, so fade away without a
 * burn-in, which would have to know the number of iterations in advance.
 */
export const shareOfSample = (done: number): number => 2 / (done + 2);

/** Moves a weighted mean, and the variance around it if one is kept, towards a new sample. */
export function absorb(sample: Float32Array, share: number, mean: Float32Array, variance?: Float32Array): void {
  for (let at = 0; at < sample.length; at++) {
    const gap = sample[at] - mean[at];
    mean[at] += share * gap;
    if (variance) variance[at] = (1 - share) * (variance[at] + share * gap * gap);
  }
}
