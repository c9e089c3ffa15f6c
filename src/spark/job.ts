import type { Feedback, ItemKind, Scale } from '../core/data/dataset.ts';
import type { Experiment } from '../core/experiment/experiment.ts';
import { hasRatingScale, measureFor, predictsValues } from '../core/metrics/measure.ts';
import type { MeasureName } from '../core/metrics/registry.ts';
import { needsLists } from '../core/metrics/registry.ts';
import type { ModelName } from '../core/models/registry.ts';
import { type ModelSettings, resolveSettings } from '../core/models/settings.ts';
import { plannedTrials } from '../core/search/space.ts';
import { heldOutBy, SPLITS } from '../core/splits/registry.ts';
import { checkSupported, type SPARK_SWEEPS } from './support.ts';
import type { SparkTable } from './table.ts';

export const SPARK_APIS = ['dataframe', 'rdd'] as const;
export type SparkApi = (typeof SPARK_APIS)[number];

/** The lab's own list of titles, or a catalogue that it has not seen, with ids and titles in its first two columns. */
export interface Titles {
  path: string;
  form: 'lab' | 'parquet' | { separator: string };
}

/** Where the data is, and what the lab knows of it before `prepare`. */
export interface SparkData {
  ratings: SparkTable;
  test?: SparkTable;
  titles?: Titles;
  feedback: Feedback;
  /** The range of the values that the lab has seen. */
  scale: Scale;
  itemKind: ItemKind;
}

export interface JobOptions {
  api: SparkApi;
  /** The folder or URI that the job writes. */
  output: string;
  /** Adds what the local engine reports and a reader can do without: baselines, intervals, coverage and timings. */
  report?: boolean;
}

/** Everything that decides a program's text. */
export interface SparkJob extends SparkData, JobOptions {
  experiment: Experiment;
  /** With every default filled in; in a sweep, those of the first trial. */
  settings: ModelSettings;
  /** Null for one fit. */
  candidates: Partial<Record<(typeof SPARK_SWEEPS)[number], number>>[] | null;
  measure: MeasureName;
  ranksTrials: boolean;
  scoresErrors: boolean;
  /** Whether the report has baselines that predict values, as it can beside a model that does not. */
  guessesValues: boolean;
  /** Whether values are ratings on a scale, of which only the high ones are relevant. */
  isRated: boolean;
  statedScale: Scale | null;
  /** The parts that the fitted model, or a sweep's winner, is scored on. */
  heldOut: ('validation' | 'test')[];
  /** Whether the split deals out events, which are merged within each part. */
  cutsEvents: boolean;
  /** Whether the parts follow one another in time. */
  hasDates: boolean;
  hasTimes: boolean;
  /** Whether each row keeps the times of its events, for a half-life or a baseline. */
  keepsTimes: boolean;
  /** Whether the test score comes from a second fit, on training plus validation. */
  refitsForTest: boolean;
  /** Whether test lists must hide validation items that the model was not trained on. */
  hidesValidation: boolean;
  /** Whether that model has left some ratings out, so that the final one must be fitted afresh. */
  refits: boolean;
}

/** Throws if the experiment has something that Spark cannot do. */
export function planJob(experiment: Experiment, data: SparkData, options: JobOptions): SparkJob {
  checkSupported(experiment);
  const { search, split, evaluation } = experiment;
  const trials = search ? plannedTrials(experiment) : null;
  const settings = trials?.[0] ?? resolveSettings(experiment.model);
  const binary = experiment.data.prepare?.binary !== undefined;
  const feedback = binary ? 'implicit' : data.feedback;
  const measure = measureFor(evaluation, { feedback, scale: data.scale }, [settings.model]);
  const { validation, test } = heldOutBy(split);
  const validates = validation && (!search || (options.report && !search.folds));
  const heldOut = [...(validates ? ['validation' as const] : []), ...(test ? ['test' as const] : [])];
  const hasErrors = (model: ModelName): boolean =>
    (heldOut.length > 0 || !!search) && (predictsValues(model, feedback) || !needsLists(measure));
  const { chronological: cutsEvents = false, refits = false } = SPLITS[split.kind];
  const hasTimes = data.ratings.plan.timeFormat !== null;
  const holdsOutBoth = validation && test && !search?.folds;
  return {
    ...data,
    ...options,
    experiment,
    settings,
    candidates: trials?.map(({ rank, lambda, iterations, alpha }) => ({ rank, lambda, iterations, alpha })) ?? null,
    measure,
    ranksTrials: needsLists(measure),
    scoresErrors: hasErrors(settings.model),
    guessesValues: !!options.report && hasErrors('mean'),
    isRated: hasRatingScale(feedback, data.scale),
    statedScale: binary ? null : (experiment.data.read?.scale ?? null),
    heldOut,
    cutsEvents,
    hasDates: split.kind === 'date' || split.kind === 'time',
    hasTimes,
    keepsTimes: settings.halfLife !== undefined || (!!options.report && (hasTimes || feedback === 'implicit')),
    refitsForTest: holdsOutBoth && refits,
    hidesValidation: holdsOutBoth && !refits && !evaluation.seen,
    refits: (validation && !search?.folds) || (test && split.kind !== 'file'),
  };
}
