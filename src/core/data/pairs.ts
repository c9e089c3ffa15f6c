import { throwIfHalted } from '../../kernel/halt.ts';
import type { Pairs } from './dataset.ts';

/** The pairs of either, each once. Both are sorted by user, then item, and so is the result. */
export function unionOfPairs(a: Pairs, b: Pairs): Pairs {
  if (a.users.length === 0 || b.users.length === 0) {
    const { users, items } = a.users.length === 0 ? b : a;
    return { users, items };
  }
  throwIfHalted();
  const users = new Int32Array(a.users.length + b.users.length);
  const items = new Int32Array(users.length);
  let count = 0;
  for (let inA = 0, inB = 0; inA < a.users.length || inB < b.users.length; count++) {
    const order =
      inB === b.users.length
        ? -1
        : inA === a.users.length
          ? 1
          : a.users[inA] - b.users[inB] || a.items[inA] - b.items[inB];
    users[count] = order <= 0 ? a.users[inA] : b.users[inB];
    items[count] = order <= 0 ? a.items[inA] : b.items[inB];
    if (order <= 0) inA++;
    if (order >= 0) inB++;
  }
  return { users: users.subarray(0, count), items: items.subarray(0, count) };
}
