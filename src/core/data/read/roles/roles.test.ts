import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadContents } from '../../../../testing/load.ts';
import { toCsv } from '../../../files/csv.ts';
import type { Loaded } from '../../load.ts';
import { candidatesOf, ratingsFiles } from '../report.ts';
import { hintOf } from './hints.ts';

interface Event {
  row: number;
  user: number;
  item: number;
  /** From 0 to 1, and another for each column. */
  chance: number;
}
type Cell = (event: Event) => string | number;

const pick = (count: number, chance: number): number => Math.floor(chance * count);
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const IDS = {
  user: [({ user }) => 1 + user, ({ user }) => 70_011 + user * 7, ({ user }) => `K${user}q`] as Cell[],
  item: [({ item }) => 1 + item, ({ item }) => 851_013_001 + item * 1003, ({ item }) => `Blue thing ${item}`] as Cell[],
};
const DECOYS: Record<string, Cell> = {
  month: ({ chance }) => 1 + pick(12, chance),
  period: ({ row }) => MONTHS[(row >> 4) % 12],
  price: ({ item }) => `${3 + (item % 17)}.99`,
  cost: ({ item }) => 10 * (2 + (item % 9)),
  store: ({ chance }) => `S${pick(3, chance)}`,
  branch: ({ user }) => 300 + (user % 3),
  maker: ({ item }) => 90 + (item % 4),
  source: () => 'web',
  line: ({ row }) => row + 1,
};
const PLAIN = { user: ['user_id', 'Customer', 'reviewerID'], item: ['item_id', 'Product', 'movieId'] };
const UNKNOWN = ['kto', 'col', 'Feld', 'zzz', 'thing1', 'x', 'ref_id'];
/** Headers that only look like a user's or an item's. */
const MISLEADING = [
  'client',
  'account',
  'profile',
  'user_group',
  'app',
  'place',
  'content',
  'product_line',
  'customer_tier',
];

const logs = fc.record({
  seed: fc.noBias(fc.integer({ min: 1, max: 2 ** 30 })),
  size: fc.constantFrom([8, 12, 60], [25, 30, 200], [60, 40, 400]),
  sortedBy: fc.constantFrom('user', 'item', null),
  forms: fc.tuple(fc.nat(2), fc.nat(2)),
  rated: fc.boolean(),
  decoys: fc.subarray(Object.keys(DECOYS)).map((names) => names.slice(0, 4)),
});
type Log = typeof logs extends fc.Arbitrary<infer T> ? T : never;

/** The log with its columns shuffled, and the places of its user and item. */
function write(log: Log, headerOf: (column: string, draw: (from: string[]) => string) => string) {
  let state = log.seed;
  const random = (): number => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  const shuffled = <T>(all: T[]): T[] =>
    all
      .map((one) => [random(), one] as const)
      .sort((a, b) => a[0] - b[0])
      .map(([, one]) => one);
  const [users, items, rows] = log.size;
  const pairs = shuffled(
    Array.from({ length: users * items }, (_, at) => ({ user: at % users, item: Math.floor(at / users) })),
  ).slice(0, rows);
  const { sortedBy } = log;
  if (sortedBy) pairs.sort((a, b) => a[sortedBy] - b[sortedBy]);
  const cells: Record<string, Cell> = {
    ...DECOYS,
    user: IDS.user[log.forms[0]],
    item: IDS.item[log.forms[1]],
    rating: ({ chance }) => 1 + pick(5, chance),
  };
  const columns = shuffled(['user', 'item', ...(log.rated ? ['rating'] : []), ...log.decoys]);
  const taken = new Set<string>();
  const draw = (from: string[]): string => shuffled(from).find((name) => !taken.has(name) && taken.add(name)) ?? '';
  const body = pairs.map((pair, row) => columns.map((column) => cells[column]({ ...pair, row, chance: random() })));
  return { text: toCsv([columns.map((column) => headerOf(column, draw)), ...body]), columns };
}

const warningsOf = ({ report }: Loaded): string[] =>
  report.notes.flatMap(({ level, text }) => (level === 'warning' ? text : []));
const rolesOf = ({ report }: Loaded, columns: string[]) => {
  const { user, item, value } = ratingsFiles(report)[0].plan.columns;
  return [user, item, value].map((at) => columns[at ?? -1]);
};
const truthOf = ({ rated }: Log) => ['user', 'item', rated ? 'rating' : undefined];
const RUNS = { seed: 1914, numRuns: 120 };

describe('a log with decoy columns', { timeout: 120_000 }, () => {
  it('is read rightly or warned of, whatever its headers', async () => {
    await fc.assert(
      fc.asyncProperty(logs, async (log) => {
        const { text, columns } = write(log, (column, draw) => {
          if (column === 'user' || column === 'item') return draw([...UNKNOWN.slice(0, 4), PLAIN[column][0]]);
          return draw(column === 'rating' ? ['rating', 'y'] : [column, column, ...UNKNOWN.slice(4), ...MISLEADING]);
        });
        // A refusal is not silent either.
        const loaded = await loadContents(text).catch((error) => void expect(error.name).toBe('InputError'));
        if (loaded && warningsOf(loaded).length === 0)
          expect(rolesOf(loaded, columns), text.slice(0, 200)).toEqual(truthOf(log));
      }),
      { ...RUNS, endOnFailure: true },
    );
  });

  it('is read rightly with no warning where its headers are plain', async () => {
    await fc.assert(
      fc.asyncProperty(logs, async (log) => {
        const { text, columns } = write(log, (column, draw) =>
          column === 'user' || column === 'item' ? draw(PLAIN[column]) : column,
        );
        const loaded = await loadContents(text);
        expect([rolesOf(loaded, columns), warningsOf(loaded)], text.slice(0, 200)).toEqual([truthOf(log), []]);
      }),
      { ...RUNS, endOnFailure: true },
    );
  });
});

describe('readings that come close', () => {
  const rows = Array.from({ length: 24 }, (_, at) => `g${at % 6},p${Math.floor(at / 3)},i${at % 5},${1 + (at % 4)}`);
  const text = `kto,wer,item,rating\n${rows.join('\n')}`;

  it('are each counted as they load, and choosing one ends the doubt', async () => {
    const candidates = candidatesOf((await loadContents(text)).report);
    expect(candidates.map(({ headers }) => headers[0]).sort()).toEqual(['kto', 'wer']);
    for (const { options, ratings, users, items } of candidates) {
      const loaded = await loadContents(text, options);
      const { values, userCount, itemCount } = loaded.dataset.ratings;
      expect([values.length, userCount, itemCount, warningsOf(loaded)]).toEqual([ratings, users, items, []]);
    }
  });

  it('do not stop any column from taking any role', async () => {
    for (const user of [1, 2, 3, 4, null]) {
      for (const item of [1, 2, 3, 4].filter((column) => column !== user)) {
        const { plan } = ratingsFiles((await loadContents(text, { columns: { user, item } })).report)[0];
        expect([plan.columns.user, plan.columns.item]).toEqual([user && user - 1, item - 1]);
      }
    }
  });
});

it.each([
  ['review_profilename', 'person', 'name'],
  ['customer_city', 'detail', 'bare'],
  ['Invoice No.', 'basket', 'id'],
  ['wine_wineid', 'thing', 'id'],
  ['n_plays', 'amount', 'bare'],
  ['avg_rating', 'detail', 'bare'],
  ['amount paid', null, 'bare'],
])('the header %s is about its last noun', (header, topic, form) => {
  expect(hintOf(header)).toMatchObject({ topic, form });
});
