import type { SparkJob } from '../job.ts';
import { hadArgument, hadParameter, modelType, predictCall } from './model.ts';
import { blocks, float, lines, type Section } from './python.ts';

/** The lab deals users into groups by their place in sorted order, which for plain integers is not their number. */
const BY_GROUP = `places = user_ids.select("user", (F.row_number().over(Window.orderBy("user")) - 1).alias("place")).cache()


def by_group(rows: DataFrame, **measures: str) -> Scores:
    """Each measure summed over 128 groups of users, from which the lab works out its 95% interval."""
    sums = [F.sum(F.expr(sql)).alias(name) for name, sql in measures.items()]
    rows = rows.join(places, "user", "left").withColumn("group", F.pmod(F.coalesce("place", "user"), F.lit(128)))
    groups = rows.groupBy("group").agg(F.count("*").alias("n"), *sums).collect()
    return {f"{name}_groups": [[row.group, row[name], row.n] for row in groups] for name in measures}`;

const ERRORS_BY_GROUP = `    scores = by_group(predicted.withColumn("error", error.cast("double")), rmse="error * error", mae="abs(error)")
    squared, absolute = (sum(row[1] for row in groups) / sum(row[2] for row in groups) for groups in scores.values())
    return scores | {"rmse": squared**0.5, "mae": absolute}`;

const LIST_GROUPS = `    ranks = "filter(transform(prediction, (item, j) -> if(array_contains(label, item), j + 1, 0)), j -> j > 0)"
    hits = judged.selectExpr("user", f"{ranks} AS at", "size(label) AS wanted", f"least({K}, size(label)) AS most")
    total = "aggregate({}, 0d, (a, b) -> a + b)".format
    gain = total("transform({}, j -> 1 / log2(j + 1))").format
    scores |= by_group(
        hits,
        precision=f"size(at) / {K}",
        recall="size(at) / wanted",
        map=total("transform(at, (j, h) -> (h + 1) / j)") + " / most",
        hit="least(1, size(at))",
        mrr="coalesce(1 / get(at, 0), 0)",
        ndcg=gain("at") + " / " + gain("sequence(1, most)"),
    )`;

function scaleFunction({ statedScale }: SparkJob): string {
  return lines(
    'def scale_of(train: DataFrame) -> tuple[float, float]:',
    statedScale
      ? `    return ${float(statedScale.min)}, ${float(statedScale.max)}  # as the experiment states it`
      : `    low, high = train.agg(F.min("rating"), F.max("rating")).collect()[0]
    return low, high`,
  );
}

function errorFunction(job: SparkJob): string {
  const { clip } = job.experiment.evaluation;
  const train = clip ? ', train: DataFrame' : '';
  if (job.api === 'rdd') {
    return lines(
      `def error_scores(pairs: RDD[tuple[float, float]]${train}) -> Scores:`,
      clip && '    low, high = scale_of(train)',
      clip && '    pairs = pairs.map(lambda pair: (min(high, max(low, pair[0])), pair[1]))',
      '    metrics = RegressionMetrics(pairs)',
      '    return {"rmse": metrics.rootMeanSquaredError, "mae": metrics.meanAbsoluteError}',
    );
  }
  return lines(
    `def error_scores(predicted: DataFrame${train}) -> Scores:`,
    clip && '    low, high = scale_of(train)',
    `    error = ${clip ? 'F.least(F.lit(high), F.greatest(F.lit(low), "prediction"))' : 'F.col("prediction")'} - F.col("rating")`,
    job.report
      ? ERRORS_BY_GROUP
      : `    errors = predicted.withColumn("error", error)
    return errors.selectExpr("sqrt(avg(error * error)) AS rmse", "avg(abs(error)) AS mae").collect()[0].asDict()`,
  );
}

export const errorCall = ({ experiment }: SparkJob, predicted: string): string =>
  `error_scores(${predicted}${experiment.evaluation.clip ? ', train' : ''})`;

/** Whether a held-out pair can be one that its user had before, and that no list may hold. */
const hidesRepeats = ({ experiment, cutsEvents, test }: SparkJob): boolean =>
  !experiment.evaluation.seen && (cutsEvents || !!test);

function relevantFunction(job: SparkJob): string {
  const { isRated } = job;
  return lines(
    `def relevant_items(rows: DataFrame${isRated ? ', train: DataFrame' : ''}${hidesRepeats(job) ? ', had: DataFrame' : ''}) -> DataFrame:`,
    isRated
      ? `    """What each user liked: ratings in the top quarter of the scale."""
    low, high = scale_of(train)
    liked = rows.where(F.col("rating") >= low + 0.75 * (high - low))`
      : '    liked = rows.where("rating > 0")',
    hidesRepeats(job) &&
      '    liked = liked.join(had, ["user", "item"], "left_anti")  # what no list may hold is no miss',
    '    return liked.groupBy("user").agg(F.collect_list(F.col("item").cast("double")).alias("label"))',
  );
}

export const relevantCall = (job: SparkJob): string =>
  `relevant_items(rows${job.isRated ? ', train' : ''}${hidesRepeats(job) ? hadArgument(job) || ', train' : ''})`;

export const rankingCall = (job: SparkJob, lists: string, relevant: string): string =>
  `ranking_scores(${lists}, ${relevant}, train${job.experiment.evaluation.cold === 'baseline' ? hadArgument(job) : ''})`;

const FALLBACK = '    fallback = F.array(*[F.lit(float(row.item)) for row in popular.take(K)])';

const FALLBACK_UNSEEN = `    seen = had.join(train, "user", "left_anti").groupBy("user").agg(F.collect_list("item").alias("seen"))
    longest = seen.agg(F.max(F.size("seen"))).collect()[0][0] or 0
    ranked = F.array(*[F.lit(row.item) for row in popular.take(K + longest)])
    fallback = F.slice(F.coalesce(F.array_except(ranked, "seen"), ranked), 1, K).cast("array<double>")
    relevant = relevant.join(seen, "user", "left")`;

/** A cut through events gives the training part a catalogue of its own, as in the lab. */
const catalogueOf = ({ cutsEvents, experiment }: SparkJob): string =>
  !cutsEvents ? 'item_ids' : 'parts' in experiment.split ? '(popular if has_repeats else item_ids)' : 'popular';

function rankingFunction(job: SparkJob): string {
  const coldLists = job.experiment.evaluation.cold === 'baseline';
  const measures =
    job.api === 'rdd'
      ? `    metrics = RankingMetrics(judged.rdd.map(lambda user: (user.prediction, user.label)))
    scores: Scores = {
        "precision": metrics.precisionAt(K),
        "recall": metrics.recallAt(K),
        "map": metrics.meanAveragePrecisionAt(K),
        "ndcg": metrics.ndcgAt(K),
    }`
      : `    evaluator = RankingEvaluator(k=K)
    names = {"precision": "precisionAtK", "recall": "recallAtK", "map": "meanAveragePrecisionAtK", "ndcg": "ndcgAtK"}
    scores: Scores = {key: evaluator.evaluate(judged, {evaluator.metricName: name}) for key, name in names.items()}`;
  const listed = 'F.col("best.item").cast("array<double>")';
  return lines(
    `def ranking_scores(lists: DataFrame, relevant: DataFrame, train: DataFrame${coldLists ? hadParameter(job) : ''}) -> Scores:`,
    (coldLists || job.report) && '    popular = train.groupBy("item").count().orderBy(F.desc("count"), "item")',
    coldLists && '    # A user who was never trained is shown the most rated items.',
    coldLists && (job.hidesValidation ? FALLBACK_UNSEEN : FALLBACK),
    `    prediction = ${coldLists ? `F.coalesce(${listed}, fallback)` : listed}`,
    '    judged = relevant.join(lists, "user", "left").select("user", "label", prediction.alias("prediction")).cache()',
    '    if judged.count() == 0:',
    '        return {}',
    measures,
    job.report &&
      `    listed = judged.select("user", F.explode("prediction").alias("item")).join(popular, "item").cache()
    per_item = listed.groupBy("item").agg(F.count("*"), F.sum("count")).collect()
    if per_item:
        n, shown = ${catalogueOf(job)}.count(), np.sort([row[1] for row in per_item])
        scores["popularity"] = sum(row[2] for row in per_item) / int(shown.sum())
        scores["coverage"] = len(shown) / n
        scores["gini"] = float((2 * np.arange(n - len(shown), n) + 1 - n) @ shown / (n * shown.sum()))
    bits = F.log2(train.select("user").distinct().count() / F.col("count"))
    scores |= by_group(listed.groupBy("user").agg(F.avg(bits).alias("bits")), novelty="bits")
    listed.unpersist()
${LIST_GROUPS}`,
    '    judged.unpersist()',
    '    return scores',
  );
}

function heldOutFunction({ experiment }: SparkJob): string {
  const dropped = experiment.evaluation.cold === 'drop';
  return `def mark_cold(rows: DataFrame, train: DataFrame) -> tuple[DataFrame, int]:
    """${dropped ? 'Leaves out' : 'Marks'} the rows whose user or item was never trained, and counts them."""
    for side in ("user", "item"):
        rows = rows.join(train.select(side, F.lit(True).alias(f"{side}_known")).distinct(), side, "left")
    rows = rows.selectExpr("user", "item", "rating", "user_known IS NULL OR item_known IS NULL AS cold")
    rows = checkpoint(rows)
    return ${dropped ? 'rows.where("NOT cold")' : 'rows'}, rows.where("cold").count()`;
}

function scoreFunction(job: SparkJob): string {
  const optional = job.candidates !== null && !job.ranksTrials;
  const ranking = [
    `relevant = ${relevantCall(job)}`,
    `scores |= ${rankingCall(job, `recommend(model, train, relevant${hadArgument(job)})`, 'relevant')}`,
  ];
  return lines(
    `def score(
    model: ${modelType(job)}, train: DataFrame, rows: DataFrame${hadParameter(job)}${optional ? ', ranking: bool = True' : ''}
) -> Scores:`,
    '    rows, cold = mark_cold(rows, train)',
    '    scores: Scores = {"cold": cold}',
    '    if rows.isEmpty():',
    '        return scores',
    job.scoresErrors && `    scores |= ${errorCall(job, predictCall(job))}`,
    optional && '    if ranking:',
    ...ranking.map((line) => (optional ? '        ' : '    ') + line),
    '    return scores',
  );
}

const DESCRIBE = `def describe(scores: Scores) -> str:
    return ", ".join(f"{name} {value:.4f}" for name, value in scores.items() if isinstance(value, float))`;

export function scoreSection(job: SparkJob): Section | null {
  if (job.heldOut.length === 0 && !job.candidates) return null;
  const errors = job.scoresErrors || job.guessesValues;
  const needsScale = job.isRated || (errors && job.experiment.evaluation.clip);
  return {
    title: 'Score',
    about: lines(
      job.scoresErrors && 'RMSE and MAE say how far the predictions are from the held-out ratings.',
      "The ranking measures say how many of a user's relevant held-out items their list finds, and how near the top.",
    ),
    code: blocks(
      'Scores = dict[str, Any]',
      needsScale && scaleFunction(job),
      heldOutFunction(job),
      job.report && BY_GROUP,
      errors && errorFunction(job),
      relevantFunction(job),
      rankingFunction(job),
      scoreFunction(job),
      DESCRIBE,
    ),
  };
}
