import { baseName } from './bytes/source.ts';
import type { Note, Plan } from './report.ts';
import type { Table } from './tables/table.ts';

/** A table, and how it is to be read as ratings. */
export interface RatingsTable {
  table: Table;
  plan: Plan;
  notes: Note[];
  preview: string[][];
  /** The only user in a short file of ratings that has a user column. */
  onlyUser?: string;
}

export const pathOf = ({ archive, name }: { archive: string | null; name: string }): string =>
  archive ? `${archive}/${name}` : name;
export const folderOf = ({ name, form }: Table): string =>
  pathOf({ name, archive: form.archive }).slice(0, -baseName(name).length);

/** One of the files that Spark writes for a table. */
export const isPart = (name: string): boolean => baseName(name).startsWith('part-');
