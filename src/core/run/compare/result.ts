import type { DatasetSummary } from '../../data/summary.ts';
import type { Comparison, Estimate, Interval } from '../../metrics/estimate.ts';
import type { MeasureName } from '../../metrics/registry.ts';
import type { Scores } from '../../metrics/scores.ts';
import type { ModelName } from '../../models/registry.ts';
import type { ModelSettings } from '../../models/settings.ts';
import type { Trial } from '../../search/trial.ts';
import type { Dates } from '../../splits/splitter.ts';
import type { TestRequest } from './engine.ts';
import type { ComparePlan } from './plan.ts';

/** Ids and titles are the user's text. */
export interface ShownItem {
  id: string;
  title: string;
}

export type Activity = 'light' | 'heavy';

/** What is known of the test, whatever the model. */
export interface TestFacts {
  counts: { train: number; validation: number; test: number };
  /** In seconds since 1970, where the rows have times. */
  dates: { first: number; last: number } | null;
  /** Of each part, where the parts follow one another in time. */
  periods?: Dates;
  /** Tested users with a history are light up to `lightUpTo` training rows, their median, and heavy above it. */
  activity: { lightUpTo: number } & Record<Activity, number>;
  /** The few people whose lists are shown, from a light user to a heavy one. `history` is a part of theirs. */
  people: { id: string; ratings: number; history: ShownItem[] }[];
  warnings: string[];
}

/** One model, refitted on training plus validation and tested. It is plain JSON, and is stored as it is. */
export interface ModelTest {
  params: ModelSettings;
  test: Scores;
  /** Of the deciding measure, for paired tests. Absent for a measure that has no interval. */
  estimate?: Estimate;
  /** The deciding measure within each group; null where the group has nothing to score. */
  byActivity: Record<Activity, { score: number | null; interval: Interval | null }>;
  /** One for each of `TestFacts.people`. A hit is an item that the person went on to like or take. */
  lists: (ShownItem & { hit: boolean })[][];
  /** The time of that one fit. */
  seconds: number;
  /** What qualifies the model, in sentences: "It keeps to the 6,000 most used of 17,632 items." */
  notes: string[];
}

export interface ComparedModel extends Omit<ModelTest, 'estimate'> {
  model: ModelName;
  baseline: boolean;
  validation: Scores;
  /** How many settings were tried. */
  trials: number;
  /**
   * The paired test on the test part: this score less the best baseline's, and the share by which it is better
   * (negative where it is worse). Null for that baseline itself, and where there is no test score.
   */
  againstBaseline: (Comparison & { improvement: number | null }) | null;
}

/** A model that failed, did not fit, or (a mix) gained no more than noise. */
export interface LeftOut {
  model: ModelName;
  cause: string;
}

export interface CompareResult extends TestFacts {
  measure: MeasureName;
  plan: ComparePlan;
  data: DatasetSummary;
  /** Baselines too, best on validation data first. */
  models: ComparedModel[];
  /** The winner, chosen on validation data. It may be a baseline. On errors it is `bias`, unless one beats that by more than noise. */
  best: ComparedModel;
  /** The baseline that was chosen in the same way. */
  bestBaseline: ModelName;
  leftOut: LeftOut[];
  /** One plain sentence. */
  verdict: string;
  seconds: { tune: number; test: number };
}

/** A row of the leaderboard while a comparison runs. */
export interface Standing {
  model: ModelName;
  baseline: boolean;
  state: 'waiting' | 'tuning' | 'tuned' | 'testing' | 'tested' | 'left-out';
  trials: number;
  /** The best so far on validation data. */
  best?: Trial;
  tested?: ModelTest;
  /** Why it was left out. */
  cause?: string;
}

/** What a comparison is resumed from. All of it must come from the same data, test file and `plan.protocol`. */
export interface KnownWork {
  trials?: Iterable<Trial>;
  tests?: Iterable<ModelTest>;
}

export interface CompareOptions extends Pick<TestRequest, 'testData'> {
  /** None of it is run again. */
  known?: KnownWork;
  /** The bytes that one fit may take. */
  memory?: number;
  /** `fresh` is false for what came from `known`. */
  onTrial?(trial: Trial, fresh: boolean): void;
  onTest?(test: ModelTest, fresh: boolean): void;
  /** Called at the start and after every change, with the best on validation data first. */
  onStandings?(standings: Standing[]): void;
}
