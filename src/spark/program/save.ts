import type { SparkJob } from '../job.ts';
import { RESULT_FORMAT } from '../result-format.ts';
import { factorsCall, hadArgument } from './model.ts';
import { lines, literal, type Section, wrapped } from './python.ts';
import { hasTitleColumn } from './read.ts';

const TITLE_COLUMNS = ['item_id', 'title', 'year', 'genres', 'imdb'];

function titles({ titles, ratings }: SparkJob): string {
  if (titles?.form === 'lab') {
    return `schema = "${TITLE_COLUMNS.map((name) => `${name} string`).join(', ')}"
with open(TITLES, encoding="utf-8") as file:
    titles = spark.createDataFrame(json.load(file), schema)
items = item_ids.join(titles, "item_id", "left")`;
  }
  if (titles) {
    const read =
      titles.form === 'parquet'
        ? 'spark.read.parquet(TITLES)'
        : `spark.read.csv(TITLES, sep=${literal(titles.form.separator)}, escape='"')`;
    return `catalogue = ${read}
titles = catalogue.select(catalogue[0].cast("string").alias("item_id"), catalogue[1].cast("string").alias("title"))
items = item_ids.join(titles.dropDuplicates(["item_id"]), "item_id", "left")`;
  }
  return hasTitleColumn(ratings)
    ? `titles = read_ratings(RATINGS).where("title != ''").groupBy("item_id").agg(F.min_by("title", "line").alias("title"))
items = item_ids.join(titles, "item_id", "left")`
    : 'items = item_ids.withColumn("title", F.col("item_id"))';
}

export function listSection(job: SparkJob): Section {
  const { refits } = job;
  return {
    title: refits ? 'Refit, and recommend to everyone' : 'Recommend to everyone',
    about: lines(
      refits && 'With the scores taken, nothing need be held out: the final model learns from every rating.',
      `Each user gets K items${job.experiment.evaluation.seen ? '' : ' that they have not rated'}, with their titles.`,
    ),
    code: lines(
      'print("Recommending to every user")',
      job.cutsEvents
        ? 'known = merged.join(user_ids, "user_id").join(item_ids, "item_id").transform(checkpoint)'
        : `known = ${job.test ? `ratings.where("part != 'test'")` : 'ratings'}`,
      `final = ${refits ? 'fit(known, settings)' : 'model'}`,
      titles(job),
      `lists = recommend(final, known, user_ids${hadArgument(job, 'known')}).select("user", F.posexplode("best").alias("place", "entry"))`,
      'lists = lists.select("user", "place", "entry.*").join(user_ids, "user").join(items, "item")',
      'lists = lists.selectExpr("user_id", "place + 1 AS rank", "item_id", "coalesce(title, item_id) AS title", "score")',
      'lists.write.parquet(f"{OUTPUT}/lists", mode="overwrite")',
      !job.report && 'spark.read.parquet(f"{OUTPUT}/lists").orderBy("user_id", "rank").show(K, truncate=False)',
    ),
  };
}

export function saveSection(job: SparkJob): Section {
  const { experiment, measure, feedback, itemKind, hasTimes } = job;
  const header = { format: RESULT_FORMAT.name, version: RESULT_FORMAT.version, rules: 2, measure, itemKind, hasTimes };
  return {
    title: 'Save',
    about:
      'Drop the output folder on Latent Lab to see the trials, rate items and explore the factors. The summary is ' +
      'written last, so a folder without one is unfinished.',
    code: lines(
      `user_factors, item_factors = ${factorsCall(job, 'final', 'known')}`,
      'item_factors = item_factors.join(items, "item").join(known.groupBy("item").count(), "item")',
      'item_factors.write.parquet(f"{OUTPUT}/itemFactors", mode="overwrite")',
      'user_factors.join(user_ids, "user").write.parquet(f"{OUTPUT}/userFactors", mode="overwrite")',
      '',
      wrapped('summary: dict[str, Any] = ', {
        ...header,
        feedback: experiment.data.prepare?.binary ? 'implicit' : feedback,
        experiment,
      }),
      'summary |= results | {"scale": known.agg(F.min("rating"), F.max("rating")).collect()[0], "spark": spark.version}',
      'summary["items"] = spark.read.parquet(f"{OUTPUT}/itemFactors").count()',
      job.report && 'summary["seconds"] = seconds',
      'spark.range(1, numPartitions=1).select(F.lit(json.dumps(summary))).write.mode("overwrite").text(f"{OUTPUT}/summary")',
      !job.report && 'print("Saved to", OUTPUT)',
    ),
  };
}
