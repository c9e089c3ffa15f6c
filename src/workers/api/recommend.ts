import type { InputFile } from '../../core/data/read/source.ts';
import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { checkFits } from '../../core/memory.ts';
import type { ModelRef } from '../../core/models/model.ts';
import { readModel, writeModel } from '../../core/models/model-file.ts';
import { fit } from '../../core/models/train.ts';
import { createTrainingSet } from '../../core/models/training-set.ts';
import { type Advice, type Advised, Adviser, type Asking, type Detail } from '../../core/recommend/adviser.ts';
import { type Answer, answerOf } from '../../core/recommend/answers.ts';
import { factsOf, type ModelFacts } from '../../core/recommend/facts.ts';
import type { Imported } from '../../core/recommend/import.ts';
import { cardOf, type ListOptions, type StarsMode, starScale } from '../../core/recommend/list.ts';
import { ratingsOfUser } from '../../core/recommend/profile.ts';
import { withPerson } from '../../core/recommend/retrain.ts';
import {
  allLists,
  type Favourite,
  favouritesOf,
  findUser,
  LISTS_HEADER,
  listsAsCsv,
  tasteOfUser,
} from '../../core/recommend/users.ts';
import { setThreads } from '../transport/helpers.ts';
import { exploreApi } from './explore.ts';

interface Opened {
  adviser: Adviser;
  search?: (query: string, most: number) => number[];
}

/** The model in use, and the one beside it. */
const MODELS_HELD = 2;
const held = new Map<string, Opened>();

async function open({ id, blob }: ModelRef): Promise<Opened> {
  const known = held.get(id);
  held.delete(id);
  if (held.size >= MODELS_HELD) held.delete([...held.keys()][0]);
  const opened = known ?? { adviser: new Adviser(await readModel(blob)) };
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
  facts: async ({ model }: About): Promise<ModelFacts> => factsOf((await open(model)).adviser.trained),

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
    question: Advised | null;
  }> {
    const { adviser } = await open(model);
    const me = adviser.visitor(answers, user);
    return {
      list: adviser.list(me, options),
      answers: me.answers,
      question: asking ? adviser.question(me, asking) : null,
    };
  },

  async detail({ model, answers, user, id, stars }: AboutMe & { id: string; stars?: StarsMode }): Promise<Detail> {
    const { adviser } = await open(model);
    return adviser.detail(adviser.visitor(answers, user), adviser.find(id), stars);
  },

  async search({
    model,
    answers,
    query,
    stars,
  }: AboutMe & { query: string; stars?: StarsMode }): Promise<{ query: string; items: Advised[] }> {
    const opened = await open(model);
    const { adviser } = opened;
    opened.search ??= (await import('../../core/recommend/search.ts')).createSearch(adviser.trained);
    return { query, items: adviser.appraise(adviser.visitor(answers).taste, opened.search(query, FOUND), stars) };
  },

  async importFile({
    model,
    file,
  }: About & { file: InputFile }): Promise<Omit<Imported, 'people'> & { answers: Answer[] }> {
    const { adviser } = await open(model);
    const { readTable } = await import('../../core/data/read/small-table.ts');
    const { checkMatched, importRatings } = await import('../../core/recommend/import.ts');
    const { people, ...report } = importRatings(await readTable(file), adviser.trained);
    checkMatched({ people, ...report });
    if (people.length === 0) throw new InputError(`${file.name} has no ratings in it.`);
    if (people.length > 1) {
      throw new InputError(
        `${file.name} holds the ratings of ${people.length} people. Import one person’s, or drop it on the Data page to use it as a dataset.`,
      );
    }
    const scale = starScale(adviser.trained);
    const answers = Array.from(people[0].ratings, ([item, value]) =>
      answerOf(
        { ...cardOf(adviser.trained, item), key: adviser.keyOf(item) },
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
    const { adviser } = await open(model);
    const { settings } = adviser.trained.model;
    const { values, userCount, itemCount } = adviser.trained.data.ratings;
    checkFits({ ratings: values.length, users: userCount, items: itemCount }, settings);
    const { dataset, user } = withPerson(adviser.trained.data, adviser.visitor(answers).ratings);
    await setThreads(threads);
    const set = createTrainingSet(dataset);
    const refitted = await fit(set, settings, seed, job).finally(() => set.destroy());
    // The counts stay the dataset's own: they are what an untitled item's key rests on.
    return {
      user,
      model: await writeModel({ model: refitted, data: dataset, itemCounts: adviser.trained.itemCounts }),
    };
  },

  async user({ model, id, options }: About & { id: string; options: ListOptions }): Promise<{
    id: string;
    ratings: number;
    favourites: Favourite[];
    list: Advice;
  }> {
    const { adviser } = await open(model);
    const { trained } = adviser;
    const user = findUser(trained, id);
    const ratings = ratingsOfUser(trained.data.ratings, user);
    return {
      id,
      ratings: ratings.indices.length,
      favourites: favouritesOf(trained, user, options.top),
      list: adviser.list({ ratings, taste: tasteOfUser(trained, user), dismissed: [] }, options),
    };
  },

  async randomUser({ model }: About): Promise<string> {
    const { userIds } = (await open(model)).adviser.trained.data;
    return userIds[Math.floor(Math.random() * userIds.length)];
  },

  async allLists({ model, top, threads }: About & { top: number; threads: number }, job: Job): Promise<Blob> {
    const { trained } = (await open(model)).adviser;
    await setThreads(threads);
    const parts: BlobPart[] = [LISTS_HEADER];
    for await (const block of allLists(trained, top, job)) parts.push(new Blob([listsAsCsv(block)]));
    return new Blob(parts);
  },

  ...exploreApi(async (model) => (await open(model)).adviser),
};
