import { roleOf } from '../cells/headers.ts';

export type Fields = Record<string, unknown>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const DEEPEST = 3;
const isNested = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** `{user: {id: 1}}` becomes `{"user.id": 1}`, and MongoDB's `{$oid: "a"}` becomes "a". */
function flatten(record: Fields, prefix = '', depth = 0): [string, unknown][] {
  return Object.entries(record).flatMap(([key, value]): [string, unknown][] => {
    const name = key.startsWith('$') && prefix ? prefix : prefix ? `${prefix}.${key}` : key;
    return isFields(value) && depth < DEEPEST ? flatten(value, name, depth + 1) : [[name, value]];
  });
}

/** One person's entries, as `{Up: 4}`, `["Up"]`, `[["Up", 4]]` or `[{movie: "Up", rating: 4}]`. */
export function entriesOf(held: object): Fields[] {
  if (!Array.isArray(held))
    return Object.entries(held)
      .filter(([, value]) => value !== null)
      .map(([item, value]) => (isFields(value) ? { item, ...value } : { item, value }));
  return held.map((entry) =>
    isFields(entry) ? entry : Array.isArray(entry) ? { item: entry[0], value: entry[1] } : { item: entry },
  );
}

/** Whether a field holds all of a person's ratings or an order's lines, as "ratings" or "line_items" does. */
const holdsEntries = ([key, value]: [string, unknown]): boolean =>
  isNested(value) &&
  (/^(reviews|history|purchases|interactions|events|likes|rated)$/i.test(key) ||
    (/s$/i.test(key) && ['item', 'value'].includes(roleOf(key) ?? '')));

/** The flat records that one record stands for: itself, or one for each entry that it holds. */
export function flatRecords(record: unknown): unknown[] {
  if (!isFields(record) || !Object.values(record).some(isNested)) return [record];
  const fields = Object.entries(record);
  const names = (role: string): boolean => fields.some(([key, value]) => !isNested(value) && roleOf(key) === role);
  const held = names('user') && names('item') ? undefined : fields.find(holdsEntries);
  if (!held) return [Object.fromEntries(flatten(record))];
  const own = flatten(Object.fromEntries(fields.filter((field) => field !== held)));
  const ofItem = (names('item') || names('title')) && !names('user') && !Object.hasOwn(record, 'name');
  return entriesOf(held[1] as object).map(({ item, ...entry }) =>
    Object.fromEntries([
      ...own,
      ...(item === undefined ? [] : flatten({ [ofItem ? 'user' : 'item']: item })),
      ...flatten(entry),
    ]),
  );
}
