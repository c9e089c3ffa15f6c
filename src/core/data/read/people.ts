import { baseName } from './bytes/source.ts';
import { cleanId } from './cells/cells.ts';
import { kindNamed, namesAmount, namesStars } from './cells/headers.ts';
import type { Frame } from './layouts/frame.ts';
import { folderOf, isPart, type RatingsTable } from './ratings-table.ts';
import type { Plan } from './report.ts';
import { HEAD_ROWS } from './tables/table.ts';

/* Files that each hold one person's ratings. */

/** A file with no user column is one person, named after the file, or after its folder if it is just "ratings". */
export function namePeople(tables: RatingsTable[], stated: boolean): void {
  const taken = new Set<string>();
  for (const { table, plan, notes } of tables) {
    if (plan.columns.user !== null || plan.matrix.length > 0 || plan.layout === 'lists') continue;
    const stem = (path: string): string => baseName(path).replace(/(\.\w{1,7})?(\.gz)?$/, '');
    const folder = folderOf(table).slice(0, -1);
    const name =
      (/^ratings?$/i.test(stem(table.name)) && tables.length > 1 && stem(folder)) || stem(table.name) || 'me';
    let person = name;
    for (let copy = 2; taken.has(person); copy++) person = `${name} (${copy})`;
    taken.add(person);
    plan.person = person;
    const { value, event } = plan.columns;
    // Products or quantities with no customer are more likely a shop's than a person's.
    const kind = kindNamed(plan.names);
    const sales =
      value === null ? kind === 'product' : namesAmount(plan.names[value]) && kind !== 'song' && kind !== 'artist';
    notes.push({
      level: sales && !stated ? 'warning' : 'guess',
      text: `A file with no user column holds one person’s ${value === null && event === null ? 'history' : 'ratings'}. That person is named after the file.`,
    });
  }
}

export function onlyUserOf(
  { rows, columns: all, names }: Frame,
  { layout, columns: { user, value } }: Plan,
): string | undefined {
  if (layout !== 'long' || user === null || value === null || !namesStars(names[value]) || rows.length >= HEAD_ROWS - 1)
    return undefined;
  const { cells, numeric } = all[user];
  return !numeric && new Set(cells).size === 1 ? cleanId(cells[0]) : undefined;
}

/** Two people's exports may carry the same name. The parts of one table, as Spark writes them, are not exports. */
export function partNamesakes(tables: RatingsTable[]): void {
  const counts = new Map<string, number>();
  for (const { table, plan, notes, onlyUser } of tables) {
    if (onlyUser === undefined || plan.columns.user === null || table.form.format === 'parquet' || isPart(table.name))
      continue;
    const copy = (counts.get(onlyUser) ?? 0) + 1;
    counts.set(onlyUser, copy);
    if (copy === 1) continue;
    plan.person = `${onlyUser} (${copy})`;
    notes.push({
      level: 'warning',
      text: `More than one file holds only ratings by "${onlyUser}". They were read as different people: ${baseName(table.name)} is "${plan.person}".`,
      fix: { label: 'They are one person', options: { columns: { user: plan.names[plan.columns.user] } } },
    });
    plan.columns.user = null;
  }
}
