import type { Experiment, Space } from '../experiment/experiment.ts';
import { MEASURES, type MeasureName } from '../metrics/registry.ts';
import type { SearchRange } from '../models/parameters.ts';
import {
  changeSettings,
  type ModelSettings,
  type ParamName,
  paramsOf,
  resolveSettings,
  takenBy,
} from '../models/settings.ts';
import type { RunGroups, SweepContext, WarmStartGroup } from './engine.ts';
import { distinct, endsOf, listIn, numberOf, pointOf, startingPoints, tidy } from './space.ts';
import { type Trial, trialKey, trialLoss } from './trial.ts';

/*
 * A compass search on a log scale: from the best point so far, try a step each way along one parameter, and keep going
 * while that pays. Each batch depends only on the batches before it, so the number of threads changes nothing.
 */

/** For a number that the user lists, and that has no search range of its own. */
const USUAL_STEPS = [2, 1.4];
/** Each with the share of the best lambda that it starts from. */
const SMALL_RANKS = [
  [2, 0.7],
  [3, 0.85],
  [5, 1],
];
/** The finalists are also trained this many times as long. */
const LONGER = [1.5, 2];
const MAX_STEPS = 12;
/** A trial is first scored after this share of its iterations, beside the best one at the same point. */
const PROBE_SHARE = 0.4;
/** Shares of the best score: how far behind at the probe is hopeless, and the least gain that earns another step. */
const MARGINS = { pairs: { hopeless: 0.02, gain: 0.001 }, lists: { hopeless: 0.15, gain: 0.01 } };

export async function autoTune(experiment: Experiment, context: SweepContext, runGroups: RunGroups): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const settings of startingPoints(experiment)) {
    const compass = new Compass(experiment.search?.space ?? {}, context.measure, runGroups);
    await compass.search(compass.firstPoint(settings, context));
    trials.push(...compass.trials.values());
  }
  return trials;
}

/** The same search, from a point of the caller's own. */
export const refine = (point: ModelSettings, space: Space, measure: MeasureName, runGroups: RunGroups): Promise<void> =>
  new Compass(space, measure, runGroups).search(point);

const rangeOf = ({ model }: ModelSettings, name: ParamName): SearchRange | undefined => numberOf(model, name)?.search;

class Compass {
  readonly trials = new Map<string, Trial>();
  readonly #space: Space;
  readonly #measure: MeasureName;
  readonly #runGroups: RunGroups;
  readonly #margins: (typeof MARGINS)['pairs'];
  /** The best finished point, and its loss at the probe and at the end. */
  #best!: { point: ModelSettings; probe: number; loss: number };

  constructor(space: Space, measure: MeasureName, runGroups: RunGroups) {
    this.#space = space;
    this.#measure = measure;
    this.#runGroups = runGroups;
    this.#margins = MARGINS[MEASURES[measure].input];
  }

  async search(point: ModelSettings): Promise<void> {
    this.#best = { point, probe: Infinity, loss: Infinity };
    await this.#try([point]);
    const names = takenBy(point.model).toSorted(
      (a, b) => Number(!!rangeOf(point, a)?.costly) - Number(!!rangeOf(point, b)?.costly),
    );
    for (const name of names) if (!numberOf(point.model, name)) await this.#tryChoices(name);
    const passes = Math.max(0, ...names.map((name) => this.#stepsOf(point, name).length));
    for (let pass = 0; pass < passes; pass++) {
      for (const name of names) {
        const factor = this.#stepsOf(point, name)[pass];
        if (factor && this.#best.point[name] !== undefined) await this.#walk(name, factor);
      }
    }
    const finalists = new Set([this.#best.point]);
    if (point.rank !== undefined && point.lambda !== undefined) await this.#trySmallRanks();
    if (point.iterations !== undefined) await this.#trainLonger([...finalists.add(this.#best.point)]);
  }

  /** The given settings, with each list's first choice, and each number at its start and within its list's ends. */
  firstPoint(given: ModelSettings, { spread, data }: SweepContext): ModelSettings {
    const choices = takenBy(given.model).filter((name) => this.#space[name] && !numberOf(given.model, name));
    let point = pointOf({ ...given, ...Object.fromEntries(choices.map((name) => [name, this.#space[name]?.[0]])) });
    for (const name of paramsOf(point).filter((each) => numberOf(given.model, each))) {
      const { costly, relative, scalesWithValues } = rangeOf(point, name) ?? {};
      const own = relative && point[name] === 0 ? pointOf({ ...point, [name]: undefined })[name] : point[name];
      const start = costly?.start ?? own ?? this.#space[name]?.[0];
      const unit = scalesWithValues ? 1.5 * (spread || Math.abs(data.scale.max) || 1) : 1;
      if (start !== undefined) point = this.#moved({ ...point, [name]: start }, name, unit);
    }
    return point;
  }

  #stepsOf(point: ModelSettings, name: ParamName): readonly number[] {
    const isListed = name !== 'iterations' && this.#space[name] && numberOf(point.model, name);
    return rangeOf(point, name)?.steps ?? (isListed ? USUAL_STEPS : []);
  }

  async #tryChoices(name: ParamName): Promise<void> {
    const { point } = this.#best;
    const others = listIn(this.#space, name)?.filter((value) => value !== point[name]) ?? [];
    const points = others.map((value) => resolveSettings(changeSettings(point, { [name]: value })));
    if (points.length > 0) await this.#try(points.map((other) => this.#moved(other, 'lambda', 1)));
  }

  async #walk(name: ParamName, factor: number): Promise<void> {
    let factors = [1 / factor, factor];
    for (let step = 0; step < MAX_STEPS; step++) {
      const { point, loss } = this.#best;
      await this.#try(factors.map((by) => this.#moved(point, name, by)));
      const reached = this.#best;
      // Beyond a collapse every lambda scores alike, so nothing points the way back.
      if (name === 'lambda' && this.trials.get(trialKey(reached.point))?.collapsed) {
        this.#best = { point: this.#moved(reached.point, name, 1 / 8), probe: Infinity, loss: Infinity };
        factors = [1, 1 / factor];
      } else if (loss - reached.loss >= this.#margins.gain * Math.abs(reached.loss) && reached.point !== point) {
        factors = [Number(reached.point[name]) > Number(point[name]) ? factor : 1 / factor];
      } else return;
    }
  }

  async #try(candidates: ModelSettings[]): Promise<void> {
    const { probe } = this.#best;
    const dropAbove = Number.isFinite(probe) ? probe + this.#margins.hopeless * Math.abs(probe) : undefined;
    const points = distinct(candidates);
    const groups = await this.#run(points.map((point) => ({ trials: this.#stopsOf(point), dropAbove })));
    groups.forEach((group, at) => {
      const last = group[group.length - 1];
      const loss = trialLoss(last, this.#measure);
      // Every later step would pay for a higher rank, so it has to earn its place.
      const toll = (points[at].rank ?? 0) > (this.#best.point.rank ?? 0) ? this.#margins.gain * Math.abs(loss) : 0;
      if (last.params.iterations !== points[at].iterations || !(loss + toll < this.#best.loss)) return;
      this.#best = { point: points[at], loss, probe: group.length > 1 ? trialLoss(group[0], this.#measure) : Infinity };
    });
  }

  /** On sparse data a tiny rank with less lambda is a valley of its own, which no single step leads to. It costs little. */
  async #trySmallRanks(): Promise<void> {
    const { point } = this.#best;
    const small = SMALL_RANKS.map(([rank, lambdaFactor]) =>
      this.#moved(this.#moved(point, 'rank', rank / (point.rank ?? 1)), 'lambda', lambdaFactor),
    );
    await this.#try(small);
    if (this.#best.point !== point) await this.#walk('lambda', this.#stepsOf(point, 'lambda').at(-1) ?? 1);
  }

  async #trainLonger(points: ModelSettings[]): Promise<void> {
    const groups = points.map((point) => distinct(LONGER.map((factor) => this.#moved(point, 'iterations', factor))));
    await this.#run(groups.map((trials) => ({ trials })));
  }

  async #run(groups: WarmStartGroup[]): Promise<Trial[][]> {
    const results = await this.#runGroups(groups);
    for (const trial of results.flat()) this.trials.set(trialKey(trial.params), trial);
    return results;
  }

  #stopsOf(point: ModelSettings): ModelSettings[] {
    if (point.iterations === undefined) return [point];
    const probe = this.#moved(point, 'iterations', PROBE_SHARE);
    return probe.iterations === point.iterations ? [point] : [probe, point];
  }

  /** A list that the user gave bounds its parameter, so a single value pins it. */
  #moved(point: ModelSettings, name: ParamName, factor: number): ModelSettings {
    const parameter = numberOf(point.model, name);
    if (!parameter || point[name] === undefined) return point;
    const { min, max, search } = parameter;
    const [low, high] = endsOf(listIn(this.#space, name) ?? [min, search?.costly?.max ?? max]);
    // No factor leads to 0 or away from it, so the last step down goes there, and the first step up leaves it.
    const least = low === 0 && !search?.relative ? Math.min(high, search?.ends[1] ?? high) / 100 : 0;
    const scaled = Number(point[name]) * factor;
    const value = factor === 1 || scaled >= least ? scaled : factor > 1 ? least : 0;
    return { ...point, [name]: Math.min(high, Math.max(low, tidy(parameter, value))) };
  }
}
