import type { DatasetSummary } from '../../data/summary.ts';
import { InputError } from '../../errors.ts';
import type { Job } from '../../job.ts';
import { comparePaired } from '../../metrics/estimate.ts';
import { improvement } from '../../metrics/measure.ts';
import { type MeasureName, needsLists } from '../../metrics/registry.ts';
import { type Trial, trialKey } from '../../search/trial.ts';
import { workOf } from './effort.ts';
import type { CompareEngine, TestOutcome } from './engine.ts';
import { Leaderboard } from './leaderboard.ts';
import { beatsBeyondNoise, tryMix } from './mix.ts';
import type { ComparePlan } from './plan.ts';
import type { ComparedModel, CompareOptions, CompareResult, Standing, TestFacts } from './result.ts';
import { type Stage, tuneModels } from './tune.ts';
import { verdictOf } from './verdict.ts';

/** Tunes every model of the plan, picks the winner on validation data, and then tests each once. */
export async function compare(
  engine: CompareEngine,
  data: DatasetSummary,
  plan: ComparePlan,
  given: CompareOptions = {},
  job: Job = {},
): Promise<CompareResult> {
  if (plan.split.kind === 'file' && !given.testData) {
    throw new InputError(
      `This comparison tests on the file ${plan.split.test}. Supply that file, or choose another split.`,
    );
  }
  const options = { ...given, known: { trials: [...(given.known?.trials ?? [])], tests: given.known?.tests } };
  const stage = { data, plan, options, job, board: new Leaderboard(plan, options.onStandings) };
  const start = performance.now();
  // A split that cannot be scored is refused here, and not by each model in turn.
  await engine.context(plan.models, job);
  await tuneModels(engine, stage);
  if (plan.models.includes('mix')) await tryMix(engine, stage);
  const tuned = performance.now();
  const facts = await testModels(engine, stage);
  const seconds = { tune: (tuned - start) / 1000, test: (performance.now() - tuned) / 1000 };
  return { ...conclude(stage), ...facts, measure: plan.measure, plan, data, seconds };
}

async function testModels(engine: CompareEngine, { data, plan, board, options, job }: Stage): Promise<TestFacts> {
  const request = { measure: plan.measure, testData: options.testData };
  const rows = board.ranked();
  const known = new Map(Array.from(options.known?.tests ?? [], (test) => [trialKey(test.params), test]));
  let done = 0;
  const report = (outcome: TestOutcome, fresh: boolean): void => {
    if ('error' in outcome) board.leaveOut(outcome.params.model, outcome.error);
    else {
      options.onTest?.(outcome, fresh);
      board.update(outcome.params.model, { state: 'tested', tested: outcome });
    }
    job.onProgress?.({ label: 'Refitting and testing', fraction: ++done / rows.length });
  };
  job.onProgress?.({ label: 'Refitting and testing', fraction: 0 });
  const pending = rows.flatMap(({ model, best: { params } }) => {
    const test = known.get(trialKey(params));
    if (test) report(test, false);
    else board.update(model, { state: 'testing' });
    return test ? [] : [{ params, work: workOf(data, 'ndcg', { trials: [params] }) }];
  });
  const dearestFirst = pending.sort((a, b) => b.work - a.work).map(({ params }) => params);
  await engine.testEach(dearestFirst, request, (outcome) => report(outcome, true), job);
  return engine.describeTest(request, job);
}

/** The best of many trials flatters, so its lead must be three standard errors rather than two. */
const LUCK_WIDENING = 1.5;

/** On few ratings some model always leads by luck, and then does worse than the biases. These are the rows that may win. */
function provenOnErrors<Row extends Standing & { best: Trial }>(rows: Row[], measure: MeasureName): Row[] {
  const bias = rows.find(({ model }) => model === 'bias');
  const baseline = rows.find((row) => row.baseline);
  if (!bias || !baseline) return rows;
  const isProven = ({ best, baseline: isBaseline }: Row): boolean =>
    beatsBeyondNoise(best, bias.best, measure, LUCK_WIDENING) &&
    (isBaseline || beatsBeyondNoise(best, baseline.best, measure));
  return rows.filter((row) => row === bias || isProven(row));
}

function conclude({
  plan,
  board,
}: Stage): Pick<CompareResult, 'models' | 'best' | 'bestBaseline' | 'leftOut' | 'verdict'> {
  const { measure } = plan;
  const rows = board.ranked().flatMap(({ tested, ...row }) => (tested ? [{ ...row, tested }] : []));
  const leftOut = board.standings().flatMap(({ model, cause }) => (cause ? [{ model, cause }] : []));
  const chosen = needsLists(measure) ? rows : provenOnErrors(rows, measure);
  const [winner, baseline] = [chosen[0], chosen.find((row) => row.baseline)];
  if (!baseline) throw new InputError(`Not even a baseline could be scored. ${leftOut[0]?.cause}`);

  const models = rows.map((row): ComparedModel => {
    const { estimate, ...tested } = row.tested;
    const [own, theirs] = [tested.test[measure], baseline.tested.test[measure]];
    const against = baseline.tested.estimate;
    return {
      model: row.model,
      baseline: row.baseline,
      validation: row.best.validation,
      trials: row.trials,
      ...tested,
      againstBaseline:
        row === baseline || own === null || theirs === null
          ? null
          : {
              ...(estimate && against
                ? comparePaired(estimate, against)
                : { difference: own - theirs, interval: null, differs: false }),
              improvement: improvement(measure, own, theirs),
            },
    };
  });
  const best = models[rows.indexOf(winner)];
  const verdict = verdictOf(best, models[rows.indexOf(baseline)], models, plan);
  return { models, best, bestBaseline: baseline.model, leftOut, verdict };
}
