import type { InputFile } from '../../core/data/read/bytes/source.ts';
import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { checkFits } from '../../core/memory.ts';
import type { ModelRef } from '../../core/models/model.ts';
import { readModel, writeModel } from '../../core/models/model-file.ts';
import { fit } from '../../core/models/train.ts';
import { createTrainingSet } from '../../core/models/training-set.ts';
import { type Answer, answerOf } from '../../core/recommend/answers.ts';
import { factsOf, type ModelFacts } from '../../core/recommend/facts.ts';
import type { Imported } from '../../core/recommend/import.ts';
import { cardOf, type ListOptions, type StarsMode, starScale } from '../../core/recommend/list.ts';
import {
  type Advice,
  type Asking,
  type Detail,
  Recommender,
  type ScoredItem,
} from '../../core/recommend/recommender.ts';
import { withPerson } from '../../core/recommend/retrain.ts';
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
import { setThreads } from '../transport/helpers.ts';
import { exploreApi } from './explore.ts';

interface Opened {
  recommender: Recommender;
  search?: (query: string, most: number) => number[];
}

/** The model in use, and the one beside it. */
const MODELS_HELD = 2;
const held = new Map<string, Opened>();

async function open({ id, blob }: ModelRef): Promise<Opened> {
  const known = held.get(id);
  held.delete(id);
  if (held.size >= MODELS_HELD) held.delete([...held.keys()][0]);
  const opened = known ?? { recommender: new Recommender(await readModel(blob)) };
  held.set(id, opened);
  return opened;
}

interface About {
  model: ModelRef;
}

interface AboutMe extends About {
  answers: readonly Answer[];
  /** My index, in a model that was retrained with me. */
  user?: number;
}

const FOUND = 8;

export const recommendApi = {
  facts: async ({ model }: About): Promise<ModelFacts> => factsOf((await open(model)).recommender.trained),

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
  }> {
    const { recommender } = await open(model);
    const me = recommender.foldIn(answers, user);
    return {
      list: recommender.list(me, options),
      answers: me.answers,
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

  async importFile({
    model,
    file,
  }: About & { file: InputFile }): Promise<Omit<Imported, 'people'> & { answers: Answer[] }> {
    const { recommender } = await open(model);
    const { readTable } = await import('../../core/data/read/small-table.ts');
    const { checkMatched, importRatings } = await import('../../core/recommend/import.ts');
    const { people, ...report } = importRatings(await readTable(file), recommender.trained);
    checkMatched({ people, ...report });
    if (people.length === 0) throw new InputError(`${file.name} has no ratings in it.`);
    if (people.length > 1) {
      throw new InputError(
        `${file.name} holds the ratings of ${people.length} people. Import one person’s, or drop it on the Data page to use it as a dataset.`,
      );
    }
    const scale = starScale(recommender.trained);
    const answers = Array.from(people[0].ratings, ([item, value]) =>
      answerOf(
        { ...cardOf(recommender.trained, item), key: recommender.keyOf(item) },
        { kind: 'rated', scale, value: scale ? value : value > 0 ? 1 : -1 },
      ),
    );
    return { ...report, answers };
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
    const set = createTrainingSet(dataset);
    const refitted = await fit(set, settings, seed, job).finally(() => set.destroy());
    // The counts stay the dataset's own: they are what an untitled item's key rests on.
    return {
      user,
      model: await writeModel({ model: refitted, data: dataset, itemCounts: recommender.trained.itemCounts }),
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
    const user = findUser(trained, id);
    const ratings = ratingsOfUser(trained.data.ratings, user);
    return {
      id,
      ratings: ratings.indices.length,
      favourites: favouritesOf(trained, user, options.top),
      list: recommender.list({ ratings, scorer: scorerOfUser(trained, user), dismissed: [] }, options),
    };
  },

  async randomUser({ model }: About): Promise<string> {
    const { userIds } = (await open(model)).recommender.trained.data;
    return userIds[Math.floor(Math.random() * userIds.length)];
  },

  async allLists({ model, top, threads }: About & { top: number; threads: number }, job: Job): Promise<Blob> {
    const { trained } = (await open(model)).recommender;
    await setThreads(threads);
    const parts: BlobPart[] = [LISTS_HEADER];
    for await (const block of allLists(trained, top, job)) parts.push(new Blob([listsAsCsv(block)]));
    return new Blob(parts);
  },

  ...exploreApi(async (model) => (await open(model)).recommender),
};
