import type { TimeFormat } from '../../core/data/read/report.ts';
import type { SparkJob } from '../job.ts';
import { readAlike, type SparkTable } from '../table.ts';
import { needTimes } from './cut.ts';
import { hasTypedTime, ID_TEXT, MILLISECONDS, needsIdText, openParquet, parquetCell } from './parquet.ts';
import { blocks, float, lines, literal, type Section } from './python.ts';

type Role = keyof SparkTable['plan']['columns'];

const NAMES: Record<Role, string> = {
  user: 'user',
  item: 'item',
  value: 'rating',
  time: 'time',
  event: 'event',
  title: 'title',
};

const rolesOf = ({ plan }: SparkTable): [role: Role, column: number][] =>
  (Object.keys(NAMES) as Role[]).flatMap((role) => {
    const column = plan.columns[role];
    const isItem = role === 'title' && column === plan.columns.item;
    return column === null || isItem ? [] : [[role, column] as [Role, number]];
  });

export const hasTitleColumn = (table: SparkTable): boolean => rolesOf(table).some(([role]) => role === 'title');

/** Code that leaves `cells`: one text column for each role. */
function cellsOf(table: SparkTable): string {
  const { form, plan } = table;
  const roles = rolesOf(table);
  const select = (from: string, cell: (column: number, role: Role) => string): string =>
    lines(
      `    cells = ${from}.select(`,
      ...roles.map(([role, column]) => `        ${cell(column, role)}.alias("${NAMES[role]}"),`),
      '    )',
    );
  const options = `sep=${literal(form.separator)}, header=${literal(plan.header)}, escape='"'`;
  const nameOf = (column: number): string => literal(`\`${plan.names[column].replaceAll('`', '``')}\``);
  if (form.format === 'parquet') {
    return lines(
      openParquet(table),
      select('table', (column, role) => parquetCell(table, role, nameOf(column))),
    );
  }
  if (table.byName) return select(`spark.read.csv(paths, ${options})`, (column) => `F.col(${nameOf(column)})`);
  if (form.separator === ' ') {
    return lines(
      String.raw`    fields = F.split(F.regexp_replace("value", r"^\s+", ""), r"\s+")`,
      select('spark.read.text(paths)', (column) => `F.get(fields, ${column})`),
    );
  }
  const nameAt = new Map(roles.map(([role, column]) => [column, NAMES[role]]));
  const width = Math.max(...nameAt.keys()) + 1;
  const schema = Array.from({ length: width }, (_, column) => `${nameAt.get(column) ?? `unused${column + 1}`} string`);
  const legacy = form.encoding !== null && form.encoding !== 'utf-8';
  return lines(
    legacy && '    spark.conf.set("spark.sql.legacy.javaCharsets", "true")',
    `    schema = "${schema.join(', ')}"`,
    `    cells = spark.read.csv(paths, schema, ${options}${legacy ? `, encoding=${literal(form.encoding)}` : ''})`,
  );
}

function idOf({ plan }: SparkTable, side: 'user' | 'item'): string {
  const trimmed = `F.trim("${side}")`;
  return plan.floatIds.includes(side) ? String.raw`F.regexp_replace(${trimmed}, r"^(-?\d+)[.,]0+$", "$1")` : trimmed;
}

/** An event that is not listed counts 1. */
const weightsOf = ({ plan }: SparkTable): SparkTable['plan']['weights'] =>
  plan.columns.value === null && plan.columns.event !== null ? plan.weights.filter(({ weight }) => weight !== 1) : [];

function ratingOf(table: SparkTable): string {
  const { decimal, columns } = table.plan;
  if (columns.value === null) return weightsOf(table).length > 0 ? 'weight' : 'F.lit(1.0)';
  return `F.expr("try_cast(${decimal === ',' ? "replace(rating, ',', '.')" : 'rating'} AS float)")`;
}

function weightCode(table: SparkTable): string | false {
  const cases = weightsOf(table).map(
    ({ event, weight }) => `.when(event == ${literal(event.toLowerCase())}, ${float(weight)})`,
  );
  return cases.length > 0 && `    event = F.lower(F.trim("event"))\n    weight = F${cases.join('')}.otherwise(1.0)`;
}

const NUMBER = 'F.expr("try_cast(time AS double)")';
const yearLast = (order: string): string =>
  String.raw`F.try_to_timestamp(F.regexp_replace("time", r"^\s*(\d+)\D(\d+)\D(\d{4})", "${order}")).cast("double")`;
const SECONDS: Partial<Record<TimeFormat, string>> = {
  seconds: NUMBER,
  milliseconds: `(${NUMBER} / 1e3)`,
  microseconds: `(${NUMBER} / 1e6)`,
  nanoseconds: `(${NUMBER} / 1e9)`,
  spreadsheet: `F.round((${NUMBER} - 25569) * 86400)`,
  yyyymmdd: 'F.try_to_timestamp("time", F.lit("yyyyMMdd")).cast("double")',
  iso: 'F.try_to_timestamp("time").cast("double")',
  'day-first': yearLast('$3-$2-$1'),
  'month-first': yearLast('$3-$1-$2'),
};

/** Of Parquet that the lab has not seen: a timestamp reaches this code as a date, or else as nanoseconds. */
const UNSEEN_NANOSECONDS = `F.when(${NUMBER} > 1e17, F.expr("try_cast(time AS bigint) div 1000000") / 1000)`;

function timeOf(table: SparkTable): string {
  const { form, plan } = table;
  const seconds = plan.columns.time !== null && plan.timeFormat && SECONDS[plan.timeFormat];
  if (!seconds) return 'F.lit(None).cast("double")';
  if (hasTypedTime(table)) return '(millis / 1000)';
  if (form.format !== 'parquet' || form.types) return seconds;
  const choices = [UNSEEN_NANOSECONDS, seconds, SECONDS.iso].map((choice) => `            ${choice},`);
  return lines('F.coalesce(', ...choices, '        )');
}

/** What the reader takes for "no id" in a column of numbers. */
const NO_ID = String.raw`r"(?i)^(null|nan|n/?a|none|nil|#n/a|<na>|\\n|\p{Pd}|[?.])$"`;

function filtersOf(table: SparkTable): string[] {
  const { form, plan } = table;
  // Where there is a value, a header among the rows is dropped for not having a number.
  const headerKept = plan.header && form.format === 'text' && plan.columns.value === null;
  const noId = (side: string): string => `~F.col("${side}_id").rlike(${NO_ID})`;
  return [
    ...(plan.missing.length > 0 ? [`~F.col("rating").isin(${plan.missing.map(float).join(', ')})`] : []),
    ...(plan.scale ? [`F.col("rating").between(${Math.fround(plan.scale.min)}, ${Math.fround(plan.scale.max)})`] : []),
    ...plan.numericIds.map(noId),
    ...(headerKept ? [`F.col("user_id") != ${literal(plan.names[plan.columns.user ?? 0])}`] : []),
  ];
}

function readFunction(name: string, table: SparkTable): string {
  const time = timeOf(table);
  return lines(
    `def ${name}(paths: list[str]) -> DataFrame:`,
    (hasTypedTime(table) || time.includes('timestamp')) && '    spark.conf.set("spark.sql.session.timeZone", "UTC")',
    cellsOf(table),
    hasTypedTime(table) && MILLISECONDS,
    weightCode(table),
    '    rows = cells.select(',
    `        ${idOf(table, 'user')}.alias("user_id"),`,
    `        ${idOf(table, 'item')}.alias("item_id"),`,
    `        ${ratingOf(table)}.alias("rating"),`,
    `        ${time}.alias("time"),`,
    '        F.struct(F.input_file_name(), F.monotonically_increasing_id()).alias("line"),  # orders equal times',
    hasTitleColumn(table) && '        F.trim("title").alias("title"),',
    '    )',
    ...filtersOf(table).map((filter) => `    rows = rows.where(${filter})`),
    `    return rows.where("user_id != '' AND item_id != '' AND abs(rating) < 1e38")  # not null, NaN or infinite`,
  );
}

function mergeFunction({ feedback, cutsEvents, keepsTimes }: SparkJob): string {
  const summed = feedback === 'implicit';
  const times = summed ? 'F.expr("if(rating > 0, coalesce(time, 0), NULL)")' : 'F.coalesce("time", F.lit(0))';
  return lines(
    `def merge_repeats(rows: DataFrame${cutsEvents ? ', *within: str' : ''}) -> DataFrame:`,
    summed
      ? `    """A user's interactions with an item add up. A return can cancel a purchase."""
    rating = F.sum("rating")`
      : `    """Where a user rated an item twice, the latest rating counts."""
    rating = F.max_by("rating", F.struct("time", "line"))`,
    `    columns = [rating.cast("float").alias("rating"), F.max("time").alias("time")]`,
    keepsTimes && `    columns.append(F.collect_list(${times}).alias("times"))`,
    `    return rows.groupBy("user_id", "item_id"${cutsEvents ? ', *within' : ''}).agg(*columns)${summed ? '.where("rating > 0")' : ''}`,
  );
}

export function readSection(job: SparkJob): Section {
  const { ratings, test, settings } = job;
  const ownReader = test && !readAlike(ratings, test);
  return {
    title: 'Read the ratings',
    about:
      'Ids stay text, so that 007 and 7 are different users. A row with no id or no usable value is passed over. ' +
      'Spark would treat a repeated pair as two ratings, so repeats are merged.',
    code: blocks(
      (needsIdText(ratings) || (test && needsIdText(test))) && ID_TEXT,
      readFunction('read_ratings', ratings),
      ownReader && readFunction('read_test', test),
      mergeFunction(job),
      lines(
        settings.halfLife !== undefined && needTimes('read_ratings(RATINGS)', 'A half-life', 'Leave it out.'),
        'merged = merge_repeats(read_ratings(RATINGS)).cache()',
        test && `test_rows = merge_repeats(${ownReader ? 'read_test' : 'read_ratings'}(TEST))`,
      ),
    ),
  };
}
