import type { SparkJob } from '../job.ts';
import {
  byDate,
  byLast,
  byTime,
  byUserTime,
  cutCode,
  keptColumns,
  NUMBER_LATER_IDS,
  needTimes,
  PAIR_HASH,
  partBy,
  type Rule,
} from './cut.ts';
import { blocks, lines, literal, type Section } from './python.ts';

const byHash = ([train, validation]: readonly number[]): Rule => ({
  about:
    "A hash of the seed and the two ids decides each rating's part. Unlike randomSplit, it does not depend on " +
    'the order of the rows or on the partitions, so the lab and every cluster draw the same parts.',
  code: lines(
    `draw = F.pmod(F.hash(${PAIR_HASH}), F.lit(1000000))`,
    partBy('draw', Math.round(train * 10_000), Math.round((train + validation) * 10_000)),
  ),
});

const BY_DIGIT = {
  about: "The last digit of a rating's time decides its part: 0 to 5 train, 6 and 7 validate, 8 and 9 test.",
  code: lines(
    needTimes('ratings', 'This split', 'Use a random split.'),
    'digit = F.pmod(F.floor("time"), F.lit(10))',
    partBy('digit', 6, 8),
  ),
};

function ruleOf(job: SparkJob): Rule {
  const { split } = job.experiment;
  switch (split.kind) {
    case 'random':
      return byHash(split.parts);
    case 'date':
      return byDate(split.dates);
    case 'leave-last':
      return byLast(job, split.last);
    case 'time':
      return byTime(job, split.parts);
    case 'user-time':
      return byUserTime(job, split.parts);
    case 'digit':
      return BY_DIGIT;
    case 'file':
    case 'none':
      return { about: 'All the ratings train.', code: 'part = F.lit("train")' };
    case 'users':
    case 'items':
      throw new RangeError(`A job is never planned with the ${split.kind} split.`);
  }
}

/** An id that only the test file has takes a number that the training data does not use, and so is cold. */
const TEST_FILE = `test = number_later_ids(number_later_ids(test_rows, "user", user_ids), "item", item_ids)
ratings = ratings.unionByName(test.withColumn("part", F.lit("test")), allowMissingColumns=True)`;

/** Leaves `ratings`, with each row's part. */
function dealCode(job: SparkJob, { code }: Rule): string {
  const folds = job.experiment.search?.folds !== undefined;
  const labelled = lines(
    code,
    'ratings = ratings.withColumn("part", part)',
    folds && `fold = F.hash(${PAIR_HASH}, F.lit(1))`,
    folds && 'ratings = ratings.withColumn("fold", F.pmod(fold, F.lit(FOLDS)))',
  );
  const columns = [...keptColumns(job), 'part', ...(folds ? ['fold'] : [])];
  return `${job.test ? blocks(labelled, NUMBER_LATER_IDS, TEST_FILE) : labelled}

# A checkpoint saves the rows, so that no later step repeats the work above, even if a worker is lost.
ratings = ratings.select(${columns.map(literal).join(', ')}).transform(checkpoint).cache()`;
}

const COUNTS = `counts = {"train": 0, "validation": 0, "test": 0} | {name: n for name, n in ratings.groupBy("part").count().collect()}
if counts["train"] == 0:
    raise SystemExit("No ratings are left to train on. Check the file's columns, the filters and the split.")
print("Split:", counts)`;

export function splitSection(job: SparkJob): Section {
  const rule = ruleOf(job);
  const { search, split } = job.experiment;
  return {
    title: 'Split',
    about: lines(
      rule.about,
      job.test && 'The second file tests.',
      search?.folds !== undefined && split.kind !== 'date' && 'A hash of the ids deals the ratings into folds.',
    ),
    code: lines(
      (job.cutsEvents ? cutCode : dealCode)(job, rule),
      COUNTS,
      job.report && 'seconds = {"read": time.monotonic() - began}',
    ),
  };
}
