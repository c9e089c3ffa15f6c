/** Values of one column: a dictionary, which many rows point into, or one for each row that has a value. */
export interface ColumnValues {
  length: number;
  cell(at: number): string;
  /** Where the cells are numbers, the nearest double to each. */
  numbers?: ArrayLike<number>;
  /** Where they are times, milliseconds since 1970. */
  milliseconds?: ArrayLike<number>;
}

/** Consecutive rows of one column. */
export interface ColumnSlice {
  values: ColumnValues;
  /** Each row's place in `values`, or -1 where it has no value. */
  places: Int32Array;
}

/** Consecutive rows of a table that is stored by column. A column is decoded only when it is asked for. */
export interface ColumnBatch {
  firstLine: number;
  length: number;
  column(at: number): ColumnSlice;
  cells(row: number): string[];
}

export type BatchVisitor = (batch: ColumnBatch) => void;
