import { BIAS_PASSES } from '../../core/models/biases.ts';
import { resolveSettings } from '../../core/models/settings.ts';
import { TREND_HALF_LIFE } from '../../core/models/shared-parameters.ts';
import type { SparkJob } from '../job.ts';
import { hadArgument, hadParameter } from './model.ts';
import { blocks, lines, literal, type Section } from './python.ts';
import { errorCall, rankingCall, relevantCall } from './score.ts';
import { framesOf } from './search.ts';

const GUESSES = `def guesses(train: DataFrame) -> Callable[[DataFrame], dict[str, DataFrame]]:
    """The mean, each item's mean, and damped biases solved in turn until they settle."""
    mean = train.agg(F.avg("rating")).collect()[0][0]
    item_means = train.groupBy("item").agg(F.avg("rating").alias("item_mean"))
    biases = {"item": item_means.select("item", F.lit(0.0).alias("item_bias"))}
    for side, other in [("user", "item"), ("item", "user")] * ${BIAS_PASSES}:
        bias = F.sum(F.col("rating") - mean - F.col(f"{other}_bias")) / (F.count("*") + ${resolveSettings({ model: 'bias' }).damping})
        biases[side] = train.join(biases[other], other).groupBy(side).agg(bias.alias(f"{side}_bias")).checkpoint()

    def predict_all(rows: DataFrame) -> dict[str, DataFrame]:
        rows = rows.join(item_means, "item", "left")
        rows = rows.join(biases["user"], "user", "left").join(biases["item"], "item", "left")
        rows = rows.fillna({"item_mean": mean, "user_bias": 0.0, "item_bias": 0.0}).checkpoint()
        sums = {"mean": F.lit(mean), "item-mean": F.col("item_mean"), "bias": F.expr("user_bias + item_bias") + mean}
        return {name: rows.withColumn("prediction", guess) for name, guess in sums.items()}

    return predict_all`;

/** One order of items for everyone, by the sum of their weights in training. */
function commonListsFunction(job: SparkJob): string {
  const ordered = 'train.groupBy("item").agg(F.sum(weight).alias("total")).orderBy(F.desc("total"), "item")';
  const header = `def common_lists(train: DataFrame, weight: Column${hadParameter(job)}) -> DataFrame:`;
  if (job.experiment.evaluation.seen) {
    return `${header}
    top = ${ordered}.take(K)
    best = F.array(*[F.struct(F.lit(row.item).alias("item")) for row in top])
    return train.select("user").distinct().withColumn("best", best)`;
  }
  return `${header}
    seen = ${job.hidesValidation ? 'had.join(train, "user", "left_semi")' : 'train'}.groupBy("user").agg(F.collect_list("item").alias("seen"))
    longest = seen.agg(F.max(F.size("seen"))).collect()[0][0]
    top = ${ordered}.take(K + longest)
    ranked = spark.createDataFrame([([row.item for row in top],)], "ranked array<int>")
    unseen = F.slice(F.array_except(F.slice("ranked", 1, F.size("seen") + K), "seen"), 1, K)
    return seen.crossJoin(ranked).select("user", F.transform(unseen, lambda i: F.struct(i.alias("item"))).alias("best"))`;
}

const AGAIN_LISTS = `def again_lists(train: DataFrame, weight: Column, common: DataFrame) -> DataFrame:
    """Each user's own items, by their number of events and then by trend, and after them the common list."""
    rows = train.join(train.groupBy("item").agg(F.sum(weight).alias("trend")), "item")
    order = F.struct((-F.size("times")).alias("events"), (-F.col("trend")).alias("trend"), "item")
    own = rows.groupBy("user").agg(F.sort_array(F.collect_list(order)).alias("own"))
    items = F.slice(F.array_union("own.item", "best.item"), 1, K)
    best = F.transform(items, lambda i: F.struct(i.alias("item")))
    return own.join(common, "user").select("user", best.alias("best"))`;

const buysAgain = ({ feedback, experiment, keepsTimes }: SparkJob): boolean =>
  keepsTimes && (feedback === 'implicit' || !!experiment.data.prepare?.binary);

function baselinesFunction(job: SparkJob): string {
  const [trend, weighed, weight] = job.hasTimes
    ? ['trending', `with_weights(train, ${TREND_HALF_LIFE})`, 'F.col("weight")']
    : ['popular', 'train', 'F.lit(1)'];
  const ranked = (name: string, train: string, weight: string): string =>
    `        lists = common_lists(${train}, ${weight}${hadArgument(job)})
        found["${name}"] = ${rankingCall(job, 'lists', 'relevant')}`;
  return lines(
    `def baselines(train: DataFrame, part: DataFrame${hadParameter(job)}, ranking: bool = True) -> dict[str, Scores]:`,
    '    rows, cold = mark_cold(part, train)',
    `    found: dict[str, Scores] = {"popular": {}${job.hasTimes ? ', "trending": {}' : ''}}`,
    buysAgain(job) && `    if not train.where("size(times) > 1").isEmpty():\n        found["buy-again"] = {}`,
    '    if ranking:',
    `        relevant = ${relevantCall(job)}`,
    ranked('popular', 'train', 'F.lit(1)'),
    job.hasTimes && ranked(trend, weighed, weight),
    buysAgain(job) && '        if "buy-again" in found:',
    buysAgain(job) &&
      (job.experiment.evaluation.seen
        ? `            lists = again_lists(${weighed}, ${weight}, lists)
            found["buy-again"] = ${rankingCall(job, 'lists', 'relevant')}`
        : `            found["buy-again"] = found["${trend}"]  # all that is left of it where lists may not repeat`),
    job.guessesValues &&
      `    if train not in guessers:
        guessers[train] = guesses(train)
    found |= {name: ${errorCall(job, 'predicted')} for name, predicted in guessers[train](rows).items()}`,
    '    return {name: scores | {"cold": cold} for name, scores in found.items()}',
  );
}

/** What the local engine reports beside a model's scores. Only a submitted job has it, which keeps exports short. */
export function baselineSection(job: SparkJob): Section | null {
  const folds = job.experiment.search?.folds !== undefined;
  const names = job.heldOut;
  if (!job.report || (names.length === 0 && !folds)) return null;
  return {
    title: 'Baselines',
    about: 'A score means little until it is set beside what needs no factors at all.',
    code: blocks(
      job.guessesValues && GUESSES,
      job.guessesValues && 'guessers: dict[DataFrame, Callable[[DataFrame], dict[str, DataFrame]]] = {}',
      commonListsFunction(job),
      buysAgain(job) && job.experiment.evaluation.seen && AGAIN_LISTS,
      baselinesFunction(job),
      lines(
        'print("Scoring the baselines")',
        'results["baselines"] = {}',
        ...names.map((part) => `results["baselines"]["${part}"] = [baselines(${framesOf(job, part)})]`),
        folds &&
          `results["baselines"]["validation"] = [baselines(rows, held, ${literal(job.ranksTrials)}) for rows, held in rounds]`,
      ),
    ),
  };
}
