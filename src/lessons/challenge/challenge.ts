import * as z from 'zod/mini';
import { type EvaluationSpec, parseExperiment } from '../../core/experiment/experiment.ts';
import type { MeasureName } from '../../core/metrics/registry.ts';
import { ATTACHMENT_ID } from '../format/attachments.ts';

export const MAX_LIST = 100;
/** An entry travels inside a hand-in. */
export const MAX_ENTRY_BYTES = 40_000_000;

const fileId = z.string().check(z.regex(ATTACHMENT_ID));

/** All that students are told of a challenge. Its test part is in the teacher's key alone. */
export const challengeSchema = z.object({
  id: z.string().check(z.regex(/^[a-z\d]{14}$/)),
  title: z.string().check(z.trim(), z.minLength(1), z.maxLength(200)),
  task: z.enum(['lists', 'predictions']),
  /** The length of a list. */
  k: z.int().check(z.gte(1), z.lte(MAX_LIST)),
  /** Whether a list may hold what its user already has. */
  seen: z.enum(['hide', 'allow']),
  /** For beating the best baseline. */
  points: z.number().check(z.gte(0), z.lte(1000)),
  /** How the test part was chosen, in words. */
  heldOut: z.string().check(z.maxLength(200)),
  /** The training part. */
  data: fileId,
  /** For predictions: a CSV of the pairs to predict, without their ratings. */
  pairs: z.optional(fileId),
});

export type Challenge = z.infer<typeof challengeSchema>;

export const measureOf = ({ task }: Challenge): MeasureName => (task === 'lists' ? 'ndcg' : 'rmse');

export const evaluationOf = (challenge: Challenge): EvaluationSpec =>
  parseExperiment({
    evaluation: { k: challenge.k, seen: challenge.seen, measure: measureOf(challenge), cold: 'baseline', clip: true },
  }).evaluation;

/** The name of each file that students get, by its id. */
export const challengeFiles = ({ title, data, pairs }: Challenge): Map<string, string> =>
  new Map([[data, `${title} (training part)`], ...(pairs ? [[pairs, `${title} (pairs)`] as const] : [])]);

export const describeTask = ({ task, k, seen }: Challenge): string =>
  task === 'lists'
    ? `Recommend ${k} items to every user, ${seen === 'allow' ? 'new to them or not' : 'all new to them'}. The lists are scored by nDCG@${k} against the test part.`
    : 'Predict the rating of each pair of a user and an item. The predictions are scored by RMSE.';

export const describeColumns = ({ task }: Challenge): string =>
  task === 'lists' ? 'user,item,rank' : 'user,item,prediction';
