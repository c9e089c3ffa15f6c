import type { MeasureName } from '../../metrics/registry.ts';
import type { ModelName } from '../../models/registry.ts';
import { MODELS } from '../../models/settings.ts';
import { bestTrial, type Trial, trialKey, trialLoss } from '../../search/trial.ts';
import type { ComparePlan } from './plan.ts';
import type { Standing } from './result.ts';

/** Every model's trials and state. It tells of each change. */
export class Leaderboard {
  readonly #measure: MeasureName;
  readonly #rows = new Map<ModelName, Standing>();
  readonly #trials = new Map<string, Trial>();
  readonly #onChange?: (standings: Standing[]) => void;

  constructor({ measure, baselines, models }: ComparePlan, onChange?: (standings: Standing[]) => void) {
    this.#measure = measure;
    this.#onChange = onChange;
    for (const model of [...baselines, ...models]) {
      this.#rows.set(model, { model, baseline: MODELS[model].baseline === true, state: 'waiting', trials: 0 });
    }
    onChange?.(this.standings());
  }

  /** In the order of their keys, so that a tie does not go to whichever thread finished first. */
  trialsOf(model: ModelName): Trial[] {
    return [...this.#trials]
      .filter(([, { params }]) => params.model === model)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, trial]) => trial);
  }

  add(trial: Trial): void {
    const { model } = trial.params;
    this.#trials.set(trialKey(trial.params), trial);
    const trials = this.trialsOf(model);
    this.update(model, { trials: trials.length, best: bestTrial(trials, this.#measure) });
  }

  update(model: ModelName, change: Partial<Standing>): void {
    this.#rows.set(model, { ...this.rowOf(model), ...change });
    this.#onChange?.(this.standings());
  }

  leaveOut(model: ModelName, cause: string): void {
    this.update(model, { state: 'left-out', cause });
  }

  rowOf(model: ModelName): Standing {
    return this.#rows.get(model) as Standing;
  }

  /** Best on validation data first, and a baseline before a model that only equals it. */
  standings(): Standing[] {
    const lossOf = ({ best, state }: Standing): number =>
      state === 'left-out' ? Infinity : best ? trialLoss(best, this.#measure) : Number.MAX_VALUE;
    return [...this.#rows.values()].sort((a, b) => (lossOf(a) === lossOf(b) ? 0 : lossOf(a) - lossOf(b)));
  }

  /** Those that have a score and are still in, best first. */
  ranked(): (Standing & { best: Trial })[] {
    return this.standings().flatMap(({ best, ...row }) => (best && row.state !== 'left-out' ? [{ ...row, best }] : []));
  }
}
