import { InputError } from '../../../errors.ts';
import type { ReadOptions } from '../../../experiment/read-options.ts';
import { type Plan, ROLES } from '../report.ts';
import { columnLabel, type Frame, findColumn } from './frame.ts';

/** What each layout works out for itself. */
export type Shape = Pick<Plan, 'layout' | 'columns'> &
  Partial<Pick<Plan, 'matrix' | 'numberedRows' | 'fillDown' | 'attributes'>>;

export const NO_COLUMNS: Plan['columns'] = {
  user: null,
  item: null,
  value: null,
  time: null,
  event: null,
  title: null,
  year: null,
  genres: null,
  kind: null,
};

/** The roles that the options give. */
export function statedRoles(frame: Frame, options: ReadOptions): Partial<Plan['columns']> {
  const roles: Partial<Plan['columns']> = {};
  for (const role of ROLES) {
    const wanted = options.columns?.[role];
    if (wanted === undefined) continue;
    const column = wanted === null ? null : findColumn(frame, wanted);
    const other = ROLES.find((taken) => column !== null && roles[taken] === column);
    if (column !== null && other && !(other === 'item' && role === 'title')) {
      throw new InputError(
        `In ${frame.name}, ${columnLabel(frame.names, column)} cannot be both the ${other} and the ${role}.`,
      );
    }
    roles[role] = column;
  }
  return roles;
}
