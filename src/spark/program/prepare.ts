import type { SparkJob } from '../job.ts';
import { lines, type Section } from './python.ts';

export function binaryOf(frame: string, min: number | undefined): string {
  const kept = min === undefined ? frame : `${frame}.where("rating >= float(${min})")`;
  return `${kept}.withColumn("rating", F.lit(1.0).cast("float"))`;
}

const makeBinary = (frame: string, min: number | undefined): string => `${frame} = ${binaryOf(frame, min)}`;

export const drawnUsers = (share: number): string => `draw < ${Math.round(share * 1e6)}`;

const keepShare = (share: number, seed: number): string => `# Keep a share of the users, each with all their ratings.
draw = F.pmod(F.hash(F.lit(${seed}), F.hash("user_id"), F.lit(2)), F.lit(1000000))
merged = merged.where(${drawnUsers(share)})`;

const keepBusy = (perUser: number, perItem: number): string =>
  `# Dropping an item can take a user below the minimum, and the other way round, so repeat until no row goes.
busy = (F.count("*").over(Window.partitionBy("user_id")) >= ${perUser}) & (
    F.count("*").over(Window.partitionBy("item_id")) >= ${perItem}
)
size_before, size = -1, merged.count()
while size != size_before:
    merged = merged.withColumn("busy", busy).where("busy").drop("busy").transform(checkpoint)
    size_before, size = size, merged.count()`;

export function prepareSection({ experiment, test }: SparkJob): Section | null {
  const { binary, subsample, minUserRatings = 1, minItemRatings = 1 } = experiment.data.prepare ?? {};
  const code = lines(
    binary && '# Only whether it happened counts: every value that is kept becomes 1.',
    binary && makeBinary('merged', binary.min),
    binary && test && makeBinary('test_rows', binary.min),
    subsample && keepShare(subsample.share, subsample.seed),
    (minUserRatings > 1 || minItemRatings > 1) && keepBusy(minUserRatings, minItemRatings),
  );
  return code ? { title: 'Filter', about: "The experiment's filters apply before the split.", code } : null;
}

export const NUMBER_SECTION: Section = {
  title: 'Number the ids',
  about:
    'ALS needs 32-bit integers. Ids that are all plain integers stand for themselves; any others are numbered in ' +
    'sorted order. The starting factors depend on these numbers, and the lab uses the same ones.',
  code: `def number_ids(rows: DataFrame, side: str) -> DataFrame:
    ids = rows.select(f"{side}_id").distinct()
    number = F.expr(f"try_cast({side}_id AS int)")
    if not ids.where(~number.cast("string").eqNullSafe(F.col(f"{side}_id"))).isEmpty():
        number = F.row_number().over(Window.orderBy(f"{side}_id")) - 1
    return ids.withColumn(side, number).transform(checkpoint)


user_ids, item_ids = number_ids(merged, "user"), number_ids(merged, "item")
ratings = merged.join(user_ids, "user_id").join(item_ids, "item_id")`,
};
