import type { Experiment, MeasureName, SweptParam } from '../experiment/experiment.ts';
import type { ModelSettings } from '../experiment/models.ts';
import { PARAMETERS } from '../experiment/parameters.ts';
import { MEASURES } from '../metrics/scores.ts';
import type { SweepContext, WarmStartGroup } from './engine.ts';
import { axesOf, endsOf, type Space, startingPoints, tidy } from './space.ts';
import { type Trial, trialKey, trialLoss } from './trial.ts';

/*
 * A compass search on a log scale: from the best point so far, try a step each way along one parameter, and keep going
 * while that pays. Each batch depends only on the batches before it, so the number of threads changes nothing.
 */

type RunGroups = (groups: WarmStartGroup[]) => Promise<Trial[][]>;

const FINEST_STEP = 1.18;
/** Which parameter moves next, and by what factor. Wide steps find the region at a cheap rank; narrow ones finish. */
const MOVES: [SweptParam, number][] = [
  ['lambda', 2],
  ['alpha', 3],
  ['rank', 2],
  ['lambda', 1.4],
  ['alpha', 1.7],
  ['rank', 2],
  ['lambda', FINEST_STEP],
];
/** Each with the share of the best lambda that it starts from. */
const SMALL_RANKS = [
  [2, 0.7],
  [3, 0.85],
  [5, 1],
];
/** The finalists are also trained this many times as long. */
const LONGER = [1.5, 2];
const START_RANK = 8;
const HIGHEST_RANK = 128;
const MAX_STEPS = 12;
/** A trial is first scored after this share of its iterations, beside the best one at the same point. */
const PROBE_SHARE = 0.4;
/** Shares of the best score: how far behind at the probe is hopeless, and the least gain that earns another step. */
const MARGINS = { error: { hopeless: 0.02, gain: 0.001 }, ranking: { hopeless: 0.15, gain: 0.01 } };

export async function autoTune(experiment: Experiment, context: SweepContext, runGroups: RunGroups): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const settings of startingPoints(experiment)) {
    const compass = new Compass(experiment.search?.space ?? {}, context.measure, runGroups);
    await compass.search(firstPoint(settings, context));
    trials.push(...compass.trials.values());
  }
  return trials;
}

/** Multiplying every value by s turns plain ALS's best lambda into s times as much. Other models are free of scale. */
function firstPoint(settings: ModelSettings, { spread, data }: SweepContext): ModelSettings {
  const unit = settings.model === 'als' ? 1.5 * (spread || Math.abs(data.scale.max) || 1) : 1;
  return {
    ...settings,
    ...(settings.rank !== undefined && { rank: START_RANK }),
    ...(settings.lambda !== undefined && { lambda: (settings.lambda || 0.1) * unit }),
  };
}

const distinct = (points: ModelSettings[]): ModelSettings[] => [
  ...new Map(points.map((point) => [trialKey(point), point])).values(),
];

class Compass {
  readonly trials = new Map<string, Trial>();
  readonly #space: Space;
  readonly #measure: MeasureName;
  readonly #runGroups: RunGroups;
  readonly #margins: (typeof MARGINS)['error'];
  /** The best finished point, and its loss at the probe and at the end. */
  #best!: { point: ModelSettings; probe: number; loss: number };

  constructor(space: Space, measure: MeasureName, runGroups: RunGroups) {
    this.#space = space;
    this.#measure = measure;
    this.#runGroups = runGroups;
    this.#margins = MARGINS[MEASURES[measure].ranking ? 'ranking' : 'error'];
  }

  async search(start: ModelSettings): Promise<void> {
    const point = axesOf(start).reduce((moved, name) => this.#moved(moved, name, 1), start);
    this.#best = { point, probe: Infinity, loss: Infinity };
    await this.#try([point]);
    for (const [name, factor] of MOVES) if (point[name] !== undefined) await this.#walk(name, factor);
    const finalists = new Set([this.#best.point]);
    if (point.rank !== undefined && point.lambda !== undefined) await this.#trySmallRanks();
    if (point.iterations !== undefined) await this.#trainLonger([...finalists.add(this.#best.point)]);
  }

  async #walk(name: SweptParam, factor: number): Promise<void> {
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
        factors = [(reached.point[name] ?? 0) > (point[name] ?? 0) ? factor : 1 / factor];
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
    if (this.#best.point !== point) await this.#walk('lambda', FINEST_STEP);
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
  #moved(point: ModelSettings, name: SweptParam, factor: number): ModelSettings {
    const { min, max } = PARAMETERS[name];
    const [low, high] = endsOf(this.#space[name] ?? [min, name === 'rank' ? HIGHEST_RANK : max]);
    return { ...point, [name]: Math.min(high, Math.max(low, tidy(name, (point[name] ?? 0) * factor))) };
  }
}
