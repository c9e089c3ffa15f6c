/** How many of the items have each genre, the commonest first. */
export function genreCounts(items: readonly { genres: readonly string[] }[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { genres } of items) for (const genre of genres) counts.set(genre, (counts.get(genre) ?? 0) + 1);
  return new Map([...counts].sort(([, a], [, b]) => b - a));
}
