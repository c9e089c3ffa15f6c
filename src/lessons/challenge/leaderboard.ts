import { toCsv } from '../../core/files/csv.ts';
import { comparePaired, type Estimate, type Interval, intervalOf } from '../../core/metrics/estimate.ts';
import { lossOf, measureLabel } from '../../core/metrics/measure.ts';
import { MEASURES } from '../../core/metrics/registry.ts';
import type { HandIn } from '../class/hand-in.ts';
import { type Challenge, measureOf } from './challenge.ts';

export type Entrant = Pick<HandIn, 'student' | 'identifier'> & { file: string };

/** `note` says what was amiss in a file that could still be scored. */
export type EntryScore = { estimate: Estimate; note?: string } | { problem: string };

export interface ChallengeScores {
  baselines: { label: string; estimate: Estimate }[];
  /** In the order of the files. */
  entries: EntryScore[];
}

export interface Standing {
  name: string;
  score: number;
  interval?: Interval;
  /** Absent for a baseline. */
  entry?: {
    entrant: Entrant;
    place: number;
    points: number;
    /** By a paired test on the same users. */
    againstBaseline: 'better' | 'no clear difference' | 'worse';
    tiesWithLeader: boolean;
    note?: string;
  };
}

export interface ChallengeBoard {
  challenge: Challenge;
  /** Students and baselines together, the best first. */
  standings: Standing[];
  unscored: (Entrant & { problem: string })[];
}

/** A baseline that is handed in differs from itself by the digits that a CSV file drops. */
const ROUNDING = 1e-6;

export function challengeBoard(
  challenge: Challenge,
  entrants: readonly Entrant[],
  { baselines, entries }: ChallengeScores,
): ChallengeBoard {
  const measure = measureOf(challenge);
  const loss = ({ estimate }: { estimate: Estimate }): number => lossOf(measure, estimate.value);
  const figures = (estimate: Estimate): Pick<Standing, 'score' | 'interval'> => ({
    score: estimate.value,
    interval: intervalOf(estimate, MEASURES[measure].max),
  });
  const scored = entries
    .flatMap((one, at) => ('estimate' in one ? [{ ...one, entrant: entrants[at] }] : []))
    .sort((a, b) => loss(a) - loss(b));
  const [bar] = baselines.toSorted((a, b) => loss(a) - loss(b));
  const students = scored.map((one): Standing => {
    const { estimate, entrant, note } = one;
    const place = 1 + scored.findIndex((other) => loss(other) === loss(one));
    const beats = loss(one) < loss(bar) - ROUNDING;
    const side = beats ? 'better' : 'worse';
    const entry: Standing['entry'] = {
      entrant,
      place,
      points: beats ? challenge.points : 0,
      againstBaseline: comparePaired(estimate, bar.estimate).differs ? side : 'no clear difference',
      tiesWithLeader: place > 1 && !comparePaired(estimate, scored[0].estimate).differs,
      note,
    };
    return { name: entrant.student, ...figures(estimate), entry };
  });
  return {
    challenge,
    standings: [...baselines.map(({ label, estimate }) => ({ name: label, ...figures(estimate) })), ...students].sort(
      (a, b) => lossOf(measure, a.score) - lossOf(measure, b.score),
    ),
    unscored: entries.flatMap((one, at) => ('problem' in one ? [{ ...entrants[at], ...one }] : [])),
  };
}

export function boardCsv({ challenge, standings, unscored }: ChallengeBoard): string {
  const label = measureLabel(measureOf(challenge), challenge.k);
  return toCsv([
    ['place', 'name', 'identifier', label, 'low', 'high', 'against the best baseline', 'points', 'file', 'note'],
    ...standings.map(({ name, score, interval, entry }) => [
      entry?.place,
      name,
      entry?.entrant.identifier?.value,
      score,
      interval?.[0],
      interval?.[1],
      entry?.againstBaseline,
      entry?.points,
      entry?.entrant.file,
      entry ? entry.note : 'Baseline',
    ]),
    ...unscored.map(({ student, identifier, file, problem }) => [
      null,
      student,
      identifier?.value,
      null,
      null,
      null,
      null,
      0,
      file,
      problem,
    ]),
  ]);
}
