import { BIAS_PASSES } from '../../core/models/biases.ts';
import { resolveSettings } from '../../core/models/settings.ts';
import type { SparkJob } from '../job.ts';
import { blocks, lines, literal, type Section } from './python.ts';
import { errorCall, relevantCall } from './score.ts';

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

const POPULAR = `def popular_lists(train: DataFrame) -> DataFrame:
    seen = train.groupBy("user").agg(F.collect_list("item").alias("seen"))
    longest = seen.agg(F.max(F.size("seen"))).collect()[0][0]
    top = train.groupBy("item").count().orderBy(F.desc("count"), "item").take(K + longest)
    ranked = spark.createDataFrame([([row.item for row in top],)], "ranked array<int>")
    unseen = F.slice(F.array_except(F.slice("ranked", 1, F.size("seen") + K), "seen"), 1, K)
    return seen.crossJoin(ranked).select("user", F.transform(unseen, lambda i: F.struct(i.alias("item"))).alias("best"))`;

const baselinesFunction = (job: SparkJob): string =>
  lines(
    'def baselines(train: DataFrame, parts: list[DataFrame], ranking: bool = True) -> list[dict[str, Scores]]:',
    job.guessesValues && '    guess = guesses(train)',
    '    most_rated = popular_lists(train) if ranking else None',
    '    scored = []',
    '    for part in parts:',
    '        rows, cold = mark_cold(part, train)',
    '        found: dict[str, Scores] = {"popular": {}}',
    '        if most_rated is not None:',
    `            found["popular"] = ranking_scores(most_rated, ${relevantCall(job)}, train)`,
    job.guessesValues &&
      `        found |= {name: ${errorCall(job, 'predicted')} for name, predicted in guess(rows).items()}`,
    '        scored.append({name: scores | {"cold": cold} for name, scores in found.items()})',
    '    return scored',
  );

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
      POPULAR,
      baselinesFunction(job),
      lines(
        'print("Scoring the baselines")',
        names.length > 0
          ? `names = ${literal(names)}
by_part = baselines(train, [ratings.where(F.col("part") == name) for name in names])
results["baselines"] = {name: [found] for name, found in zip(names, by_part, strict=True)}`
          : 'results["baselines"] = {}',
        folds &&
          `results["baselines"]["validation"] = [baselines(rows, [held], ${literal(job.ranksTrials)})[0] for rows, held in rounds]`,
      ),
    ),
  };
}
