import { checkpoint, type Job } from '../../job.ts';
import { lossOf } from '../../metrics/measure.ts';
import { type MeasureName, needsLists } from '../../metrics/registry.ts';
import { weightedMix } from '../../models/mix/model.ts';
import { formatParts } from '../../models/mix/parts.ts';
import { chooseWeights } from '../../models/mix/weights.ts';
import type { Model } from '../../models/model.ts';
import { MODELS, type ModelSettings } from '../../models/settings.ts';
import { trialOf } from '../../search/fold-results.ts';
import type { Trial } from '../../search/trial.ts';
import type { Session } from '../session.ts';

/** The best weighted sum of the parts on the session's validation part. Each part is fitted once. */
export async function mixTrial(
  session: Session,
  parts: readonly ModelSettings[],
  measure: MeasureName,
  job: Job,
): Promise<Trial> {
  const start = performance.now();
  const models: Model[] = [];
  for (const settings of parts) models.push((await session.fit(settings, { signal: job.signal })).model);
  const seconds = (performance.now() - start) / 1000;
  const { set, protocol } = session;
  const ranking = needsLists(measure);
  const predictsValues = parts.map(({ model }) => MODELS[model].predictsValues);
  const weights = await chooseWeights(
    models,
    predictsValues,
    {
      set,
      evaluator: session.evaluator('validation'),
      k: ranking ? protocol.evaluation.k : undefined,
      lossOf: (scores) => lossOf(measure, scores[measure]),
    },
    { signal: job.signal },
  );
  const kept = parts
    .map((settings, at) => ({ settings, model: models[at], weight: weights[at], predictsValues: predictsValues[at] }))
    .filter(({ weight }) => weight > 0);
  const params: ModelSettings = { model: 'mix', parts: formatParts(kept) };
  await checkpoint(job);
  const assessment = session.score(weightedMix(params, kept, set), 'validation', { ranking });
  return trialOf(params, [{ ...assessment, collapsed: false, seconds }], measure);
}
