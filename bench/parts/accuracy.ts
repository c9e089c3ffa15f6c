// Each contestant may use any of its solvers, and stops at the first iteration that is accurate enough.
import { formatScore } from '../../src/core/format.ts';
import type { DataName } from '../datasets.ts';
import { bestOf, type Field, fastest, KINDS, LIBRARIES, type Name, withField } from '../field.ts';
import { type Part, type Row, time, times } from '../report.ts';
import { fitOf, type Kind, type Outcome, type Solver } from '../task.ts';

const MAX_ITERATIONS = 30;
/** An exact solver that takes this many times as long as the fastest only falls further behind at a higher rank. */
const HOPELESS = 2;

interface Entrant {
  name: Name;
  solver: Solver;
  /** How many it needed last time, which is where its next search starts. */
  iterations: number;
}

type Finish = Entrant & Outcome;

/** The accuracy of ten exact iterations, less 0.002 of RMSE or 1% of nDCG. */
async function goalOf({ lab }: Field, kind: Kind, rank: number): Promise<number> {
  const { accuracy } = await lab.call('fit', fitOf(kind, 'exact', rank, 10));
  return kind === 'explicit' ? accuracy + 0.002 : accuracy * 0.99;
}

/** The run with the fewest iterations that reaches the goal. Null if runs pass `limit` seconds without reaching it. */
async function finish(field: Field, entrant: Entrant, kind: Kind, rank: number, goal: number, limit: number) {
  const run = async (iterations: number): Promise<Finish> => ({
    ...entrant,
    iterations,
    ...(await field.fit(entrant.name, fitOf(kind, entrant.solver, rank, iterations))),
  });
  const reaches = ({ accuracy }: Outcome): boolean => (kind === 'explicit' ? accuracy <= goal : accuracy >= goal);
  let last = await run(entrant.iterations);
  const startedShort = !reaches(last);
  while (!reaches(last)) {
    if (last.seconds > limit || last.iterations === MAX_ITERATIONS) return null;
    last = await run(last.iterations + 1);
  }
  while (!startedShort && last.iterations > 1) {
    const shorter = await run(last.iterations - 1);
    if (!reaches(shorter)) break;
    last = shorter;
  }
  return bestOf(() => run(last.iterations), last);
}

/** The finishes of those who are still in the running, fastest first. */
async function heat(field: Field, entrants: Entrant[], kind: Kind, rank: number, goal: number): Promise<Finish[]> {
  const finishes: Finish[] = [];
  const limit = (): number => (finishes.length > 0 ? HOPELESS * fastest(finishes).seconds : Number.POSITIVE_INFINITY);
  for (const entrant of entrants) {
    const finished = await finish(field, entrant, kind, rank, goal, limit());
    if (finished) finishes.push(finished);
  }
  if (finishes.length === 0) throw new Error(`Nobody reached ${goal} at rank ${rank}.`);
  return finishes.filter(({ seconds }) => seconds <= limit()).sort((a, b) => a.seconds - b.seconds);
}

function entrantsOf(namesFor: (solver: Solver) => Name[], solvers: Solver[]): Entrant[] {
  return solvers.flatMap((solver) => namesFor(solver).map((name) => ({ name, solver, iterations: 3 })));
}

const describe = ({ solver, iterations, seconds, accuracy }: Finish): string =>
  `${time(seconds)}, ${iterations} ${solver === 'cg' ? 'CG' : solver} (${formatScore(accuracy)})`;

/** Who goes on to the next rank: every CG solver, as CG gains with the rank, and the exact ones still in the running. */
function nextEntrants(entrants: Entrant[], finishes: Finish[]): Entrant[] {
  const hasFinished = ({ name, solver }: Entrant): boolean =>
    finishes.some((other) => other.name === name && other.solver === solver);
  const all = [...finishes, ...entrants.filter((entrant) => entrant.solver === 'cg' && !hasFinished(entrant))];
  return all.sort((a, b) => Number(a.solver === 'exact') - Number(b.solver === 'exact'));
}

/** The target is held against `earlier`, the peers that it was set against. irspack has columns of its own. */
async function rowsOf(field: Field, data: DataName, kind: Kind, ranks: number[], solvers: Solver[]): Promise<Row[]> {
  const irspack = (solver: Solver): Name[] => (solver === 'cg' ? ['irspack', 'irspack, 2 steps'] : ['irspack']);
  const groups = {
    own: entrantsOf(() => ['lab'], solvers),
    earlier: entrantsOf((solver) => LIBRARIES[kind][solver].filter((name) => name !== 'irspack'), solvers),
    irspack: kind === 'implicit' ? entrantsOf(irspack, solvers) : [],
  };
  const rows: Row[] = [];
  for (const rank of ranks) {
    const goal = await goalOf(field, kind, rank);
    const winnerOf = async (group: keyof typeof groups): Promise<Finish> => {
      const finishes = await heat(field, groups[group], kind, rank, goal);
      groups[group] = nextEntrants(groups[group], finishes);
      return finishes[0];
    };
    const [own, earlier] = [await winnerOf('own'), await winnerOf('earlier')];
    const latest = kind === 'implicit' && (await winnerOf('irspack'));
    const ratio = earlier.seconds / own.seconds;
    const cells = {
      Data: data,
      Model: kind,
      Rank: rank,
      Goal: formatScore(goal),
      lab: describe(own),
      'implicit, cmfrec or LensKit': `${earlier.name}, ${describe(earlier)}`,
      Ratio: times(ratio),
      ...(latest && {
        irspack: `${describe(latest)}${latest.name.replace('irspack', '')}`,
        'Ratio to irspack': times(latest.seconds / own.seconds),
      }),
    };
    rows.push({ cells, met: ratio >= (rank > 64 ? 1.5 : 2.5) });
  }
  return rows;
}

const sameAccuracy = (data: DataName, ranks: Record<Kind, number[]>, solvers: Solver[] = ['cg', 'exact']): Part => ({
  title:
    `Fit to the same accuracy on ${data} with ${solvers.length > 1 ? 'any solver' : 'CG'}: ` +
    '2.5 times the fastest of implicit, cmfrec and LensKit, 1.5 times at rank 128',
  run: () =>
    withField(data, async (field) => {
      const rows: Row[] = [];
      for (const kind of KINDS) rows.push(...(await rowsOf(field, data, kind, ranks[kind], solvers)));
      return rows;
    }),
});

export const accuracy = sameAccuracy('ml-1m', { explicit: [8, 16, 32, 64, 128], implicit: [8, 16, 32, 64, 128] });
export const accuracy10m = sameAccuracy('10M', { explicit: [8, 32, 64, 128], implicit: [8, 32, 64, 128] });

// The four closest cases alone. No exact solver comes near CG in them, and trying each takes minutes.
export const closest = sameAccuracy('ml-1m', { explicit: [], implicit: [64] }, ['cg']);
export const closest10m = sameAccuracy('10M', { explicit: [64], implicit: [32, 64] }, ['cg']);
