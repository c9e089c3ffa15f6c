import { judgeList } from './accuracy.ts';
import { type Estimates, GroupedMean } from './estimate.ts';
import type { Exposure, FullList } from './metric.ts';
import { MEASURES } from './registry.ts';
import { type Scores, scoresOf } from './scores.ts';

const LIST_METRICS = Object.entries(MEASURES).flatMap(([name, metric]) =>
  metric.input === 'lists' && 'compute' in metric ? [{ name, metric }] : [],
);

export interface ListScores {
  scores: Scores;
  estimates: Estimates;
}

interface Catalogue {
  itemCounts: Int32Array;
  trainedUsers: number;
  /** The only items that lists may hold. */
  candidates?: Int32Array;
}

/** Adds up the measures of lists cut to one length. */
export class Tally {
  static readonly FIRST_TIME = 1;
  static readonly REPEAT = 2;

  readonly k: number;
  readonly #catalogue: Catalogue;
  readonly #means = LIST_METRICS.map(() => new GroupedMean());
  readonly #timesListed: Int32Array;
  readonly #hits: Scores['hits'];

  constructor(k: number, catalogue: Catalogue, tellsRepeats: boolean) {
    this.k = k;
    this.#catalogue = catalogue;
    this.#timesListed = new Int32Array(catalogue.itemCounts.length);
    if (tellsRepeats) this.#hits = { repeat: { found: 0, relevant: 0 }, firstTime: { found: 0, relevant: 0 } };
  }

  /** An item that nobody has had counts as if one person had. */
  readonly #shareOf = (item: number): number => (this.#catalogue.itemCounts[item] || 1) / this.#catalogue.trainedUsers;

  /** `kinds` marks each of the `wanted` items as a first time or a repeat, and is 0 for every other. */
  add(group: number, whole: Int32Array, wanted: Int32Array, kinds: Uint8Array): void {
    const { k } = this;
    const items = whole.subarray(0, k);
    const { hits, relevant } = judgeList(items, (item) => kinds[item] > 0, wanted.length, k);
    const list: FullList = { hits, relevant, k, items, shareOf: this.#shareOf };
    for (const item of items) this.#timesListed[item]++;
    LIST_METRICS.forEach(({ metric }, at) => {
      const value = metric.compute(list);
      if (!Number.isNaN(value)) this.#means[at].add(group, value);
    });
    if (!this.#hits) return;
    const { repeat, firstTime } = this.#hits;
    for (const item of wanted) (kinds[item] === Tally.REPEAT ? repeat : firstTime).relevant++;
    for (const place of hits) (kinds[items[place]] === Tally.REPEAT ? repeat : firstTime).found++;
  }

  result(): ListScores {
    const { itemCounts, candidates } = this.#catalogue;
    const among = (counts: Int32Array): Int32Array => candidates?.map((item) => counts[item]) ?? counts;
    const estimates = Object.fromEntries(LIST_METRICS.map(({ name }, at) => [name, this.#means[at].estimate()]));
    const overall = overallScores({ timesListed: among(this.#timesListed), itemCounts: among(itemCounts) });
    return { estimates, scores: { ...scoresOf(estimates), ...overall, ...(this.#hits && { hits: this.#hits }) } };
  }
}

function overallScores(exposure: Exposure): Partial<Scores> {
  const { timesListed, itemCounts } = exposure;
  const places = timesListed.reduce((sum, times) => sum + times, 0);
  if (places === 0) return {};
  const measured = Object.entries(MEASURES).flatMap(([name, metric]) =>
    'overall' in metric ? [[name, metric.overall(exposure)]] : [],
  );
  const popularity = timesListed.reduce((sum, times, item) => sum + times * itemCounts[item], 0) / places;
  return { ...Object.fromEntries(measured), popularity };
}
