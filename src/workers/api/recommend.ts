import { createCache } from '../../core/cache.ts';
import { DATASET_FORMAT, readDataset } from '../../core/data/dataset-file.ts';
import type { InputFile } from '../../core/data/read/bytes/source.ts';
import { rejectedBy } from '../../core/data/rejected.ts';
import { InputError } from '../../core/errors.ts';
import { containerFormat } from '../../core/files/container.ts';
import { checkpoint, type Job } from '../../core/job.ts';
import { checkFits } from '../../core/memory.ts';
import type { ModelRef } from '../../core/models/model.ts';
import { readModel, writeModel } from '../../core/models/model-file.ts';
import { type Answer, answerOf } from '../../core/recommend/answers.ts';
import { finderOf, usualMinCount } from '../../core/recommend/by-id.ts';
import { factsOf, type ModelFacts } from '../../core/recommend/facts.ts';
import type { Imported, Unmatched } from '../../core/recommend/import.ts';
import { cardOf, type ListOptions, ratingScale, type StarsMode } from '../../core/recommend/list.ts';
import {
  type Advice,
  type Asking,
  type Detail,
  Recommender,
  type ScoredItem,
} from '../../core/recommend/recommender.ts';
import { withPerson } from '../../core/recommend/retrain.ts';
import type { Search } from '../../core/recommend/search.ts';
import { ratingsOfUser } from '../../core/recommend/sparse-vector.ts';
import {
  allLists,
  type Favourite,
  favouritesOf,
  findUser,
  LISTS_HEADER,
  listsAsCsv,
  scorerOfUser,
} from '../../core/recommend/users.ts';
import { fitOnAll } from '../../core/run/run.ts';
import { setThreads } from '../transport/helpers.ts';
import { exploreApi } from './explore.ts';
import { takeHomeApi } from './take-home.ts';

interface Opened {
  recommender: Recommender;
  /** It was made from a dataset, and holds the place of a model that is being trained. */
  isStandIn: boolean;
  search?: Search;
}

/** The model in use, and the one beside it. */
const MODELS_HELD = 2;
const models = createCache<Opened>(MODELS_HELD);

const open = ({ id, blob }: ModelRef): Promise<Opened> =>
  models(id, async () => {
    const isStandIn = (await containerFormat(blob)) === DATASET_FORMAT.name;
    const trained = isStandIn ? fitOnAll(await readDataset(blob), { model: 'popular' }, 0) : readModel(blob);
    return { recommender: new Recommender(await trained), isStandIn };
  });

interface About {
  model: ModelRef;
}

interface AboutMe extends About {
  answers: readonly Answer[];
  /** My index, in a model that was retrained with me. */
  user?: number;
}

interface MyImport extends Pick<Imported, 'source' | 'rescaledFrom'> {
  answers: Answer[];
  /** `near` is the answer that a row would give, if the user confirms that its title means that item. */
  unmatched: (Unmatched & { near?: Answer })[];
}

const FOUND = 8;

export const recommendApi = {
  facts: async ({ model }: About): Promise<ModelFacts> => factsOf((await open(model)).recommender),

  /** All that changes with a rating: the list, and the next card. */
  async advise({
    model,
    answers,
    user,
    options,
    asking,
  }: AboutMe & { options: ListOptions; asking?: Asking }): Promise<{
    list: Advice;
    answers: Answer[];
    question: ScoredItem | null;
    isStandIn: boolean;
  }> {
    const { recommender, isStandIn } = await open(model);
    const me = recommender.foldIn(answers, user);
    return {
      list: recommender.list(me, options),
      answers: me.answers,
      isStandIn,
      question: asking ? recommender.question(me, asking) : null,
    };
  },

  async detail({ model, answers, user, id, stars }: AboutMe & { id: string; stars?: StarsMode }): Promise<Detail> {
    const { recommender } = await open(model);
    return recommender.detail(recommender.foldIn(answers, user), recommender.find(id), stars);
  },

  async search({
    model,
    answers,
    query,
    stars,
  }: AboutMe & { query: string; stars?: StarsMode }): Promise<{ query: string; items: ScoredItem[] }> {
    const opened = await open(model);
    const { recommender } = opened;
    opened.search ??= (await import('../../core/recommend/search.ts')).createSearch(recommender.trained);
    return {
      query,
      items: recommender.appraise(recommender.foldIn(answers).scorer, opened.search(query, FOUND), stars),
    };
  },

  async isOnePersonsList({ file }: { file: InputFile }): Promise<boolean> {
    const { readTable } = await import('../../core/data/read/small-table.ts');
    const { isOnePersonsList } = await import('../../core/recommend/own-ratings.ts');
    // The reader of datasets will say what is wrong with a file that cannot be read.
    return readTable(file).then(isOnePersonsList, () => false);
  },

  async importFile({ model, file }: About & { file: InputFile }, job: Job): Promise<MyImport> {
    const { recommender } = await open(model);
    const { trained } = recommender;
    const { readTable } = await import('../../core/data/read/small-table.ts');
    const { importRatings } = await import('../../core/recommend/import.ts');
    const { createNearMatcher } = await import('../../core/recommend/near-match.ts');
    const { people, ...report } = importRatings(await readTable(file), trained);
    if (people.length + report.unmatched.length === 0) throw new InputError(`${file.name} has no ratings in it.`);
    if (people.length > 1) {
      throw new InputError(
        `${file.name} holds the ratings of ${people.length} people. Import one person’s, or drop it on the Data page to use it as a dataset.`,
      );
    }
    const scale = ratingScale(trained);
    const answerFor = (item: number, value: number): Answer =>
      answerOf(
        { ...cardOf(trained, item), key: recommender.keyOf(item) },
        { kind: 'rated', scale, value: scale ? value : value > 0 ? 1 : -1 },
      );
    const ratings = people[0]?.ratings ?? new Map<number, number>();
    const nearMatch = createNearMatcher(trained);
    const unmatched: MyImport['unmatched'] = [];
    for (const row of report.unmatched) {
      await checkpoint(job);
      const item = row.value === undefined ? undefined : nearMatch(row.text);
      const isFree = item !== undefined && !ratings.has(item);
      unmatched.push(isFree ? { ...row, near: answerFor(item, row.value ?? 0) } : row);
    }
    return { ...report, unmatched, answers: Array.from(ratings, ([item, value]) => answerFor(item, value)) };
  },

  /** The same kind of model, fitted again with me among its users. */
  async retrain(
    { model, answers, seed, threads }: AboutMe & { seed: number; threads: number },
    job: Job,
  ): Promise<{ model: ModelRef; user: number }> {
    const { recommender } = await open(model);
    const { settings } = recommender.trained.model;
    const { values, userCount, itemCount } = recommender.trained.data.ratings;
    checkFits({ ratings: values.length, users: userCount, items: itemCount }, settings);
    const { dataset, user } = withPerson(recommender.trained.data, recommender.foldIn(answers).ratings);
    await setThreads(threads);
    const refitted = await fitOnAll(dataset, settings, seed, job);
    // The counts stay the dataset's own: they are what an untitled item's key rests on.
    return {
      user,
      model: await writeModel({ ...refitted, itemCounts: recommender.trained.itemCounts }),
    };
  },

  async user({ model, id, options }: About & { id: string; options: ListOptions }): Promise<{
    id: string;
    ratings: number;
    favourites: Favourite[];
    list: Advice;
  }> {
    const { recommender } = await open(model);
    const { trained } = recommender;
    if (options.unknown === 'popular' && finderOf(trained.data.userIds)(id) === undefined) {
      return { id, ratings: 0, favourites: [], list: recommender.list(recommender.foldIn([]), options) };
    }
    const user = findUser(trained, id);
    const ratings = ratingsOfUser(trained.data.ratings, user);
    return {
      id: trained.data.userIds[user],
      ratings: ratings.indices.length,
      favourites: favouritesOf(trained, user, options.top),
      list: recommender.list(
        { ratings, scorer: scorerOfUser(trained, user), dismissed: [...rejectedBy(trained.data, user)] },
        options,
      ),
    };
  },

  async randomUser({ model }: About): Promise<string> {
    const { userIds } = (await open(model)).recommender.trained.data;
    return userIds[Math.floor(Math.random() * userIds.length)];
  },

  async allLists(
    { model, options, threads }: About & { options: ListOptions; threads: number },
    job: Job,
  ): Promise<Blob> {
    const { trained } = (await open(model)).recommender;
    await setThreads(threads);
    const parts: BlobPart[] = [LISTS_HEADER];
    for await (const block of allLists(
      trained,
      { ...options, minCount: options.minCount ?? usualMinCount(trained) },
      job,
    ))
      parts.push(new Blob([listsAsCsv(block)]));
    return new Blob(parts);
  },

  ...takeHomeApi(async (model) => (await open(model)).recommender),
  ...exploreApi(async (model) => (await open(model)).recommender),
};
