import { parseExperiment } from '../core/experiment/experiment.ts';
import { type JobOptions, planJob, SPARK_APIS, type SparkData, type SparkJob } from '../spark/job.ts';
import { plainTable, type SparkTable } from '../spark/table.ts';

const STARS: SparkData = {
  ratings: plainTable('ratings.csv', true),
  feedback: 'explicit',
  scale: { min: 1, max: 5 },
  itemKind: 'film',
};

export const jobOf = (settings: object, data: Partial<SparkData> = {}, options: Partial<JobOptions> = {}): SparkJob =>
  planJob(parseExperiment(settings), { ...STARS, ...data }, { api: 'dataframe', output: 'out', ...options });

const parts = [60, 20, 20];
const parquet = { ...STARS.ratings, form: { format: 'parquet', separator: null, encoding: null } } as const;
const typed: SparkTable = {
  ...parquet,
  basePath: 'lake',
  form: { ...parquet.form, types: ['decimal', 'partition', 'boolean', 'nanoseconds'] },
  plan: { ...parquet.plan, numericIds: ['user', 'item'], floatIds: ['item'] },
};
const spaced = { ...STARS.ratings, form: { format: 'text', separator: ' ', encoding: null } } as const;

const VARIANTS: [settings: object, data?: Partial<SparkData>][] = [
  [{}, { titles: { path: 'titles.json', form: 'lab' } }],
  [{ split: { kind: 'none' } }, { ratings: parquet, titles: { path: 'films.parquet', form: 'parquet' } }],
  [
    {
      split: { kind: 'time', parts },
      model: { model: 'biased', biases: 'first' },
      search: { space: { lambda: [0, 1] } },
    },
  ],
  [
    { split: { kind: 'user-time', parts }, model: { model: 'implicit' }, search: { folds: 3 } },
    { feedback: 'implicit' },
  ],
  [
    {
      data: {
        source: { kind: 'sample' },
        prepare: { binary: {}, subsample: { share: 0.5, seed: 1 }, minItemRatings: 2 },
      },
      split: { kind: 'date', dates: ['2011-10-10', '2011-11-10'] },
      model: { model: 'implicit', halfLife: 30 },
      evaluation: { seen: 'allow' },
    },
    { feedback: 'implicit' },
  ],
  [{ split: { kind: 'date', dates: ['2011-11-10'] }, search: { folds: 2 } }],
  [{ split: { kind: 'leave-last', last: [1, 1] }, search: {} }, { feedback: 'implicit' }],
  [{ split: { kind: 'digit' }, model: { model: 'als', nonnegative: true }, evaluation: { cold: 'drop', clip: false } }],
  [{ split: { kind: 'none' }, search: { strategy: 'random', trials: 4, folds: 2 } }, { ratings: spaced }],
  [
    {
      data: {
        source: { kind: 'sample' },
        prepare: { binary: { min: 4 }, subsample: { share: 0.5, seed: 1 }, minUserRatings: 3 },
      },
      split: { kind: 'file', test: 'test.parquet' },
    },
    { test: typed, titles: { path: 'films.dat', form: { separator: '::' } } },
  ],
];

/** Between them, these reach every step that a program can have, as exported and as submitted. */
export const variedJobs = (): SparkJob[] =>
  VARIANTS.flatMap(([settings, data]) => [
    ...SPARK_APIS.map((api) => jobOf(settings, data, { api })),
    jobOf(settings, data, { report: true }),
  ]);
