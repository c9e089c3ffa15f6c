import type { DatasetSummary } from '../../data/summary.ts';
import { messageOf } from '../../errors.ts';
import { countOf } from '../../format.ts';
import type { Job } from '../../job.ts';
import { checkFits } from '../../memory.ts';
import { MEASURES, type MeasureName } from '../../metrics/registry.ts';
import type { ModelName } from '../../models/registry.ts';
import { type ModelSettings, resolveSettings } from '../../models/settings.ts';
import { HALF_LIFE } from '../../models/shared-parameters.ts';
import { refine } from '../../search/auto.ts';
import type { RunGroups, SweepEngine, WarmStartGroup } from '../../search/engine.ts';
import { groupRunner, nextGroups } from '../../search/search.ts';
import { bestTrial, failedTrial, type Trial, trialLoss } from '../../search/trial.ts';
import { allowanceOf, slownessOf, workOf } from './effort.ts';
import type { Leaderboard } from './leaderboard.ts';
import { type Opening, openingOf } from './openings.ts';
import type { ComparePlan } from './plan.ts';
import type { CompareOptions } from './result.ts';

/** What the stages of a comparison share. */
export interface Stage {
  data: DatasetSummary;
  plan: ComparePlan;
  board: Leaderboard;
  options: CompareOptions;
  job: Job;
}

/**
 * Tunes the models in rounds. In each, every model that has allowance left takes the next step of its own search.
 * A round depends only on the rounds before it, so neither the number of threads nor a pause changes anything.
 */
export async function tuneModels(engine: Pick<SweepEngine, 'run'>, stage: Stage): Promise<void> {
  const { data, plan, board, options, job } = stage;
  const { measure } = plan;
  const work = (groups: WarmStartGroup[]): number => groups.reduce((sum, each) => sum + workOf(data, measure, each), 0);
  const all = [...plan.baselines, ...plan.models.filter((model) => model !== 'mix')].map((model) => {
    const opening = openingOf(model, data, plan, options.memory);
    return { model, opening, first: work([{ trials: [opening.first] }]), spent: 0 };
  });
  const quickest = Math.min(...all.slice(plan.baselines.length).map(({ first }) => first));
  const searches = all.filter(({ model, first }) => {
    const cause = slownessOf(first, quickest);
    if (cause) board.leaveOut(model, cause);
    return !cause;
  });

  let count = 0;
  const onTrial = (trial: Trial, fresh: boolean): void => {
    board.add(trial);
    options.onTrial?.(trial, fresh);
    job.onProgress?.({ label: `Tuning: ${countOf(++count, 'trial')}` });
  };
  const run = groupRunner(
    withinMemory(engine, stage),
    { measure, training: false },
    { known: options.known?.trials, onTrial },
    job,
  );

  const stepOf = async ({ model, opening, first, spent }: (typeof searches)[number]): Promise<WarmStartGroup[]> => {
    const groups = await nextGroups(measure, board.trialsOf(model), (runGroups) => search(opening, measure, runGroups));
    if (spent === 0) return groups;
    const { best } = board.rowOf(model);
    // "Nothing beats the baseline" means little unless the best model has had its full allowance.
    const leader = board.ranked().find((row) => !row.baseline || row.model === model);
    const allowance =
      best && leader ? allowanceOf(measure, first, trialLoss(best, measure), trialLoss(leader.best, measure)) : 0;
    return spent + work(groups) <= allowance ? groups : [];
  };

  // The first round shows the cheap models first. Later ones start with the dear, so that the threads end together.
  for (let open = searches, order = 1; open.length > 0; order = -1) {
    const steps = await Promise.all(open.map(stepOf));
    open.forEach((search, at) => {
      search.spent += work(steps[at]);
      if (steps[at].length === 0) finish(search.model, stage);
      else if (board.rowOf(search.model).state === 'waiting') board.update(search.model, { state: 'tuning' });
    });
    open = open.filter((_, at) => steps[at].length > 0);
    await run(steps.flat().sort((a, b) => order * (work([a]) - work([b]))));
  }
}

async function search({ first, changes }: Opening, measure: MeasureName, runGroups: RunGroups): Promise<void> {
  const tried = (await runGroups([{ trials: [first] }])).flat();
  if (tried[0].error) return;
  const best = (): ModelSettings => bestTrial(tried, measure)?.params ?? first;
  for (const change of changes) {
    tried.push(...(await runGroups([{ trials: [resolveSettings({ ...best(), ...change })] }])).flat());
  }
  // Auto-tune moves a half-life only between the ends of a list.
  await refine(best(), { halfLife: [HALF_LIFE.min, HALF_LIFE.max] }, measure, runGroups);
}

function finish(model: ModelName, { board, plan }: Stage): void {
  const cause = board.trialsOf(model)[0]?.error ?? `It has no ${MEASURES[plan.measure].label} on the validation part.`;
  if (board.rowOf(model).best) board.update(model, { state: 'tuned' });
  else board.leaveOut(model, cause);
}

/** Why a fit would run out of memory, or null if it would not. */
export function memoryProblem(params: ModelSettings, { data, options }: Stage): string | null {
  try {
    checkFits(data, params, options.memory);
    return null;
  } catch (error) {
    return messageOf(error);
  }
}

/** A fit that is too large fails without being started. */
const withinMemory = (engine: Pick<SweepEngine, 'run'>, stage: Stage): Pick<SweepEngine, 'run'> => ({
  run(groups, options, onTrial, job) {
    const fitting = groups.filter(({ trials }) => {
      const problem = memoryProblem(trials[0], stage);
      for (const params of problem ? trials : []) onTrial(failedTrial(params, problem ?? ''));
      return !problem;
    });
    return engine.run(fitting, options, onTrial, job);
  },
});
