import { InputError, isAbort, messageOf } from '../errors.ts';
import { checkpoint, type Job } from '../job.ts';
import { againstBaselines, type Baselines, meanBaselines } from '../metrics/baselines.ts';
import { MEASURES, type MeasureName, needsLists } from '../metrics/registry.ts';
import type { ModelName } from '../models/registry.ts';
import type { ModelSettings } from '../models/settings.ts';
import type { SweepContext, TrialOptions, WarmStartGroup } from '../search/engine.ts';
import { type FoldResult, trialOf } from '../search/fold-results.ts';
import { failedTrial, type Trial, trialLoss } from '../search/trial.ts';
import type { Dates } from '../splits/splitter.ts';
import type { CompareEngine } from './compare/engine.ts';
import { openFinalTest } from './compare/final-test.ts';
import { fitAndTest } from './run.ts';
import type { Session } from './session.ts';
import { isCollapsed, warningsOf } from './warnings.ts';

/** Runs trials in this thread. */
export const localEngine = (session: Session): CompareEngine => ({
  context: (models, job) => contextOf(session, models, job),
  async run(groups, options, onTrial, job) {
    for (const group of groups) await runGroup(session, group, options, onTrial, job);
  },
  async test(params, measure, job, testData) {
    session.dispose();
    return (await fitAndTest(session, params, job, testData, measure)).result;
  },
  mix: async (parts, measure, job) => (await import('./compare/mix-trial.ts')).mixTrial(session, parts, measure, job),
  describeTest: async (request) => (await openFinalTest(session, request)).facts(),
  async testEach(models, request, onTest, job) {
    const final = await openFinalTest(session, request);
    try {
      for (const params of models) {
        const outcome = await final.test(params, job).catch((error) => {
          if (isAbort(error) || job.signal?.aborted) throw error;
          return { params, error: messageOf(error) };
        });
        onTest(outcome);
      }
    } finally {
      final.dispose();
    }
  },
});

async function contextOf(session: Session, models: ModelName[], job: Job): Promise<SweepContext> {
  const perRound: Baselines[] = [];
  const validation = { rows: 0, cold: 0 };
  let first: Pick<SweepContext, 'measure' | 'data' | 'spread'> | undefined;
  let hasTimes = false;
  let users = 0;
  const dates: Dates[] = [];
  for (const round of session.rounds()) {
    hasTimes = round.set.data.times !== null;
    users = round.parts.validation.userCount;
    if (round.parts.dates) dates.push({ train: round.parts.dates.train, validation: round.parts.dates.validation });
    await checkpoint(job, {
      label: 'Scoring the baselines',
      fraction: perRound.length / (session.protocol.folds ?? 1),
    });
    first ??= { measure: round.measureFor(models), data: round.data, spread: spreadOf(round) };
    if (session.protocol.evaluation.skipLists && needsLists(first.measure))
      throw new InputError(`The lists cannot be skipped: ${MEASURES[first.measure].label} picks the winner here.`);
    perRound.push(await round.baselines('validation', job, { ranking: needsLists(first.measure) }));
    validation.rows += round.evaluator('validation').rows;
    validation.cold += round.evaluator('validation').cold;
  }
  if (!first) throw new RangeError('A session has at least one round.');
  const baselines = meanBaselines(perRound);
  requireScorable(first.measure, baselines, validation.rows);
  return {
    ...first,
    ...(dates.length > 0 && { dates }),
    baselines,
    warnings: warningsOf({
      ...session.protocol,
      ...first,
      hasTimes,
      validation,
      users: needsLists(first.measure) ? users : 0,
    }),
  };
}

function spreadOf({ set: { data, mean } }: Session): number {
  const { values } = data.ratings;
  return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
}

function requireScorable(measure: MeasureName, baselines: Baselines, rows: number): void {
  if (againstBaselines(measure, null, baselines).length > 0) return;
  const cause =
    rows === 0
      ? 'the validation part is empty'
      : `no validation row is ${needsLists(measure) ? 'relevant' : 'left once the cold ones are dropped'}`;
  throw new InputError(
    `${MEASURES[measure].label} cannot be measured: ${cause}. Use a larger validation part, fewer folds or more data.`,
  );
}

async function runGroup(
  session: Session,
  group: WarmStartGroup,
  options: TrialOptions,
  onTrial: (trial: Trial) => void,
  job: Job,
): Promise<void> {
  const results: FoldResult[][] = group.trials.map(() => []);
  const count = session.protocol.folds ?? 1;
  let reported = 0;
  const report = (trial: Trial): void => {
    reported++;
    onTrial(trial);
  };
  const isHopeless = (trial: Trial): boolean => trialLoss(trial, options.measure) > (group.dropAbove ?? Infinity);
  try {
    // Folds are fitted one after another, so a group that may be dropped has its first trial judged on all of them first.
    const probed = group.dropAbove !== undefined && count > 1;
    for (const stage of probed ? [group.trials.slice(0, 1), group.trials.slice(1)] : [group.trials]) {
      for (const round of stage.length > 0 ? session.rounds() : []) {
        for await (const [params, result] of fitRound(round, stage, options, job)) {
          const at = group.trials.indexOf(params);
          if (results[at].push(result) < count) continue;
          const trial = trialOf(params, results[at], options.measure);
          if (at === 0 && isHopeless(trial)) return report({ ...trial, dropped: true });
          report(trial);
        }
      }
    }
  } catch (error) {
    if (isAbort(error) || job.signal?.aborted) throw error;
    for (const params of group.trials.slice(reported)) onTrial(failedTrial(params, messageOf(error)));
  }
}

/** One fit, scored as it passes each trial's number of iterations. */
async function* fitRound(
  round: Session,
  trials: ModelSettings[],
  { measure, training }: TrialOptions,
  job: Job,
): AsyncGenerator<[ModelSettings, FoldResult]> {
  for await (const step of round.steps(trials[trials.length - 1], { signal: job.signal })) {
    const params =
      step.iteration === step.steps ? trials.at(-1) : trials.find(({ iterations }) => iterations === step.iteration);
    if (!params) continue;
    const model = step.model();
    yield [
      params,
      {
        ...round.score(model, 'validation', { ranking: needsLists(measure) }),
        training: training ? round.glance(model, 'train', measure) : undefined,
        collapsed: isCollapsed(round.set, model),
        seconds: step.seconds,
      },
    ];
  }
}
