import { COLD_DAMPING } from '../../core/models/biases.ts';
import type { SparkJob } from '../job.ts';
import { blocks, float, lines, type Section } from './python.ts';

export const modelType = ({ api }: SparkJob): string => (api === 'rdd' ? 'MatrixFactorizationModel' : 'ALSModel');
const isBiased = ({ settings }: SparkJob): boolean => settings.model === 'biased';
const fillsColdRows = (job: SparkJob): boolean => job.scoresErrors && job.experiment.evaluation.cold === 'baseline';

export function biasSection(job: SparkJob): Section | null {
  if (!isBiased(job) && !fillsColdRows(job)) return null;
  return {
    title: 'Biases',
    about: lines(
      'The mean, plus how generous the user is, plus how well liked the item is. Damping pulls a bias towards 0 when it rests on few ratings.',
      isBiased(job) && "Spark's ALS has no biases, so they are taken out first and the factors fit what is left.",
      fillsColdRows(job) && 'The biases also predict the cold rows: those whose user or item was never trained.',
    ),
    code: `def fit_biases(train: DataFrame, damping: float) -> tuple[float, DataFrame, DataFrame]:
    mean = train.agg(F.avg("rating")).collect()[0][0]
    left, weight = F.col("rating") - mean, F.count("*") + damping
    users = train.groupBy("user").agg((F.sum(left) / weight).alias("user_bias"))
    left = left - F.col("user_bias")
    items = train.join(users, "user").groupBy("item").agg((F.sum(left) / weight).alias("item_bias"))
    return mean, users, items


def with_biases(rows: DataFrame, train: DataFrame, damping: float, name: str) -> DataFrame:
    """Adds a column: mean + user's bias + item's bias."""
    mean, users, items = fit_biases(train, damping)
    joined = rows.join(users, "user", "left").join(items, "item", "left").fillna(0.0, ["user_bias", "item_bias"])
    return joined.select(*rows.columns, (mean + F.col("user_bias") + F.col("item_bias")).alias(name))`,
  };
}

/** What ALS is given in the place of the rating. */
function targets(job: SparkJob): string | false {
  if (isBiased(job)) {
    return `    train = with_biases(train, train, DAMPING, "biases").withColumn("rating", F.col("rating") - F.col("biases"))`;
  }
  return (
    job.settings.confidence === 'log' &&
    `    # Spark's confidence is 1 + alpha * value. Giving it ln(1 + value) makes that logarithmic.
    train = train.withColumn("rating", F.signum("rating") * F.log1p(F.abs("rating")))`
  );
}

const WEIGHTS = `def with_weights(train: DataFrame, half_life: float) -> DataFrame:
    """An event counts half as much for each half-life before the latest, and a pair counts 1 at most."""
    now = train.agg(F.max(F.array_max("times"))).collect()[0][0]
    halvings = F.transform("times", lambda at: F.least(F.lit(60.0), (now - at) / (half_life * 86400)))
    total = F.aggregate(halvings, F.lit(0.0), lambda before, n: before + F.pow(F.lit(0.5), n))
    return train.withColumn("weight", F.least(F.lit(1.0), total))`;

/** Item blocks do not touch the starting factors, and on small data each costs more than its work. */
const ITEM_BLOCKS = 'numItemBlocks=min(10, 1 + counts["train"] // 100_000)';

function fitFunction(job: SparkJob): string {
  const { model, nonnegative } = job.settings;
  const implicit = model === 'implicit';
  const rdd = job.api === 'rdd';
  const options = [
    'rank=settings["rank"]',
    `${rdd ? 'iterations' : 'maxIter'}=settings["iterations"]`,
    `${rdd ? 'lambda_' : 'regParam'}=${rdd ? 'float(settings["lambda"])' : 'settings["lambda"]'}`,
    ...(implicit ? (rdd ? ['alpha=float(settings["alpha"])'] : ['implicitPrefs=True', 'alpha=settings["alpha"]']) : []),
    ...(nonnegative ? ['nonnegative=True'] : []),
    ...(rdd ? ['blocks=10'] : ['numUserBlocks=10', ITEM_BLOCKS, 'checkpointInterval=5']),
    'seed=SEED',
  ];
  return lines(
    `def fit(train: DataFrame, settings: dict[str, Any]) -> ${modelType(job)}:`,
    job.settings.halfLife !== undefined &&
      '    train = with_weights(train, HALF_LIFE).withColumn("rating", F.col("rating") * F.col("weight"))',
    targets(job),
    rdd && '    triples = train.rdd.map(lambda row: Rating(row.user, row.item, row.rating))',
    rdd ? `    return ALS.${implicit ? 'trainImplicit' : 'train'}(\n        triples,` : '    als = ALS(',
    ...options.map((option) => `        ${option},`),
    '    )',
    !rdd && '    return als.fit(train)',
  );
}

/** Adds the columns that a prediction is completed from. */
const biasColumns = (job: SparkJob): (string | false)[] => [
  isBiased(job) && '    rows = with_biases(rows, train, DAMPING, "biases")',
  fillsColdRows(job) && `    rows = with_biases(rows, train, ${float(COLD_DAMPING)}, "fallback")`,
];

const trainParameter = (job: SparkJob): string => (isBiased(job) || fillsColdRows(job) ? 'train: DataFrame, ' : '');
export const predictCall = (job: SparkJob): string => `predict(model, ${trainParameter(job) ? 'train, ' : ''}rows)`;

function predictFrame(job: SparkJob): string {
  const warm = isBiased(job) ? 'prediction + biases' : 'prediction';
  const complete = fillsColdRows(job) ? `if(cold, fallback, ${warm})` : warm;
  return lines(
    `def predict(model: ALSModel, ${trainParameter(job)}rows: DataFrame) -> DataFrame:`,
    ...biasColumns(job),
    `    return model.transform(rows)${complete === 'prediction' ? '' : `.withColumn("prediction", F.expr("${complete}"))`}`,
  );
}

function predictRdd(job: SparkJob): string {
  const warm = isBiased(job) ? 'dot + row.biases' : 'dot';
  return lines(
    `def predict(model: MatrixFactorizationModel, ${trainParameter(job)}rows: DataFrame) -> RDD[tuple[float, float]]:`,
    '    """Pairs of (prediction, rating)."""',
    '',
    '    def complete(row: Row, dot: float) -> tuple[float, float]:',
    `        return ${fillsColdRows(job) ? `row.fallback if row.cold else ${warm}` : warm}, row.rating`,
    '',
    ...biasColumns(job),
    '    by_pair = rows.rdd.keyBy(lambda row: (row.user, row.item))',
    '    dots = model.predictAll(by_pair.keys()).map(lambda found: ((found.user, found.product), found.rating))',
    '    return by_pair.leftOuterJoin(dots).values().map(lambda pair: complete(pair[0], pair[1] or 0.0))',
  );
}

export function trainSection(job: SparkJob): Section {
  return {
    title: 'Train and predict',
    about:
      'Each iteration solves every item with the users held still, then every user. The seed and the ten blocks of ' +
      'users fix the starting factors: change either and the numbers part from those of the lab.',
    code: blocks(
      (job.settings.halfLife !== undefined || (job.report && job.hasTimes)) && WEIGHTS,
      fitFunction(job),
      job.scoresErrors && (job.api === 'rdd' ? predictRdd(job) : predictFrame(job)),
    ),
  };
}

function factorsFunction(job: SparkJob): string {
  const frames =
    job.api === 'rdd'
      ? lines(
          '    users = model.userFeatures().mapValues(list).toDF("user int, features array<float>")',
          '    items = model.productFeatures().mapValues(list).toDF("item int, features array<float>")',
        )
      : lines(
          '    users = model.userFactors.withColumnRenamed("id", "user")',
          '    items = model.itemFactors.withColumnRenamed("id", "item")',
        );
  return lines(
    `def factors_of(model: ${modelType(job)}${isBiased(job) ? ', train: DataFrame' : ''}) -> tuple[DataFrame, DataFrame]:`,
    frames,
    '    users, items = checkpoint(users), checkpoint(items)  # leaves the chain of iterations behind',
    isBiased(job)
      ? `    mean, user_biases, item_biases = fit_biases(train, DAMPING)
    return users.join(user_biases, "user"), items.join(item_biases, "item").withColumn("mean", F.lit(mean))`
      : '    return users, items',
  );
}

export const factorsCall = (job: SparkJob, model: string, train: string): string =>
  `factors_of(${model}${isBiased(job) ? `, ${train}` : ''})`;

/** The same order as a full sort, for a catalogue of any size. */
const TOP_BY_PARTITION = `        cutoff = np.partition(scores, -min(K, len(scores)))[-min(K, len(scores))]
        top = np.flatnonzero(scores >= cutoff)
        top = top[np.argsort(-scores[top], kind="stable")][:K]`;

/** `had` holds what users had before a part: the training rows, and for the test the validation rows too. */
export const hadParameter = ({ hidesValidation }: SparkJob): string => (hidesValidation ? ', had: DataFrame' : '');
export const hadArgument = ({ hidesValidation }: SparkJob, frame = 'had'): string =>
  hidesValidation ? `, ${frame}` : '';

function recommendFunction(job: SparkJob): string {
  const biased = isBiased(job);
  const rdd = job.api === 'rdd';
  const hides = !job.experiment.evaluation.seen;
  const shown = job.hidesValidation ? 'had.join(items, "item", "left_semi")' : 'train';
  const lists = 'array<struct<item: int, score: double>>';
  return lines(
    `def recommend(model: ${modelType(job)}, train: DataFrame, wanted: DataFrame${hadParameter(job)}) -> DataFrame:`,
    `    """The K best ${hides ? 'unseen ' : ''}items of each wanted user who was trained."""`,
    `    users, items = ${factorsCall(job, 'model', 'train')}`,
    '    table = items.orderBy("item").collect()',
    `    columns = [np.array([row[name] for row in table]) for name in ("item", "features"${biased ? ', "item_bias", "mean"' : ''})]`,
    '',
    '    def best_for(user: Row) -> list[tuple[int, float]]:',
    `        numbers, factors${biased ? ', item_biases, mean' : ''} = columns  # PySpark sends them to each worker`,
    `        scores = factors @ np.array(user.features)${biased ? ' + mean + user.user_bias + item_biases' : ''}`,
    hides && '        scores[np.searchsorted(numbers, user.seen)] = -np.inf  # never recommend what they have seen',
    job.report ? TOP_BY_PARTITION : '        top = np.argsort(-scores, kind="stable")[:K]',
    '        return [(int(numbers[i]), float(scores[i])) for i in top if np.isfinite(scores[i])]',
    '',
    hides
      ? `    seen = ${shown}.join(wanted, "user", "left_semi")
    users = users.join(seen.groupBy("user").agg(F.collect_list("item").alias("seen")), "user")`
      : '    users = users.join(wanted, "user", "left_semi")',
    rdd
      ? `    lists = users.rdd.map(lambda user: (user.user, best_for(user)))
    return lists.toDF("user int, best ${lists}")`
      : `    best = F.udf(best_for, "${lists}", useArrow=False)
    return users.select("user", best(F.struct("*")).alias("best"))`,
  );
}

export const recommendSection = (job: SparkJob): Section => ({
  title: 'Recommend',
  about: job.experiment.evaluation.seen
    ? 'The item factors, which are small, go to every worker, and each scores its own users. A list may hold what its user already has.'
    : "Spark's own recommendations include what a user has already seen. Here the item factors, which are small, go " +
      'to every worker, and each scores its own users and leaves their items out.',
  code: blocks(factorsFunction(job), recommendFunction(job)),
});
