import * as z from 'zod/mini';
import { isInteraction } from '../data/events.ts';
import { partsOfEvents, timedEvents } from './by-time.ts';
import { forEachUser, partitionBy, TEST, VALIDATION } from './labels.ts';
import { numbersIn, type Splitter } from './splitter.ts';

const count = z.int().check(z.gte(0), z.lte(1000));

export const leaveLast: Splitter<{ last: [validation: number, test: number] }> = {
  label: 'Each user’s last items',
  help: 'Each user’s last items test, and those just before validate. Everyone keeps one to train on.',
  schema: { last: z.tuple([count, count]) },
  example: 'leave-last:1,1',
  text: { format: ({ last }) => last, parse: (list = ['1', '1']) => ({ last: numbersIn(list) }) },
  needsTimes: true,
  chronological: true,
  seeded: false,
  refits: true,
  problem: ({ last }) => (last[0] + last[1] === 0 ? 'leave-last:0,0 holds nothing out. Try leave-last:1,1.' : null),
  holdsOut: ({ last }) => ({ validation: last[0] > 0, test: last[1] > 0 }),
  split(data, { last: [validation, test] }, seed) {
    const events = timedEvents(data, 'leave-last');
    const labels = new Uint8Array(events.times.length);
    forEachUser(events.users, (own) => {
      const spare = own.filter((event) => isInteraction(events, event)).length - 1;
      let taken = 0;
      // A return is no item to predict. It goes with the item that came before it.
      for (const event of own.sort((a, b) => events.times[b] - events.times[a] || b - a)) {
        if (taken >= Math.min(spare, validation + test)) break;
        labels[event] = taken < test ? TEST : VALIDATION;
        if (isInteraction(events, event)) taken++;
      }
    });
    return partitionBy(events, labels, seed, (each) => partsOfEvents(data, each));
  },
};
