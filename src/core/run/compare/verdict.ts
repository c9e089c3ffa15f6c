import { formatPercent, formatScore } from '../../format.ts';
import { lossOf, measureLabel } from '../../metrics/measure.ts';
import { MODELS } from '../../models/settings.ts';
import type { ComparePlan } from './plan.ts';
import type { ComparedModel } from './result.ts';

/** The one sentence of a comparison. `best` and `baseline` were chosen on validation data, and `models` are in its order. */
export function verdictOf(
  best: ComparedModel,
  baseline: ComparedModel,
  models: ComparedModel[],
  { measure, protocol }: ComparePlan,
): string {
  const [name, other] = [best, baseline].map(({ model }) => MODELS[model].label);
  const label = measureLabel(measure, protocol.evaluation.k);
  const [own, theirs] = [best, baseline].map(({ test }) => formatScore(test[measure]));
  if (best.test[measure] === null) {
    return `${name} does best on the validation data, but no test row could be scored, so nothing confirms it.`;
  }
  if (best === baseline) {
    const score = `its test ${label} is ${own}`;
    const rivals = models.filter((row) => !row.baseline);
    if (rivals.length === 0) return `No model stands beside the baselines, of which ${name} is the choice: ${score}.`;
    const upset = rivals.find(
      ({ againstBaseline: paired }) => paired?.differs && lossOf(measure, paired.difference) < 0,
    );
    if (upset) {
      return `The ${name} baseline is the choice on the validation data, and ${score}, but ${MODELS[upset.model].label} did better on the test (${formatScore(upset.test[measure])}), so the two parts disagree.`;
    }
    return models[0] === best
      ? `Nothing beats the ${name} baseline here: it is the best on the validation data, and ${score}.`
      : `Nothing clearly beats the ${name} baseline here: luck could explain every lead on the validation data, and ${score}.`;
  }
  const { improvement = null, differs = false, interval = null, difference = 0 } = best.againstBaseline ?? {};
  const scores = `test ${label} ${own} against ${theirs}`;
  const isBetter = (improvement ?? difference) > 0;
  if (isBetter && (differs || !interval)) {
    const by = improvement === null ? '' : ` by ${formatPercent(improvement)}`;
    const certainty = differs ? 'which is more than noise' : 'with no interval to tell that from noise';
    return `${name} wins: it beats the best baseline, ${other},${by} (${scores}), ${certainty}.`;
  }
  const outcome = differs ? 'did worse on the test' : 'is within noise of it on the test';
  return `Nothing ${differs ? '' : 'clearly '}beats the ${other} baseline here: ${name} led on the validation data, but ${outcome} (${label} ${own} against ${theirs}).`;
}
