import type { SparkJob } from '../job.ts';
import { blocks, float, lines, literal, type Section, wrapped } from './python.ts';

/** With these, Spark on one machine listens on loopback only. */
export const LOOPBACK_SETTINGS = {
  'spark.driver.host': '127.0.0.1',
  'spark.driver.bindAddress': '127.0.0.1',
  'spark.ui.enabled': 'false',
};

export function settingsSection(job: SparkJob): Section {
  const { experiment, settings, candidates, titles, test } = job;
  const { rank, lambda, iterations, alpha, damping, halfLife } = settings;
  const folds = experiment.search?.folds;
  return {
    title: 'Settings',
    about: 'A path may be a file, a folder or any URI that Spark supports. On a cluster, every worker must reach it.',
    code: lines(
      wrapped('RATINGS = ', job.ratings.paths),
      test && wrapped('TEST = ', test.paths),
      titles && `TITLES = ${literal(titles.path)}`,
      `OUTPUT = ${literal(job.output)}`,
      `SEED = ${experiment.seed}`,
      `K = ${experiment.evaluation.k}  # the length of a list`,
      damping !== undefined && `DAMPING = ${float(damping)}`,
      halfLife !== undefined && `HALF_LIFE = ${float(halfLife)}  # in days`,
      folds !== undefined && `FOLDS = ${folds}`,
      candidates && `MEASURE = ${literal(job.measure)}`,
      candidates ? wrapped('CANDIDATES = ', candidates) : wrapped('SETTINGS = ', { rank, lambda, iterations, alpha }),
    ),
  };
}

function startFunction({ api, report }: SparkJob): string {
  return lines(
    'def start_spark() -> SparkSession:',
    api === 'dataframe' &&
      !report &&
      `    if is_remote() or "SPARK_REMOTE" in os.environ:  # Spark Connect: the server has its own settings
        session = SparkSession.builder.getOrCreate()
        atexit.register(session.stop)  # or Python hangs as it ends, while it tells the server to drop the models
        return session`,
    '    from pyspark import SparkConf, SparkContext  # which a client of Spark Connect may lack',
    '',
    '    SparkContext._ensure_initialized()  # lets SparkConf see what spark-submit was given',
    '    conf = SparkConf().setAppName("Latent Lab").set("spark.cleaner.referenceTracking.cleanCheckpoints", "true")',
    '    if conf.get("spark.master", "local").startswith("local"):  # one machine: stay off the network, shuffle little',
    ...Object.entries({ ...LOOPBACK_SETTINGS, 'spark.sql.shuffle.partitions': '4' }).map(
      ([key, value]) => `        conf.setIfMissing(${literal(key)}, ${literal(value)})`,
    ),
    '    session = SparkSession.builder.config(conf=conf).getOrCreate()',
    !report && '    session.sparkContext.setLogLevel("ERROR")',
    '    session.sparkContext.setCheckpointDir(f"{OUTPUT}-checkpoints")  # safe to delete once the job has ended',
    '    return session',
  );
}

const CHECKPOINT = `def checkpoint(rows: DataFrame) -> DataFrame:
    """Over Spark Connect only the server can name a folder for checkpoints. Without one, the workers keep them."""
    has_folder = not is_remote() or spark.conf.get("spark.checkpoint.dir", None)
    return rows.checkpoint() if has_folder else rows.localCheckpoint()`;

export const sessionSection = (job: SparkJob): Section => ({
  title: 'Start Spark',
  about:
    "Each of ALS's iterations builds on the last. Checkpoints cut that chain, which would otherwise overflow the " +
    'stack after a few dozen iterations.',
  code: blocks(
    startFunction(job),
    CHECKPOINT,
    lines('spark = start_spark()', job.report && 'print("Reading the ratings")\nbegan = time.monotonic()'),
  ),
});

const IMPORTS: [module: string, names: string[]][][] = [
  [
    ['collections.abc', ['Callable']],
    ['typing', ['Any']],
  ],
  [
    ['py4j.protocol', ['Py4JJavaError']],
    ['pyspark', ['RDD']],
    ['pyspark.errors', ['PySparkException']],
    ['pyspark.ml.evaluation', ['RankingEvaluator']],
    ['pyspark.ml.recommendation', ['ALS', 'ALSModel']],
    ['pyspark.mllib.evaluation', ['RankingMetrics', 'RegressionMetrics']],
    ['pyspark.mllib.recommendation', ['ALS', 'MatrixFactorizationModel', 'Rating']],
    ['pyspark.sql', ['Column', 'DataFrame', 'Row', 'SparkSession', 'Window']],
  ],
];

/** Imports what the code uses and no more. */
export function importsFor({ api, report }: SparkJob, sections: Section[]): string {
  const code = sections.map((section) => section.code.replace(/""".*?"""|"(?:\\.|[^"\\\n])*"|#.*/g, '')).join('\n');
  const otherApi = api === 'rdd' ? 'pyspark.ml.' : 'pyspark.mllib.';
  const [standard, installed] = IMPORTS.map((group) =>
    group.map(([module, names]) => {
      const used = names.filter((name) => new RegExp(`\\b${name}\\b`).test(code));
      return used.length > 0 && !module.startsWith(otherApi) && `from ${module} import ${used.join(', ')}`;
    }),
  );
  return lines(
    /\batexit\./.test(code) && 'import atexit',
    'import json',
    /\bos\./.test(code) && 'import os',
    report && 'import time',
    ...standard,
    '',
    'import numpy as np',
    ...installed,
    'from pyspark.sql import functions as F',
    'from pyspark.sql.utils import is_remote',
  );
}
