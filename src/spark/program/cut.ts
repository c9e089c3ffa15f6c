import { parseMoment } from '../../core/data/period.ts';
import { heldOutBy } from '../../core/splits/registry.ts';
import type { SparkJob } from '../job.ts';
import { binaryOf, drawnUsers } from './prepare.ts';
import { blocks, lines, literal } from './python.ts';

/* The splits by time deal out events, and merge repeats within each part. */

export interface Rule {
  about: string;
  /** Defines `part`. */
  code: string;
}

type Percents = readonly [train: number, validation: number, test: number];

export const PAIR_HASH = 'F.lit(SEED), F.hash("user_id"), F.hash("item_id")';

export const partBy = (measured: string, trainEnd: string | number, validationEnd: string | number): string =>
  `part = F.when(${measured} < ${trainEnd}, "train").when(${measured} < ${validationEnd}, "validation").otherwise("test")`;

export const needTimes = (frame: string, what: string, remedy: string): string =>
  `if not ${frame}.where("time IS NULL").isEmpty():
    raise SystemExit("${what} needs a time for every rating, and some have none. ${remedy}")`;

/** What orders a pair's events at one time. */
const lastKey = ({ feedback }: SparkJob): string => (feedback === 'implicit' ? '"rating"' : '"line"');

export const byTime = (job: SparkJob, [train, validation]: Percents): Rule => ({
  about:
    "The oldest events train and the newest test. An event's position is the number of events on earlier days " +
    'plus its place within its day, so that no machine has to sort them all.',
  code: `events = events.join(number_ids(events, "user"), "user_id").join(number_ids(events, "item"), "item_id")
events = events.withColumn("day", F.floor(F.col("time") / 86400))
days = events.groupBy("day").count()
days = days.select("day", (F.sum("count").over(Window.orderBy("day")) - F.col("count")).alias("earlier"))
total = events.count()
events = events.join(F.broadcast(days), "day")
within_day = Window.partitionBy("day").orderBy("time", "user", "item", ${lastKey(job)})
position = F.col("earlier") + F.row_number().over(within_day) - 1
train_end, validation_end = int(total * ${train} / 100), int(total * ${train + validation} / 100)
${partBy('position', 'train_end', 'validation_end')}`,
});

const inOrder = (job: SparkJob): string => `events = events.join(number_ids(events, "item"), "item_id")
in_order = Window.partitionBy("user_id").orderBy("time", "item", ${lastKey(job)})`;

export const byUserTime = (job: SparkJob, [train, validation]: Percents): Rule => ({
  about: "Each user's oldest events train, at least one of them, and their newest test.",
  code: `${inOrder(job)}
position = F.row_number().over(in_order) - 1
total = F.count("*").over(Window.partitionBy("user_id"))
train_end = F.greatest(F.floor(total * ${train} / 100), F.lit(1))
validation_end = F.floor(total * ${train + validation} / 100)
${partBy('position', 'train_end', 'validation_end')}`,
});

export const byLast = (job: SparkJob, [validation, test]: readonly [number, number]): Rule => ({
  about: "Each user's last items test, and those just before validate. Everyone keeps one to train on.",
  code: `${inOrder(job)}
counted = ${job.feedback === 'implicit' ? '(F.col("rating") > 0).cast("int")  # a return goes with the item before it' : 'F.lit(1)'}
total = F.sum(counted).over(Window.partitionBy("user_id"))
later = total - F.sum(counted).over(in_order.rowsBetween(Window.unboundedPreceding, Window.currentRow))
held = F.least(total - 1, F.lit(${validation + test}))
part = F.when(later >= held, "train").when(later >= ${test}, "validation").otherwise("test")`,
});

export function byDate(dates: readonly string[]): Rule {
  const [start, end = start] = dates.map(parseMoment);
  return {
    about: 'The past trains and the future tests.',
    code: `validation_start, test_start = ${start}, ${end}  # ${dates.join(' and ')}, in UTC
moment = F.col("time")
${partBy('moment', 'validation_start', 'test_start')}`,
  };
}

/** Leaves `events`: the lines that the filters keep, as they were read. */
function eventsCode({ experiment }: SparkJob): string {
  const { subsample, minUserRatings = 1, minItemRatings = 1 } = experiment.data.prepare ?? {};
  return lines(
    'events = read_ratings(RATINGS)',
    subsample && `events = events.where(${drawnUsers(subsample.share)})`,
    Math.max(minUserRatings, minItemRatings) > 1 &&
      'events = events.join(user_ids, "user_id", "left_semi").join(item_ids, "item_id", "left_semi")',
    'events = checkpoint(events)',
    'has_repeats = events.count() > events.select("user_id", "item_id").distinct().count()',
    'if not has_repeats:',
    '    events = events.join(merged, ["user_id", "item_id"], "left_semi")',
    needTimes('events', 'This split', 'Use a random split.'),
  );
}

export const NUMBER_LATER_IDS = `def number_later_ids(rows: DataFrame, side: str, known: DataFrame) -> DataFrame:
    """Ids that training lacks take numbers after the known ones."""
    unknown = rows.select(f"{side}_id").distinct().join(known, f"{side}_id", "left_anti")
    last = known.agg(F.max(side)).collect()[0][0] or 0
    numbered = unknown.withColumn(side, F.row_number().over(Window.orderBy(f"{side}_id")) + last)
    return rows.join(known.unionByName(numbered), f"{side}_id")`;

export const keptColumns = (job: SparkJob): string[] => [
  'user',
  'item',
  'rating',
  ...(job.keepsTimes ? ['times'] : []),
];

function partsFunction(job: SparkJob): string {
  const { data, split } = job.experiment;
  const binary = data.prepare?.binary;
  const trained = `rows.where("part = 'train'")`;
  return lines(
    'def merge_parts(part: Column) -> DataFrame:',
    '    """Cuts the events first and merges within each part, so that nothing from the future reaches training."""',
    '    rows = merge_repeats(events.withColumn("part", part).where("part IS NOT NULL"), "part")',
    `    rows = checkpoint(${binary ? binaryOf('rows', binary.min) : 'rows'})`,
    '    for side in ("user", "item"):',
    `        known = number_ids(${trained}${'parts' in split ? ' if has_repeats else merged' : ''}, side)`,
    '        rows = number_later_ids(rows, side, known)',
    `    return rows.select(${[...keptColumns(job), 'part'].map(literal).join(', ')}).transform(checkpoint).cache()`,
  );
}

const DATES = `spans = events.groupBy("part").agg(F.min("time"), F.max("time")).collect()
dates = {name: {"first": first, "last": last} for name, first, last in spans}`;

const refuseEmpty = (job: SparkJob): string => {
  const parts = ['train', ...(heldOutBy(job.experiment.split).validation ? ['validation'] : []), 'test'];
  return `if len(dates) < ${parts.length}:
    days = events.selectExpr("date_from_unix_date(int(time / 86400)) AS day")
    span = days.agg(F.min("day"), F.max("day")).collect()[0]
    raise SystemExit(f"These dates leave a part empty. The data runs from {span[0]} to {span[1]}.")`;
};

/** Everything that is not test trains. */
export const WHOLE = 'merge_parts(F.when(F.col("part") == "test", "test").otherwise("train"))';

/** Leaves `ratings`, with each row's part. */
export function cutCode(job: SparkJob, { code }: Rule): string {
  const { split, search } = job.experiment;
  return blocks(
    lines(
      eventsCode(job),
      code,
      'events = events.withColumn("part", part).select("user_id", "item_id", "rating", "time", "line", "part")',
      'events = checkpoint(events)',
      job.hasDates && DATES,
      split.kind === 'date' && refuseEmpty(job),
    ),
    NUMBER_LATER_IDS,
    partsFunction(job),
    `ratings = ${search?.folds ? WHOLE : 'merge_parts(F.col("part"))'}`,
  );
}

/** Leaves `rounds`: each fold's training and validation rows. */
export function foldsOfEvents({ experiment: { split } }: SparkJob): string {
  const labels =
    split.kind === 'date'
      ? lines(
          split.dates.length > 1
            ? 'length = test_start - validation_start'
            : `even = (test_start - dates["train"]["first"]) / (FOLDS + 1)
length = even // 86400 * 86400 or max(1, even // 1)`,
          'ends = [test_start - n * length for n in reversed(range(FOLDS))]',
          'labels = [F.when(F.col("time") < end - length, "train").when(F.col("time") < end, "validation") for end in ends]',
        )
      : `drawn = F.pmod(F.hash(${PAIR_HASH}, F.lit(1)), F.lit(FOLDS))
fold = F.when(F.col("part") != "test", drawn)
labels = [F.when(fold == n, "validation").when(fold != n, "train") for n in range(FOLDS)]`;
  return `${labels}
rounds = [(rows.where("part = 'train'"), rows.where("part = 'validation'")) for rows in map(merge_parts, labels)]
if any(rows.isEmpty() for pair in rounds for rows in pair):
    raise SystemExit("The data cannot fill so many folds. Use fewer.")`;
}
