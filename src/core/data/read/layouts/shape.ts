import type { Plan } from '../report.ts';

/** What each layout works out for itself. */
export type Shape = Pick<Plan, 'layout' | 'columns'> & Partial<Pick<Plan, 'matrix' | 'numberedRows' | 'fillDown'>>;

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
