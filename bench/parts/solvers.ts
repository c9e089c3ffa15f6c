// The same solver for the same number of iterations, in the lab and in its peers.
import { bestOf, type Field, fastest, inTurns, KINDS, LIBRARIES, type Name, RUNS, withField } from '../field.ts';
import { IRSPACK_VARIANTS } from '../peers.ts';
import { type Part, type Row, time, timeAndAccuracy, times } from '../report.ts';
import { type Fit, fitOf, type Outcome, type Solver } from '../task.ts';

const COLUMNS: Name[] = ['lab', 'irspack', 'implicit', 'cmfrec', 'LensKit'];

/** Within 1% of the other's nDCG, or above it. */
const isAsGood = (own: Outcome, other: Outcome): boolean => own.accuracy >= 0.99 * other.accuracy;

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
  title: 'CG on ml-1m, implicit, rank 32, 15 iterations: 2.5 times implicit’s, at an nDCG@10 within 1%',
  run: () =>
    withField('ml-1m', async (field) => {
      const { lab, others, ratio } = await race(field, ['implicit'], fitOf('implicit', 'cg', 32, 15));
      const cells = { lab: timeAndAccuracy(lab), implicit: timeAndAccuracy(others[0]), Ratio: times(ratio) };
      return [{ cells, met: ratio >= 2.5 && isAsGood(lab, others[0]) }];
    }),
};

export const sparse: Part = {
  title: 'Small sparse data, rank 32, 10 iterations: CG within 0.002 of the exact solver’s RMSE, or 1% of its nDCG@10',
  async run() {
    const rows: Row[] = [];
    for (const data of ['ml-latest-small', 'lastfm-2k'] as const) {
      const kind = data === 'lastfm-2k' ? 'implicit' : 'explicit';
      await withField(data, async (field) => {
        const raceWith = (solver: Solver) => race(field, LIBRARIES[kind][solver], fitOf(kind, solver, 32, 10));
        const [exact, cg] = [await raceWith('exact'), await raceWith('cg')];
        const met = kind === 'explicit' ? cg.lab.accuracy <= exact.lab.accuracy + 0.002 : isAsGood(cg.lab, exact.lab);
        rows.push({ cells: { Data: data, Model: kind, Solver: 'Exact', ...exact.cells } });
        rows.push({ cells: { Data: data, Model: kind, Solver: 'CG', ...cg.cells }, met });
      });
    }
    return rows;
  },
};

/** irspack's fastest way to the nDCG of its default, which is `usual`. */
async function tunedIrspack(field: Field, fit: Fit, usual: Outcome): Promise<Outcome & { name: Name }> {
  const tried: (Outcome & { name: Name })[] = [];
  for (const name of IRSPACK_VARIANTS) tried.push({ name, ...(await field.fit(name, fit)) });
  const first = fastest([{ name: 'irspack' as const, ...usual }, ...tried.filter((other) => isAsGood(other, usual))]);
  return { ...(await bestOf<Outcome>(() => field.fit(first.name, fit), first)), name: first.name };
}

export const irspack: Part = {
  title: 'Implicit ALS on ml-1m-liked, 10 iterations, equal nDCG@10: 2 times irspack’s CG, 1.3 times its Cholesky',
  run: () =>
    withField('ml-1m-liked', async (field) => {
      const rows: Row[] = [];
      for (const solver of ['cg', 'exact'] as const) {
        for (const rank of [32, 64, 128]) {
          const fit = fitOf('implicit', solver, rank, 10);
          const runs = (['lab', 'irspack'] as const).map((name) => () => field.fit(name, fit));
          const [lab, peer] = await inTurns(Math.min(RUNS, solver === 'cg' ? 5 : 256 / rank), runs);
          const tuned = solver === 'cg' && (await tunedIrspack(field, fit, peer));
          const ratio = peer.seconds / lab.seconds;
          const cells = {
            Solver: solver === 'cg' ? 'CG' : 'Exact',
            Rank: rank,
            lab: timeAndAccuracy(lab),
            irspack: timeAndAccuracy(peer),
            Ratio: times(ratio),
            ...(tuned && {
              'Its fastest setting': `${tuned.name}: ${timeAndAccuracy(tuned)}`,
              'Ratio to that': times(tuned.seconds / lab.seconds),
            }),
          };
          rows.push({ cells, met: ratio >= (solver === 'cg' ? 2 : 1.3) && isAsGood(lab, peer) });
        }
      }
      return rows;
    }),
};

export const lists: Part = {
  title: 'All of ml-1m: each user’s top 10, and each item’s ten most similar. No slower than implicit',
  run: () =>
    withField('ml-1m', async ({ lab, peers }) => {
      const rows: Row[] = [];
      for (const work of ['lists', 'similar'] as const) {
        for (const rank of [32, 128]) {
          const fit = fitOf('implicit', 'cg', rank, 5);
          const [own, { seconds }] = [await lab.call(work, fit), await peers[work](fit)];
          const cells = { Work: work === 'lists' ? 'Top 10' : 'Similar items', Rank: rank, lab: time(own) };
          rows.push({ cells: { ...cells, implicit: time(seconds), Ratio: times(seconds / own) }, met: own <= seconds });
        }
      }
      return rows;
    }),
};
