/** The indices of the n largest scores, best first; equal scores go to the lower index, and NaN is never chosen. */
export function bestIndices(scores: ArrayLike<number>, n: number, eligible?: Uint8Array): number[] {
  const size = Math.min(scores.length, eligible?.length ?? scores.length);
  const byScore = (a: number, b: number): number => scores[b] - scores[a] || a - b;
  let kept: number[] = [];
  let floor = Number.NEGATIVE_INFINITY;
  for (let index = 0; index < size; index++) {
    if (!(scores[index] > floor) || eligible?.[index] === 0) continue;
    kept.push(index);
    // Pruning now and then costs less than keeping the candidates in order.
    if (kept.length > 3 * n) {
      kept = kept.sort(byScore).slice(0, n);
      floor = scores[kept[n - 1]];
    }
  }
  return kept.sort(byScore).slice(0, n);
}
