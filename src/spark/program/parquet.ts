import type { ParquetType } from '../../core/data/read/report.ts';
import { type SparkRole, TIME_TYPES } from '../obstacles.ts';
import type { SparkTable } from '../table.ts';
import { lines, literal } from './python.ts';

/* What reading Parquet adds to a program. Left alone, Spark would make other text of a column than the lab does. */

/** Undefined where the lab could not look inside the files. */
const typeOf = ({ form, plan }: SparkTable, role: SparkRole): ParquetType | undefined =>
  form.types?.[plan.columns[role] ?? -1];

const mayBeFractional = (table: SparkTable, side: 'user' | 'item'): boolean =>
  table.form.format === 'parquet' && ['float', 'decimal'].includes(typeOf(table, side) ?? 'float');

export const needsIdText = (table: SparkTable): boolean =>
  mayBeFractional(table, 'user') || mayBeFractional(table, 'item');

export const hasTypedTime = (table: SparkTable): boolean => TIME_TYPES.includes(typeOf(table, 'time') ?? 'other');

export const ID_TEXT = `def id_text(table: DataFrame, name: str) -> Column:
    """A whole number is written in full, as the lab has it: 12345601, not 1.2345601E7 or 12345601.00."""
    column, kind = F.col(name), table.select(name).schema[0].dataType.typeName()
    if kind not in ("float", "double", "decimal"):
        return column
    whole = (column % 1 == 0) & (F.lit(kind == "decimal") | (F.abs(column) < 2**53))
    refusal = F.raise_error("An id is a fraction, or too long for its floating-point number. Save the ids as text.")
    return F.when(whole, column.cast("decimal(38, 0)")).when(column.isNotNull() & ~F.isnan(column), refusal)`;

/** Leaves `table`. */
export const openParquet = ({ basePath }: SparkTable): string =>
  lines(
    '    spark.conf.set("spark.sql.legacy.parquet.nanosAsLong", "true")  # or Spark refuses times in nanoseconds',
    '    spark.conf.set("spark.sql.sources.partitionColumnTypeInference.enabled", "false")  # or a folder user=007 is 7',
    basePath === undefined
      ? '    table = spark.read.parquet(*paths)'
      : `    base = ${literal(basePath)}  # the names of the folders under it are columns
    table = spark.read.option("basePath", base).parquet(*paths)`,
  );

/** `name` is the column's name, as a Python literal. */
export function parquetCell(table: SparkTable, role: SparkRole, name: string): string {
  if (role === 'time' && hasTypedTime(table)) return `F.col(${name})`;
  if ((role === 'user' || role === 'item') && mayBeFractional(table, role))
    return `id_text(table, ${name}).cast("string")`;
  return `F.col(${name})${typeOf(table, role) === 'boolean' ? '.cast("int")' : ''}.cast("string")`;
}

/** Leaves `millis`, for a table that `hasTypedTime`. */
export const MILLISECONDS = `    # Times count to the millisecond, as in the lab. Spark gives nanoseconds as an integer.
    in_nanos = cells.schema["time"].dataType.typeName() == "long"
    millis = F.expr("(time - pmod(time, 1000000)) div 1000000" if in_nanos else "unix_millis(timestamp(time))")`;
