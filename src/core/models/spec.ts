import type { Feedback } from '../data/dataset.ts';
import type { DatasetSummary } from '../data/summary.ts';
import type { ModelFamily, ModelLibrary } from './model.ts';
import type { Parameter } from './parameters.ts';
import type { ModelSettings, Params } from './settings.ts';

export type DataSize = Pick<DatasetSummary, 'ratings' | 'users' | 'items'> & { feedback?: Feedback };

export type ParamSpec<Value, P> = Parameter & {
  /** Undefined means off. A function is given the settings as the user stated them. */
  default: Value | undefined | ((given: Partial<P>) => Value);
  /** Other settings can switch it off. Its default then says the same as leaving it out, and any other value is refused. */
  unused?: { when(given: Partial<P>): boolean; reason: string };
};

/** In the order in which forms, links and the keys of stored trials have them. */
export type ParamSpecs<P> = { [Name in keyof P]: ParamSpec<P[Name], P> };

/** All that is known of a model without loading its code. */
export interface ModelSpec<P = object> {
  label: string;
  help: string;
  /** The kinds of data that it is meant for. It still runs on the other kind. */
  suits: readonly Feedback[];
  /** Whether the data has what it learns from, where ratings alone will not do. */
  appliesTo?(data: DatasetSummary): boolean;
  /** Whether its output is a predicted value, so that RMSE has a meaning. */
  predictsValues: boolean;
  /** A baseline is scored beside every model, wherever it applies. */
  baseline?: boolean;
  /** Whether it still serves newcomers once its ratings and its `users.*` arrays are gone. */
  servesWithoutUsers?: boolean;
  /** Whether it may learn from the catalogue, so that another catalogue makes it another model. */
  readsCatalogue?: boolean;
  /** Whether it scores items that nobody has rated, from the catalogue. */
  scoresNewItems?: boolean;
  /** Whether such items enter its lists unasked. */
  listsNewItems?: boolean;
  params: ParamSpecs<P>;
  /** The most memory that a fit holds, beyond the ratings and their ids. */
  bytes(size: DataSize, params: P): number;
  /** Roughly, in nanoseconds on one thread: one fit, and everyone's list. */
  cost(size: DataSize, params: P): { fit: number; lists: number };
  load(library: ModelLibrary): Promise<ModelFamily>;
}

/** Resolved settings, typed for the model that reads them: it has every parameter that it takes. */
export const paramsIn = (resolved: ModelSettings): Params => resolved as Params;
