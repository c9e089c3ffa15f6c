import type { Dataset } from '../data/dataset.ts';
import { InputError, isAbort, messageOf } from '../errors.ts';
import type { MeasureName } from '../experiment/experiment.ts';
import type { ModelName, ModelSettings } from '../experiment/models.ts';
import { runOnParts } from '../experiment/run.ts';
import { checkpoint, type Job } from '../job.ts';
import { BASELINE_NAMES, type Baselines } from '../metrics/baselines.ts';
import { measureFor } from '../metrics/measure.ts';
import { scoreBaselines } from '../metrics/score-baselines.ts';
import { MEASURES } from '../metrics/scores.ts';
import { coldWarning, fewRowsWarning, isCollapsed, measureWarning } from '../metrics/warnings.ts';
import { startTraining } from '../models/train.ts';
import { foldsOf, splitDataset } from '../splits/split.ts';
import type { Protocol, SweepContext, SweepEngine, TrialOptions, WarmStartGroup } from './engine.ts';
import { createFoldCache, type Fold, type FoldCache } from './fold-cache.ts';
import { type FoldResult, meanScores, trialOf } from './fold-results.ts';
import { failedTrial, type Trial, trialLoss } from './trial.ts';

export interface LocalEngine extends SweepEngine {
  /** Frees the kernel's memory. */
  destroy(): void;
}

/** Training lists are only for the eye, so this many users are enough. */
const TRAINING_LIST_USERS = 500;

/** Runs trials in this thread. */
export function createLocalEngine(dataset: Dataset, protocol: Protocol): LocalEngine {
  const cache = createFoldCache(dataset, protocol);
  const { split, seed, folds } = protocol;
  return {
    context: (models, job) => describe(cache, protocol, models, job),
    async run(groups, options, onTrial, job) {
      for (const group of groups) await runGroup(cache, seed, group, options, onTrial, job);
    },
    async test(model, measure, job, testData) {
      cache.clear();
      const parts = folds
        ? foldsOf(dataset, split, seed, folds, testData).whole()
        : splitDataset(dataset, split, seed, testData);
      return (await runOnParts(parts, { split, seed, model, evaluation: { ...protocol.evaluation, measure } }, job))
        .result;
    },
    destroy: cache.clear,
  };
}

async function describe(cache: FoldCache, protocol: Protocol, models: ModelName[], job: Job): Promise<SweepContext> {
  const { set } = cache.at(0);
  const data = { feedback: set.data.feedback, scale: set.scale };
  const { values } = set.data.ratings;
  const { mean } = set;
  const spread = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
  const measure = measureFor(protocol.evaluation, data, models);
  const perFold: Baselines[] = [];
  const total = { rows: 0, cold: 0 };
  for (let index = 0; index < cache.count; index++) {
    await checkpoint(job, { label: 'Scoring the baselines', fraction: index / cache.count });
    const { set, validation } = cache.at(index);
    perFold.push(...(await scoreBaselines(set, [validation], { ranking: MEASURES[measure].ranking }, job)));
    total.rows += validation.rows;
    total.cold += validation.cold;
  }
  const baselines = Object.fromEntries(
    BASELINE_NAMES.map((name) => [name, meanScores(perFold.map((fold) => fold[name]))]),
  ) as Baselines;
  requireScorable(measure, baselines, total.rows);
  const warnings = [
    measureWarning(measure, data),
    coldWarning(protocol.split, 'validation', total),
    fewRowsWarning(total.rows),
  ];
  return { measure, data, spread, baselines, warnings: warnings.filter((warning) => warning !== null) };
}

function requireScorable(measure: MeasureName, baselines: Baselines, rows: number): void {
  const { label, ranking } = MEASURES[measure];
  if (baselines[ranking ? 'popular' : 'mean'][measure] !== null) return;
  const cause =
    rows === 0
      ? 'the validation part is empty'
      : `no validation row is ${ranking ? 'relevant' : 'left once the cold ones are dropped'}`;
  throw new InputError(
    `${label} cannot be measured: ${cause}. Use a larger validation part, fewer folds or more data.`,
  );
}

async function runGroup(
  cache: FoldCache,
  seed: number,
  group: WarmStartGroup,
  options: TrialOptions,
  onTrial: (trial: Trial) => void,
  job: Job,
): Promise<void> {
  const results: FoldResult[][] = group.trials.map(() => []);
  let reported = 0;
  const report = (trial: Trial): void => {
    reported++;
    onTrial(trial);
  };
  const isHopeless = (trial: Trial): boolean => trialLoss(trial, options.measure) > (group.dropAbove ?? Infinity);
  try {
    // Folds are fitted one after another, so a group that may be dropped has its first trial judged on all of them first.
    const probed = group.dropAbove !== undefined && cache.count > 1;
    for (const stage of probed ? [group.trials.slice(0, 1), group.trials.slice(1)] : [group.trials]) {
      for (let index = 0; index < cache.count && stage.length > 0; index++) {
        for await (const [params, result] of fitFold(cache.at(index), stage, seed, options, job)) {
          const at = group.trials.indexOf(params);
          if (results[at].push(result) < cache.count) continue;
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
async function* fitFold(
  fold: Fold,
  trials: ModelSettings[],
  seed: number,
  { measure, training: scoreTraining }: TrialOptions,
  job: Job,
): AsyncGenerator<[ModelSettings, FoldResult]> {
  const { ranking } = MEASURES[measure];
  const last = trials[trials.length - 1];
  let start = performance.now();
  const training = await startTraining(fold.set, last, seed, job);
  // A thread's first trial also loads the code and lays out the ratings, which would make its settings look slow.
  if (last.iterations !== undefined && !last.reduce) start = performance.now();
  try {
    let seconds = 0;
    for (const params of trials) {
      const steps = params === last ? training.steps : (params.iterations ?? training.steps);
      while (training.done < steps) {
        await checkpoint(job);
        training.step();
      }
      const model = training.model();
      seconds += (performance.now() - start) / 1000;
      yield [
        params,
        {
          ...fold.validation.assess(model, { ranking }),
          training: scoreTraining ? fold.training.score(model, { ranking, maxUsers: TRAINING_LIST_USERS }) : undefined,
          collapsed: isCollapsed(fold.set, model),
          seconds,
        },
      ];
      start = performance.now();
    }
  } finally {
    training.destroy();
  }
}
