import { ArrowDown, ArrowUp } from 'lucide-react';
import { type CSSProperties, type ReactNode, useState } from 'react';
import { classes } from './classes.ts';

export interface Column<Row> {
  header: string;
  cell(row: Row): ReactNode;
  numeric?: boolean;
  /** Makes the column sortable. Rows without a value come last either way. */
  sortBy?(row: Row): number | string | null | undefined;
}

interface Sort {
  header: string;
  descending: boolean;
}

interface DataTableProps<Row> {
  /** Names the table for screen readers. */
  caption: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  rowKey?(row: Row): string | number;
  initialSort?: Sort;
  isChosen?(row: Row): boolean;
  /** Makes rows choosable: by a click anywhere, or by keyboard through the first cell. */
  onChoose?(row: Row): void;
  maxHeight?: string;
}

/** A table that scrolls by itself, by keyboard too, rather than widening the page. */
export function TableScroll({
  label,
  maxHeight,
  children,
}: {
  label: string;
  maxHeight?: string;
  children: ReactNode;
}): ReactNode {
  return (
    // biome-ignore lint/a11y/useSemanticElements: a landmark for every table would be noise
    <div
      className="table-scroll"
      role="group"
      aria-label={label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: a scrolling area must be reachable by keyboard
      tabIndex={0}
      style={{ '--table-height': maxHeight } as CSSProperties}
    >
      {children}
    </div>
  );
}

export function DataTable<Row>({
  caption,
  columns,
  rows,
  rowKey,
  initialSort,
  isChosen,
  onChoose,
  maxHeight,
}: DataTableProps<Row>): ReactNode {
  const [sort, setSort] = useState(initialSort);
  const sortBy = columns.find((column) => column.header === sort?.header)?.sortBy;
  const shown = sortBy ? rows.toSorted((a, b) => compare(sortBy(a), sortBy(b), sort?.descending ? -1 : 1)) : rows;
  return (
    <TableScroll label={caption} maxHeight={maxHeight}>
      <table className="table">
        <caption className="visually-hidden">{caption}</caption>
        <thead>
          <tr>
            {columns.map((column) => (
              <Heading key={column.header} column={column} sort={sort} onSort={setSort} />
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((row, index) => (
            <tr
              key={rowKey?.(row) ?? index}
              className={classes(onChoose && 'choosable')}
              aria-current={isChosen?.(row) || undefined}
              onClick={onChoose && (() => onChoose(row))}
            >
              {columns.map((column, at) => (
                <td key={column.header} className={classes(column.numeric && 'numeric')}>
                  {onChoose && at === 0 ? (
                    <button type="button" className="table-button">
                      {column.cell(row)}
                    </button>
                  ) : (
                    column.cell(row)
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </TableScroll>
  );
}

function Heading<Row>({
  column: { header, numeric, sortBy },
  sort,
  onSort,
}: {
  column: Column<Row>;
  sort?: Sort;
  onSort(sort: Sort): void;
}): ReactNode {
  const active = sort?.header === header;
  const [Arrow, direction] = sort?.descending
    ? ([ArrowDown, 'descending'] as const)
    : ([ArrowUp, 'ascending'] as const);
  return (
    <th scope="col" className={classes(numeric && 'numeric')} aria-sort={active ? direction : undefined}>
      {sortBy ? (
        <button
          type="button"
          className="table-button"
          onClick={() => onSort({ header, descending: active && !sort.descending })}
        >
          {header}
          {active && <Arrow aria-hidden />}
        </button>
      ) : (
        header
      )}
    </th>
  );
}

type Value = number | string | null | undefined;
const isMissing = (value: Value): boolean => value === null || value === undefined || Number.isNaN(value);

function compare(a: Value, b: Value, direction: number): number {
  if (isMissing(a) || isMissing(b)) return Number(isMissing(a)) - Number(isMissing(b));
  if (typeof a === 'number' && typeof b === 'number') return direction * (a - b);
  return direction * String(a).localeCompare(String(b), 'en', { numeric: true });
}
