import * as z from 'zod/mini';
import type { Times } from '../data/dataset.ts';
import { DAY, describePeriod, formatMoment, type Period, parseMoment, periodOf } from '../data/period.ts';
import { InputError } from '../errors.ts';
import { datesOf, partsOfEvents, timedEvents } from './by-time.ts';
import { LEFT_OUT, partAt, partitionBy, TEST, TRAIN, VALIDATION } from './labels.ts';
import type { Parts, Splitter } from './splitter.ts';

export const date: Splitter<{ dates: string[] }> = {
  label: 'By date',
  help: 'The past trains and the future tests, as in real use.',
  schema: { dates: z.array(z.string()).check(z.minLength(1), z.maxLength(2)) },
  example: 'date:2011-10-10,2011-11-10',
  text: { format: ({ dates }) => dates, parse: (list = []) => ({ dates: list.map((text) => text.trim()) }) },
  needsTimes: true,
  chronological: true,
  seeded: false,
  refits: true,
  problem({ dates }) {
    const bad = dates.find((text) => Number.isNaN(parseMoment(text)));
    if (bad !== undefined) return `"${bad.slice(0, 40)}" is not a date. Write it like 2011-11-10 or 2011-11-10T14:30.`;
    const [first, second] = dates.map(parseMoment);
    return first >= second
      ? `Validation must start before the test does, and ${dates[0]} is not before ${dates[1]}.`
      : null;
  },
  holdsOut: ({ dates }) => ({ validation: dates.length > 1, test: true }),
  split(data, { dates }, seed) {
    const events = timedEvents(data, 'date');
    const { times } = events;
    const [start, end = start] = dates.map(parseMoment);

    function partsFor(labels: Uint8Array): Parts {
      return { ...partsOfEvents(data, labels), dates: datesOf(times, labels) };
    }
    function labelsFor(from: number, to: number, later: number, remedy: string): Uint8Array {
      const labels = new Uint8Array(times.length).map((_, event) =>
        times[event] < to ? partAt(times[event], from, to) : later,
      );
      const gap =
        (!labels.includes(TRAIN) && `before ${formatMoment(from)} to train on`) ||
        (later === TEST && !labels.includes(TEST) && `from ${formatMoment(to)} on to test on`) ||
        (from < to &&
          !labels.includes(VALIDATION) &&
          `from ${formatMoment(from)} to ${formatMoment(to)} to validate on`);
      if (gap) throw new InputError(`There is nothing ${gap}. ${rangeOf(times)} ${remedy}`);
      return labels;
    }

    return {
      ...partitionBy(events, labelsFor(start, end, TEST, 'Choose dates within that.'), seed, partsFor),
      // Each window trains on all that came before it, and the last ends where the test starts.
      folds(count) {
        const length = end - start || evenWindow(end - (periodOf(times)?.first ?? end), count);
        return Array.from({ length: count }, (_, fold) => {
          const to = end - (count - 1 - fold) * length;
          const labels = labelsFor(to - length, to, LEFT_OUT, 'Use fewer folds, or other dates.');
          return () => partsFor(labels);
        });
      },
    };
  },
};

function rangeOf(times: Times): string {
  const period = periodOf(times);
  return period ? `The data runs from ${describePeriod(period)}.` : 'The data’s times are not dates.';
}

/** With no validation part to give their length, the windows and the first training part share the past evenly. */
function evenWindow(past: number, count: number): number {
  const length = past / (count + 1);
  return length >= DAY ? Math.floor(length / DAY) * DAY : Math.max(1, Math.floor(length));
}

/** Whole days that give the test, and validation before it, a tenth of the time each, up to a month or a year. */
export function suggestedDates({ first, last }: Period): string[] | null {
  const days = Math.floor(last / DAY) - Math.floor(first / DAY) + 1;
  if (days < 3) return null;
  // Ratings gathered over many years are thin in any one month.
  const length = Math.max(1, Math.min(Math.floor(days / 10), days > 3 * 365 ? 365 : 30));
  return [2, 1].map((windows) => formatMoment((Math.floor(last / DAY) + 1 - windows * length) * DAY));
}
