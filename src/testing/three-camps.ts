import Papa from 'papaparse';

const upTo = (count: number): number[] => Array.from({ length: count }, (_, at) => at + 1);

interface Options {
  users?: number;
  title?(item: number): string;
  user?(row: number): string;
}

/** Invented files, by name: 60 people in three camps, each of whom rates 30 of 45 films, and a catalogue. */
export function threeCamps({
  users = 60,
  title = (item) => `Film ${item} (1999)`,
  user = String,
}: Options = {}): Record<'ratings.csv' | 'movies.csv', string> {
  const items = upTo(45);
  const ratings = upTo(users).flatMap((row) =>
    items
      .filter((item) => (row * 4 + item * 7) % 9 >= 3)
      .map((item) => [user(row), item, (row % 3 === item % 3 ? 4 : 1) + ((row * item) % 3) / 2]),
  );
  const films = items.map((item) => [item, title(item), ['Comedy', 'Horror', 'Drama'][item % 3]]);
  return {
    'ratings.csv': Papa.unparse({ fields: ['userId', 'movieId', 'rating'], data: ratings }),
    'movies.csv': Papa.unparse({ fields: ['movieId', 'title', 'genres'], data: films }),
  };
}
