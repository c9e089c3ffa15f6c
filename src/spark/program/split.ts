import type { SparkJob } from '../job.ts';
import { blocks, lines, type Section } from './python.ts';

type Percents = readonly [train: number, validation: number, test: number];

const PAIR_HASH = 'F.lit(SEED), F.hash("user_id"), F.hash("item_id")';

const partBy = (measured: string, trainEnd: string | number, validationEnd: string | number): string =>
  `part = F.when(${measured} < ${trainEnd}, "train").when(${measured} < ${validationEnd}, "validation").otherwise("test")`;

const NEEDS_TIMES = `if not ratings.where("time IS NULL").isEmpty():
    raise SystemExit("This split needs a time for every rating, and some have none. Use a random split.")`;

const byHash = ([train, validation]: Percents): Omit<Section, 'title'> => ({
  about:
    "A hash of the seed and the two ids decides each rating's part. Unlike randomSplit, it does not depend on " +
    'the order of the rows or on the partitions, so the lab and every cluster draw the same parts.',
  code: lines(
    `draw = F.pmod(F.hash(${PAIR_HASH}), F.lit(1000000))`,
    partBy('draw', Math.round(train * 10_000), Math.round((train + validation) * 10_000)),
  ),
});

const byTime = ([train, validation]: Percents): Omit<Section, 'title'> => ({
  about:
    "The oldest ratings train and the newest test. A rating's position is the number of ratings on earlier days " +
    'plus its place within its day, so that no machine has to sort them all.',
  code: `${NEEDS_TIMES}
ratings = ratings.withColumn("day", F.floor(F.col("time") / 86400))
days = ratings.groupBy("day").count()
days = days.select("day", (F.sum("count").over(Window.orderBy("day")) - F.col("count")).alias("earlier"))
total = ratings.count()
ratings = ratings.join(F.broadcast(days), "day")
position = F.col("earlier") + F.row_number().over(Window.partitionBy("day").orderBy("time", "user", "item")) - 1
train_end, validation_end = int(total * ${train} / 100), int(total * ${train + validation} / 100)
${partBy('position', 'train_end', 'validation_end')}`,
});

const byUserTime = ([train, validation]: Percents): Omit<Section, 'title'> => ({
  about: "Each user's oldest ratings train, at least one of them, and their newest test.",
  code: `${NEEDS_TIMES}
position = F.row_number().over(Window.partitionBy("user").orderBy("time", "item")) - 1
total = F.count("*").over(Window.partitionBy("user"))
train_end = F.greatest(F.floor(total * ${train} / 100), F.lit(1))
validation_end = F.floor(total * ${train + validation} / 100)
${partBy('position', 'train_end', 'validation_end')}`,
});

const BY_DIGIT = {
  about: "The last digit of a rating's time decides its part: 0 to 5 train, 6 and 7 validate, 8 and 9 test.",
  code: lines(NEEDS_TIMES, 'digit = F.pmod(F.floor("time"), F.lit(10))', partBy('digit', 6, 8)),
};

function ruleOf({ experiment: { split } }: SparkJob): Omit<Section, 'title'> {
  switch (split.kind) {
    case 'random':
      return byHash(split.parts);
    case 'time':
      return byTime(split.parts);
    case 'user-time':
      return byUserTime(split.parts);
    case 'digit':
      return BY_DIGIT;
    default:
      return { about: 'All the ratings train.', code: 'part = F.lit("train")' };
  }
}

/** An id that only the test file has takes a number that the training data does not use, and so is cold. */
const TEST_FILE = `def number_test_ids(rows: DataFrame, side: str, known: DataFrame) -> DataFrame:
    """Ids that only the test file has take numbers after the known ones."""
    unknown = rows.select(f"{side}_id").distinct().join(known, f"{side}_id", "left_anti")
    last = known.agg(F.max(side)).collect()[0][0]
    numbered = unknown.withColumn(side, F.row_number().over(Window.orderBy(f"{side}_id")) + last)
    return rows.join(known.unionByName(numbered), f"{side}_id")


test = number_test_ids(number_test_ids(test_rows, "user", user_ids), "item", item_ids)
ratings = ratings.unionByName(test.withColumn("part", F.lit("test")), allowMissingColumns=True)`;

export function splitSection(job: SparkJob): Section {
  const { about, code } = ruleOf(job);
  const folds = job.experiment.search?.folds;
  const labelled = lines(
    code,
    'ratings = ratings.withColumn("part", part)',
    folds !== undefined && `fold = F.hash(${PAIR_HASH}, F.lit(1))`,
    folds !== undefined && 'ratings = ratings.withColumn("fold", F.pmod(fold, F.lit(FOLDS)))',
  );
  const kept = `# A checkpoint saves the rows, so that no later step repeats the work above, even if a worker is lost.
ratings = ratings.select("user", "item", "rating", "part"${folds ? ', "fold"' : ''}).transform(checkpoint).cache()
counts = {"train": 0, "validation": 0, "test": 0} | {name: n for name, n in ratings.groupBy("part").count().collect()}
if counts["train"] == 0:
    raise SystemExit("No ratings are left to train on. Check the file's columns, the filters and the split.")
print("Split:", counts)${job.report ? '\nseconds = {"read": time.monotonic() - began}' : ''}`;
  return {
    title: 'Split',
    about: lines(
      about,
      job.test && 'The second file tests.',
      folds !== undefined && 'A hash of the ids deals the ratings into folds.',
    ),
    code: job.test ? `${blocks(labelled, TEST_FILE)}\n\n${kept}` : `${labelled}\n\n${kept}`,
  };
}
