import { type Dataset, itemOf, keepWhere, type Ratings, userOffsets } from '../../data/dataset.ts';
import { readDataset } from '../../data/dataset-file.ts';
import type { Submission } from '../../data/read/submission.ts';
import { summarise } from '../../data/summary.ts';
import { InputError } from '../../errors.ts';
import { checkpoint, type Job } from '../../job.ts';
import { lazy } from '../../lazy.ts';
import type { Evaluator } from '../../metrics/evaluator.ts';
import { countsWithGiven } from '../../metrics/newcomers.ts';
import { relevanceOf } from '../../metrics/ranking.ts';
import { MEASURES, type MeasureName, needsLists } from '../../metrics/registry.ts';
import type { Scores } from '../../metrics/scores.ts';
import type { Model, TopLists } from '../../models/model.ts';
import type { ModelSettings } from '../../models/settings.ts';
import { testSizeOf } from '../run.ts';
import { assessSubmission } from '../score-submission.ts';
import type { Session } from '../session.ts';
import { BLIND_WARNING, COLLAPSE_WARNING, isCollapsed } from '../warnings.ts';
import type { ComparedFile } from './compared-file.ts';
import type { TestRequest } from './engine.ts';
import type { Activity, ModelTest, ShownItem, TestFacts } from './result.ts';

/** Where the people whose lists are shown stand among the tested users, from the lightest to the heaviest. */
const SHOWN_QUANTILES = [0.15, 0.5, 0.85];
const SHOWN_HISTORY = 5;
const SHOWN_LIST = 10;

export async function openFinalTest(opened: Session, { measure, testData }: TestRequest): Promise<FinalTest> {
  const file = testData && ('blob' in testData ? await readDataset(testData.blob, { times: false }) : testData);
  opened.dispose();
  return new FinalTest(file ? opened.withTestFile(file) : opened, measure, file !== undefined);
}

/** The test part of a comparison, with its groups of users. They depend on no model, so every thread finds the same. */
export class FinalTest {
  readonly #session: Session;
  readonly #final: Session;
  readonly #measure: MeasureName;
  readonly #hasFile: boolean;
  /** How many rows each user was trained on or folded in from. */
  readonly #counts: Int32Array;
  readonly #offsets: Int32Array;
  readonly #isLiked: (value: number) => boolean;
  /** The tested users who have a history, lightest first. */
  readonly #users: Int32Array;
  readonly #lightUpTo: number;

  constructor(session: Session, measure: MeasureName, hasFile: boolean) {
    const { set, parts } = session.final;
    this.#session = session;
    this.#final = session.final;
    this.#measure = measure;
    this.#hasFile = hasFile;
    const counts = parts.given ? countsWithGiven(set, parts.given) : set.userCounts;
    this.#counts = counts;
    this.#offsets = userOffsets(parts.test);
    this.#isLiked = relevanceOf(set);
    const isTested = (user: number): boolean =>
      needsLists(measure) ? this.#wantedBy(user).length > 0 : this.#offsets[user + 1] > this.#offsets[user];
    this.#users = counts
      .map((_, user) => user)
      .filter((user) => counts[user] > 0 && isTested(user))
      .sort((a, b) => counts[a] - counts[b] || a - b);
    this.#lightUpTo = counts[this.#users[(this.#users.length - 1) >> 1]] ?? 0;
  }

  facts(): TestFacts {
    const { set, parts } = this.#final;
    const test = testSizeOf(this.#final, this.#hasFile);
    const periods = this.#session.parts.dates;
    const spans = Object.values(periods ?? { all: summarise(set.data).period }).filter((span) => span !== undefined);
    const light = this.#users.filter((user) => this.#activityOf(user) === 'light').length;
    return {
      counts: {
        train: this.#session.parts.train.ratings.values.length,
        validation: this.#session.parts.validation.values.length,
        test: test.rows,
      },
      dates:
        spans.length === 0
          ? null
          : { first: Math.min(...spans.map(({ first }) => first)), last: Math.max(...spans.map(({ last }) => last)) },
      ...(periods && { periods }),
      activity: { lightUpTo: this.#lightUpTo, light, heavy: this.#users.length - light },
      people: Array.from(this.#people(), (user) => ({
        id: set.data.userIds[user],
        ratings: this.#counts[user],
        history: favouritesOf(
          user,
          set.userCounts[user] > 0 ? set.data.ratings : (parts.given ?? set.data.ratings),
        ).map((item) => shown(set.data, item)),
      })),
      warnings: this.#session.warnings({ measure: this.#measure, test }),
    };
  }

  /** Refits on training plus validation, and scores the test part. */
  async test(params: ModelSettings, job: Job): Promise<ModelTest> {
    const final = this.#final;
    const measure = this.#measure;
    const start = performance.now();
    const model = listingOnce((await final.fit(params, { signal: job.signal })).model);
    const seconds = (performance.now() - start) / 1000;
    await checkpoint(job);
    const evaluator = final.evaluator('test');
    const { scores, estimates } = evaluator.assess(model);
    await checkpoint(job);
    const ranking = needsLists(measure);
    const length = Math.min(SHOWN_LIST, final.protocol.evaluation.k);
    const { items, lengths, n, users } = evaluator.lists(model, length, this.#people());
    return {
      params,
      test: scores,
      ...(estimates[measure] && { estimate: estimates[measure] }),
      byActivity: this.#byActivity((part) => part.score(model, { ranking, errors: !ranking })),
      lists: Array.from(users, (user, at) => this.#shownList(user, items.subarray(at * n, at * n + lengths[at]))),
      seconds,
      notes: [
        ...(model.notes ?? []),
        ...(isCollapsed(final.set, model) ? [COLLAPSE_WARNING] : []),
        ...(evaluator.isBlind(model) ? [BLIND_WARNING] : []),
      ],
    };
  }

  /** Scores lists or predictions that were made elsewhere, as if they were a model's. */
  testFile(name: string, submission: Submission): ComparedFile {
    const { kind } = submission;
    const measure = this.#measure;
    if (needsLists(measure) !== (kind === 'lists')) {
      throw new InputError(
        `${name} holds ${kind}, and ${MEASURES[measure].label} needs ${kind === 'lists' ? 'predictions' : 'lists'}. Compare with a measure such as ${kind === 'lists' ? 'nDCG' : 'RMSE'}, and add it again.`,
      );
    }
    const { scores, estimates, problems, assess, listOf } = assessSubmission(this.#session, submission);
    const length = Math.min(SHOWN_LIST, this.#final.protocol.evaluation.k);
    return {
      name,
      kind,
      problems,
      test: scores,
      ...(estimates[measure] && { estimate: estimates[measure] }),
      byActivity: this.#byActivity((part) => assess(part).scores),
      lists: Array.from(this.#people(), (user) =>
        this.#shownList(user, kind === 'lists' ? listOf(user).slice(0, length) : []),
      ),
    };
  }

  #byActivity(scoreOn: (part: Evaluator) => Scores): ModelTest['byActivity'] {
    const [light, heavy] = (['light', 'heavy'] as const).map((activity) => {
      const own = scoreOn(this.#groups()[activity]);
      return { score: own[this.#measure], interval: own.intervals[this.#measure] ?? null };
    });
    return { light, heavy };
  }

  #shownList(user: number, items: ArrayLike<number>): ModelTest['lists'][number] {
    const { data } = this.#final.set;
    const wanted = this.#wantedBy(user);
    return Array.from(items, (item) => ({
      ...(item >= 0 && item < data.itemIds.length
        ? shown(data, item)
        : { id: '', title: 'An unknown or repeated item' }),
      hit: wanted.includes(item),
    }));
  }

  dispose(): void {
    this.#session.dispose();
  }

  readonly #groups = lazy(() => ({ light: this.#evaluatorOf('light'), heavy: this.#evaluatorOf('heavy') }));

  #evaluatorOf(activity: Activity): Evaluator {
    const { test } = this.#final.parts;
    const pick = keepWhere(test.users.length, (row) => this.#activityOf(test.users[row]) === activity);
    const rows = pick ? { ...test, users: pick(test.users), items: pick(test.items), values: pick(test.values) } : test;
    return this.#final.evaluatorOf('test', rows);
  }

  #activityOf(user: number): Activity | null {
    return !this.#counts[user] ? null : this.#counts[user] <= this.#lightUpTo ? 'light' : 'heavy';
  }

  #people(): Int32Array {
    const users = this.#users;
    const picked = users.length === 0 ? [] : SHOWN_QUANTILES.map((share) => users[Math.floor(share * users.length)]);
    return Int32Array.from(new Set(picked));
  }

  /** The user's test items that count as hits. */
  #wantedBy(user: number): Int32Array {
    const { items, values } = this.#final.parts.test;
    const [from = 0, to = from] = this.#offsets.subarray(user, user + 2);
    const evaluator = this.#final.evaluator('test');
    return items
      .subarray(from, to)
      .filter((item, at) => this.#isLiked(values[from + at]) && evaluator.mayList(user, item));
  }
}

function shown(data: Dataset, item: number): ShownItem {
  const { id, title } = itemOf(data, item);
  return { id, title };
}

function favouritesOf(user: number, { users, items, values }: Ratings): number[] {
  const first = users.indexOf(user);
  const rows = Array.from({ length: users.lastIndexOf(user) + 1 - first }, (_, at) => first + at);
  return rows
    .sort((a, b) => values[b] - values[a] || a - b)
    .slice(0, SHOWN_HISTORY)
    .map((row) => items[row]);
}

/** Lists cost more than most fits, so those made for everyone also serve each group, under the same rules. */
function listingOnce(model: Model): Model {
  let made: { lists: TopLists; placeOf: Map<number, number> } | undefined;
  return {
    ...model,
    topN(users, n, seen) {
      made ??= { lists: model.topN(users, n, seen), placeOf: new Map(Array.from(users, (user, at) => [user, at])) };
      const { lists, placeOf } = made;
      if (n > lists.n || users.some((user) => !placeOf.has(user))) return model.topN(users, n, seen);
      const [items, scores] = [new Int32Array(users.length * n), new Float32Array(users.length * n)];
      const lengths = users.map((user, query) => {
        const place = placeOf.get(user) ?? 0;
        items.set(lists.items.subarray(place * lists.n, place * lists.n + n), query * n);
        scores.set(lists.scores.subarray(place * lists.n, place * lists.n + n), query * n);
        return Math.min(n, lists.lengths[place]);
      });
      return { n, items, scores, lengths };
    },
  };
}
