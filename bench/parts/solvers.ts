// The same solver for the same number of iterations, in the lab and in its peers.
import { bestOf, type Field, fastest, KINDS, LIBRARIES, type Name, withField } from '../field.ts';
import { type Part, type Row, time, timeAndAccuracy, times } from '../report.ts';
import { type Fit, fitOf, type Outcome } from '../task.ts';

const COLUMNS: Name[] = ['lab', 'implicit', 'cmfrec', 'LensKit'];

async function race(field: Field, peers: Name[], fit: Fit) {
  const outcomes = new Map<Name, Outcome>();
  for (const name of ['lab' as const, ...peers]) outcomes.set(name, await bestOf(() => field.fit(name, fit)));
  const [lab, ...others] = outcomes.values();
  const cells = Object.fromEntries(COLUMNS.map((name) => [name, '']));
  for (const [name, outcome] of outcomes) cells[name] = timeAndAccuracy(outcome);
  const ratio = fastest(others).seconds / lab.seconds;
  return { lab, others, ratio, cells: { ...cells, Ratio: times(ratio) } };
}

export const exact: Part = {
  title: 'Exact solve on ml-1m, 5 iterations: 4 times the fastest peer. RMSE or nDCG@10 in brackets',
  run: () =>
    withField('ml-1m', async (field) => {
      const rows: Row[] = [];
      for (const kind of KINDS) {
        for (const rank of [8, 16, 32, 64]) {
          const { cells, ratio } = await race(field, LIBRARIES[kind].exact, fitOf(kind, 'exact', rank, 5));
          rows.push({ cells: { Model: kind, Rank: rank, ...cells }, met: ratio >= 4 });
        }
      }
      return rows;
    }),
};

export const cg: Part = {
  title: 'CG with 3 steps on ml-1m, implicit, rank 32, 15 iterations: 2.5 times implicit’s, at an nDCG@10 within 1%',
  run: () =>
    withField('ml-1m', async (field) => {
      const { lab, others, ratio } = await race(field, ['implicit'], fitOf('implicit', 'cg', 32, 15));
      const cells = { lab: timeAndAccuracy(lab), implicit: timeAndAccuracy(others[0]), Ratio: times(ratio) };
      return [{ cells, met: ratio >= 2.5 && lab.accuracy >= 0.99 * others[0].accuracy }];
    }),
};

export const sparse: Part = {
  title: 'Small sparse data, rank 32, 10 iterations (no target)',
  async run() {
    const rows: Row[] = [];
    for (const data of ['ml-latest-small', 'lastfm-2k'] as const) {
      const kind = data === 'lastfm-2k' ? 'implicit' : 'explicit';
      await withField(data, async (field) => {
        for (const solver of ['exact', 'cg'] as const) {
          const { cells } = await race(field, LIBRARIES[kind][solver], fitOf(kind, solver, 32, 10));
          rows.push({ cells: { Data: data, Model: kind, Solver: solver, ...cells } });
        }
      });
    }
    return rows;
  },
};

export const lists: Part = {
  title: 'Top 10 for all users of ml-1m, seen items left out: no slower than implicit',
  run: () =>
    withField('ml-1m', async ({ lab, peers }) => {
      const rows: Row[] = [];
      for (const rank of [32, 128]) {
        const fit = fitOf('implicit', 'cg', rank, 5);
        const [own, { seconds }] = [await lab.call('lists', fit), await peers.lists(fit)];
        const cells = { Rank: rank, lab: time(own), implicit: time(seconds), Ratio: times(seconds / own) };
        rows.push({ cells, met: own <= seconds });
      }
      return rows;
    }),
};
