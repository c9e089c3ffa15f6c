import type { ReactNode } from 'react';
import { itemLabel } from '../../core/data/read/catalogues/titles.ts';
import { isWide, type Plan, type RatingsFileReport, ROLES, type Role } from '../../core/data/read/report.ts';
import type { ReadOptions } from '../../core/experiment/read-options.ts';
import { capitalise, formatCount } from '../../core/format.ts';
import { TableScroll } from '../../ui/DataTable.tsx';
import { SelectField } from '../../ui/Field.tsx';

type Use = Role | 'unused';

function columnUse({ columns, matrix, layout }: Plan, column: number): Use {
  if (layout === 'lists') return column === columns.user ? 'user' : 'item';
  return (
    ROLES.find((role) => columns[role] === column) ??
    (matrix.some((kept) => kept.column === column) ? 'value' : 'unused')
  );
}

function usesOffered({ layout }: Plan): Use[] {
  if (layout === 'lists') return ['user', 'item'];
  return layout === 'blocks' ? ['user', 'value', 'time', 'unused'] : [...ROLES, 'unused'];
}

/** The column that had the role takes this column's old one, so one choice swaps two. */
function changeUse(plan: Plan, column: number, use: Use): ReadOptions {
  if (plan.layout === 'lists') return { layout: 'lists', columns: { user: use === 'user' ? column + 1 : null } };
  const old = columnUse(plan, column);
  const columns: NonNullable<ReadOptions['columns']> = {};
  const numberOf = (role: Use): number | null =>
    role === 'unused' || plan.columns[role] === null ? null : plan.columns[role] + 1;
  // A role that a matrix does not have means that the file is no matrix.
  const ofMatrix: Use[] = [plan.layout === 'items-in-rows' ? 'item' : 'user', 'value', 'time', 'unused'];
  if (isWide(plan.layout) && !ofMatrix.includes(use)) {
    const unset = { user: undefined, item: undefined, time: undefined };
    return { layout: 'long', columns: { ...unset, [use]: column + 1 }, ignore: undefined };
  }
  if (!isWide(plan.layout)) {
    for (const role of ROLES) columns[role] = numberOf(role);
    if (columns.title === columns.item) columns.title = undefined;
    if (old !== 'unused') columns[old] = numberOf(use);
    if (use !== 'unused') columns[use] = column + 1;
    // Codes make no titles, and a new item may have other titles.
    if (use === 'item') columns.title = undefined;
    if (use === 'value' && old !== 'event') columns.event = null;
    if (use === 'event' && old !== 'value') columns.value = null;
    return { layout: plan.layout, columns };
  }
  if (old !== 'unused' && old !== 'value') columns[old] = null;
  if (use !== 'unused' && use !== 'value') columns[use] = column + 1;
  const rated = new Set(plan.matrix.map((kept) => kept.column));
  const ignore = plan.names.flatMap((_, at) => ((at === column ? use === 'value' : rated.has(at)) ? [] : [at + 1]));
  return { layout: plan.layout, columns, ignore };
}

export function Preview({
  file: { name, plan, preview },
  onChange,
}: {
  file: RatingsFileReport;
  onChange(changes: ReadOptions): void;
}): ReactNode {
  const width = Math.min(plan.names.length, Math.max(...preview.map((cells) => cells.length)));
  const columns = plan.names
    .slice(0, width)
    .map((header, at) => ({ at, header: header || `Column ${at + 1}`, use: columnUse(plan, at) }));
  const offered = usesOffered(plan);
  const labelOf = (use: Use): string => (use === 'unused' ? 'Not used' : capitalise(use));
  // A year or genres beside a title are used, though they cannot be chosen.
  const extra = (at: number): string | undefined =>
    (['year', 'genres', 'kind'] as const).find((role) => plan.columns[role] === at) ??
    (plan.attributes?.includes(at) ? 'about the item' : undefined);
  return (
    <div className="stack tight">
      <TableScroll label={`The first rows of ${name}`}>
        <table className="table data-preview" data-wide={isWide(plan.layout)}>
          <thead>
            <tr>
              {columns.map(({ at, header, use }) => (
                <th key={at} scope="col" data-use={use}>
                  <SelectField
                    label={`Role of ${header}`}
                    hideLabel
                    value={use}
                    options={[...new Set([...offered, use])].map((value) => ({
                      value,
                      label: value === 'unused' && extra(at) ? capitalise(extra(at) ?? '') : labelOf(value),
                    }))}
                    onChange={(chosen) => onChange(changeUse(plan, at, chosen))}
                  />
                  <span className="data-header" title={header}>
                    {isWide(plan.layout) ? itemLabel(header) : header}
                  </span>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {preview.map((cells, row) => (
              <tr key={row}>
                {columns.map(({ at, use }) => (
                  <td key={at} data-use={use}>
                    {cells[at]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </TableScroll>
      {plan.names.length > width && (
        <p className="small muted">
          The first {width} of {formatCount(plan.names.length)} columns are shown. The others can be given a role under
          More ways to read it.
        </p>
      )}
    </div>
  );
}
