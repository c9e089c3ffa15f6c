import { type DataName, isRehearsal } from './datasets.ts';
import { type Harness, withHarness } from './harness.ts';
import { type PeerName, type Peers, withPeers } from './peers.ts';
import { type Fit, fitOf, type Kind, type Outcome, type Solver } from './task.ts';

export type Name = 'lab' | PeerName;

/** The lab and its peers, ready on the same training rows. One runs at a time. */
export interface Field {
  lab: Harness;
  peers: Peers;
  fit(name: Name, fit: Fit): Promise<Outcome>;
}

/** The native libraries that have each solver. Spark is far behind them all, and is timed on its own. */
export const LIBRARIES: Record<Kind, Record<Solver, PeerName[]>> = {
  explicit: { exact: ['cmfrec', 'LensKit'], cg: ['cmfrec'] },
  implicit: { exact: ['irspack', 'implicit', 'cmfrec', 'LensKit'], cg: ['irspack', 'implicit', 'cmfrec'] },
};

export const KINDS = ['explicit', 'implicit'] as const;

export function withField<T>(data: DataName, use: (field: Field) => Promise<T>): Promise<T> {
  return withPeers(data, (peers) =>
    withHarness(data, (lab) => {
      if (lab.loaded.trainingRows !== peers.trainingRows) throw new Error('The lab and its peers split differently.');
      const warm = new Set<string>();
      async function fit(name: Name, given: Fit): Promise<Outcome> {
        if (name === 'lab') return lab.call('fit', given);
        const kind = given.alpha ? 'implicit' : 'explicit';
        const key = `${name} ${kind} ${given.solver}`;
        if (!warm.has(key)) await peers.fit(name, fitOf(kind, given.solver, 8, name === 'Spark' ? 10 : 1));
        warm.add(key);
        return peers.fit(name, given);
      }
      return use({ lab, peers, fit });
    }),
  );
}

export const fastest = <T extends { seconds: number }>(outcomes: T[]): T =>
  outcomes.reduce((best, other) => (other.seconds < best.seconds ? other : best));

/** Everyone gets the best of this many runs, or of as many as fit in the time. */
export const RUNS = isRehearsal ? 1 : 5;
const REPEAT_SECONDS = 2;

/** `first` is a run that has been made already. */
export async function bestOf<T extends { seconds: number }>(run: () => Promise<T>, first?: T): Promise<T> {
  const outcomes = [first ?? (await run())];
  while (outcomes.length < RUNS && outcomes.length * outcomes[0].seconds < REPEAT_SECONDS) outcomes.push(await run());
  return fastest(outcomes);
}

/** Each one's best time. They take turns, so that a slow spell of the machine does not fall on one alone. */
export async function inTurns<T extends { seconds: number }>(rounds: number, runs: (() => Promise<T>)[]): Promise<T[]> {
  const outcomes = runs.map((): T[] => []);
  for (let round = 0; round < rounds; round++) for (const [at, run] of runs.entries()) outcomes[at].push(await run());
  return outcomes.map(fastest);
}
