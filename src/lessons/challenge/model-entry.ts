import { InputError } from '../../core/errors.ts';
import { csvLine, toCsv } from '../../core/files/csv.ts';
import type { Job } from '../../core/job.ts';
import { predictsValues } from '../../core/metrics/measure.ts';
import type { TrainedModel } from '../../core/models/model.ts';
import { pairPredictor } from '../../core/models/predict-pairs.ts';
import { allLists } from '../../core/recommend/users.ts';
import { type Challenge, evaluationOf } from './challenge.ts';
import { readPairsCsv } from './split.ts';

/** What one of the lab's models would hand in, as a student would write it elsewhere. */
export async function entryOfModel(
  trained: TrainedModel,
  challenge: Challenge,
  pairs: Blob | undefined,
  job: Job,
): Promise<Blob> {
  if (!pairs) {
    const parts = [csvLine(['user', 'item', 'rank'])];
    for await (const block of allLists(trained, { top: challenge.k, seen: challenge.seen, minCount: 1 }, job)) {
      parts.push(toCsv(block.flatMap(({ user, items }) => items.map(({ id }, at) => [user, id, at + 1]))));
    }
    return new Blob(parts);
  }
  if (!predictsValues(trained.model.settings.model, trained.data.feedback)) {
    throw new InputError('This model only ranks, and the challenge asks for ratings. Choose one that predicts them.');
  }
  const { predictions } = pairPredictor(trained, evaluationOf(challenge)).predict(readPairsCsv(await pairs.text()));
  return new Blob([
    toCsv([
      ['user', 'item', 'prediction'],
      ...predictions.map(({ user, item, prediction }) => [user, item, prediction]),
    ]),
  ]);
}
