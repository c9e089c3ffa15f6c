import { allItemIds, idFinder } from '../data/ids.ts';
import type { Submission, SubmissionKind } from '../data/read/submission.ts';
import { InputError } from '../errors.ts';
import { countOf } from '../format.ts';
import type { Job } from '../job.ts';
import { againstBaselines, type Baselines } from '../metrics/baselines.ts';
import { type Comparison, comparePaired } from '../metrics/estimate.ts';
import type { Assessment, Evaluator } from '../metrics/evaluator.ts';
import { lossOf } from '../metrics/measure.ts';
import { MEASURES, type MeasureName, needsLists } from '../metrics/registry.ts';
import type { Scores } from '../metrics/scores.ts';
import type { ModelName } from '../models/registry.ts';
import type { Session } from './session.ts';

/** What each fault is called, and what is done about it. */
const FAULTS = {
  unknownUser: ['line has a user that the ratings lack', 'lines have a user that the ratings lack', 'Left out.'],
  unknownItem: [
    'line has an item that the ratings lack',
    'lines have an item that the ratings lack',
    'In a list it is a miss.',
  ],
  badRank: ['rank is no whole number of 0 or more', 'ranks are no whole numbers of 0 or more', 'Left out.'],
  badNumber: ['value is no number', 'values are no numbers', 'Left out.'],
  tiedRank: ['rank is given twice to one user', 'ranks are given twice to one user', 'The file’s order decides.'],
  repeated: ['pair is repeated', 'pairs are repeated', 'The first counts; in a list the others are misses.'],
  seen: [
    'listed item is one that its user already has, or that the split does not offer',
    'listed items are ones that their users already have, or that the split does not offer',
    'Taken out, and the rest move up.',
  ],
  missingUser: ['test user has no list', 'test users have no list', 'Each scores 0.'],
  missingPair: ['test pair has no prediction', 'test pairs have no prediction', 'The mean rating stands in.'],
} as const;

export interface Problem {
  cause: keyof typeof FAULTS;
  count: number;
  /** The first case. */
  example: string;
}

export const describeProblem = ({ cause, count, example }: Problem): string =>
  `${countOf(count, FAULTS[cause][0], FAULTS[cause][1])} (${example}). ${FAULTS[cause][2]}`;

interface Ids {
  users: readonly string[];
  items: readonly string[];
}

/** A submission in the ratings' indices: for each user, their rows in order. An unknown or repeated item is -1. */
interface Matched {
  rows: Map<number, { item: number; value: number; row: number }[]>;
  problems: Problem[];
  note(cause: Problem['cause'], example: () => string): void;
}

const exampleOf = ({ lines, users, items, userIds, itemIds }: Submission, row: number): string =>
  `line ${lines[row]}: user "${userIds[users[row]].slice(0, 40)}", item "${itemIds[items[row]].slice(0, 40)}"`;

function match(submission: Submission, ids: Ids): Matched {
  const { kind, users, items, values, isRanked } = submission;
  const [userOf, itemOf] = [submission.userIds.map(idFinder(ids.users)), submission.itemIds.map(idFinder(ids.items))];
  const problems: Problem[] = [];
  const note: Matched['note'] = (cause, example) => {
    const known = problems.find((problem) => problem.cause === cause);
    if (known) known.count++;
    else problems.push({ cause, count: 1, example: example() });
  };
  const fault = (cause: Problem['cause'], row: number): void => note(cause, () => exampleOf(submission, row));
  const rows: Matched['rows'] = new Map();
  for (const [row, value] of values.entries()) {
    const [user, item = -1] = [userOf[users[row]], itemOf[items[row]]];
    if (user === undefined) fault('unknownUser', row);
    else if (isRanked && !(Number.isInteger(value) && value >= 0)) fault('badRank', row);
    else if (!Number.isFinite(value)) fault('badNumber', row);
    else {
      if (item < 0) fault('unknownItem', row);
      if (!rows.get(user)?.push({ item, value, row })) rows.set(user, [{ item, value, row }]);
    }
  }
  for (const own of rows.values()) {
    if (kind === 'lists') own.sort((a, b) => a.value - b.value);
    const met = new Set<number>();
    own.forEach((entry, at) => {
      if (isRanked && entry.value === own[at - 1]?.value) fault('tiedRank', entry.row);
      if (entry.item >= 0 && met.has(entry.item)) {
        fault('repeated', entry.row);
        entry.item = -1;
      } else met.add(entry.item);
    });
  }
  return { rows, problems, note };
}

/** What can be told of a submission without the test part. */
export const checkSubmission = (submission: Submission, ids: Ids): Problem[] => match(submission, ids).problems;

export interface SubmissionScores extends Assessment {
  problems: Problem[];
  /** Scores it on some of the test rows. */
  assess(part: Evaluator): Assessment;
  /** As it is scored: without what the user already has, and with -1 for an unknown or repeated item. */
  listOf(user: number): number[];
}

/** Scores it on the test part, as the session would score a model of its own. */
export function assessSubmission({ final }: Session, submission: Submission): SubmissionScores {
  const { train, ids = { users: train.userIds, items: allItemIds(train) } } = final.parts;
  const { rows, problems, note } = match(submission, ids);
  const evaluator = final.evaluator('test');
  if (evaluator.rows === 0)
    throw new InputError('This split has no test part to score on. Use one such as random:80,0,20.');
  const named = (user: number): string => `user "${ids.users[user].slice(0, 40)}"`;

  function listOf(user: number): number[] {
    if (!rows.has(user)) note('missingUser', () => named(user));
    return (rows.get(user) ?? []).flatMap(({ item, row }) => {
      if (item < 0 || evaluator.mayList(user, item)) return item;
      note('seen', () => exampleOf(submission, row));
      return [];
    });
  }

  function predict(users: Int32Array, items: Int32Array): Float32Array {
    let own = new Map<number, number>();
    return Float32Array.from(users, (user, at) => {
      if (user !== users[at - 1]) own = new Map(rows.get(user)?.map(({ item, value }) => [item, value]));
      if (!own.has(items[at])) note('missingPair', () => `${named(user)}, item "${ids.items[items[at]].slice(0, 40)}"`);
      return own.get(items[at]) ?? final.set.mean;
    });
  }

  const assess = (part: Evaluator): Assessment =>
    submission.kind === 'lists' ? part.assessLists(listOf) : part.assessPredictions(predict);
  return { ...assess(evaluator), problems: structuredClone(problems), assess, listOf };
}

export interface ScoreResult {
  kind: SubmissionKind;
  measure: MeasureName;
  test: Scores;
  baselines: { test: Baselines };
  /** The submission's score less the best baseline's, user by user. Null for a measure that has no interval. */
  paired: (Comparison & { baseline: ModelName }) | null;
  problems: Problem[];
  warnings: string[];
}

/** With the baselines, and the paired test against the best of them. */
export async function scoreSubmission(session: Session, submission: Submission, job: Job = {}): Promise<ScoreResult> {
  const { final } = session;
  const { kind } = submission;
  const ranking = kind === 'lists';
  const measure = session.protocol.evaluation.measure ?? (ranking ? 'ndcg' : 'rmse');
  if (needsLists(measure) !== ranking) {
    throw new InputError(
      `${MEASURES[measure].label} cannot be measured on ${kind}. Leave the measure out, or give ${ranking ? 'predictions' : 'lists'}.`,
    );
  }
  const { scores, estimates, problems } = assessSubmission(session, submission);
  const baselines = await final.baselines('test', job, { ranking });
  const [best] = againstBaselines(measure, null, baselines).sort(
    (a, b) => lossOf(measure, a.score) - lossOf(measure, b.score),
  );
  const rival =
    best && final.score((await final.fit({ model: best.baseline }, job)).model, 'test', { ranking }).estimates[measure];
  const own = estimates[measure];
  const warnings = [...problems.map(describeProblem), ...final.warnings({ measure, test: final.evaluator('test') })];
  const paired = own && rival ? { baseline: best.baseline, ...comparePaired(own, rival) } : null;
  return { kind, measure, test: scores, baselines: { test: baselines }, paired, problems, warnings };
}
