import type { InputFile } from '../core/data/read/source.ts';
import { InputError } from '../core/errors.ts';
import type { ItemMap, mapItems } from '../core/explore/item-map.ts';
import { mostSimilar } from '../core/explore/similar.ts';
import type { Job } from '../core/job.ts';
import { checkFits } from '../core/memory.ts';
import type { Dense, ModelRef } from '../core/models/model.ts';
import { readModel, writeModel } from '../core/models/model-file.ts';
import { fit } from '../core/models/train.ts';
import { createTrainingSet } from '../core/models/training-set.ts';
import { type Advice, type Advised, Adviser, type Asking, type Detail } from '../core/recommend/adviser.ts';
import { type Answer, answerOf } from '../core/recommend/answers.ts';
import { factsOf, type ModelFacts } from '../core/recommend/facts.ts';
import type { Imported } from '../core/recommend/import.ts';
import {
  cardOf,
  type ItemCard,
  type List,
  type ListOptions,
  type StarsMode,
  starScale,
} from '../core/recommend/list.ts';
import { ratingsOfUser } from '../core/recommend/profile.ts';
import { withPerson } from '../core/recommend/retrain.ts';
import {
  allLists,
  type Favourite,
  favouritesOf,
  findUser,
  LISTS_HEADER,
  listForUser,
  listsAsCsv,
} from '../core/recommend/users.ts';
import { setThreads } from './threads.ts';

interface Opened {
  adviser: Adviser;
  search?: (query: string, most: number) => number[];
  maps: Map<boolean, ReturnType<typeof mapItems>>;
}

/** The model in use, and the one beside it. */
const MODELS_HELD = 2;
const held = new Map<string, Opened>();

async function open({ id, blob }: ModelRef): Promise<Opened> {
  const known = held.get(id);
  held.delete(id);
  if (held.size >= MODELS_HELD) held.delete([...held.keys()][0]);
  const opened = known ?? { adviser: new Adviser(await readModel(blob)), maps: new Map() };
  held.set(id, opened);
  return opened;
}

function factorsOf({ trained }: Adviser): { users: Dense; items: Dense } {
  if (!trained.model.factors) throw new InputError('This model has no factors to explore. Choose another.');
  return trained.model.factors;
}

async function mapOf(model: ModelRef, unitLength: boolean): Promise<ReturnType<typeof mapItems>> {
  const { adviser, maps } = await open(model);
  const { mapItems } = await import('../core/explore/item-map.ts');
  const mapped = maps.get(unitLength) ?? mapItems(adviser.trained, factorsOf(adviser).items, unitLength);
  maps.set(unitLength, mapped);
  return mapped;
}

interface About {
  model: ModelRef;
}

interface AboutMe extends About {
  answers: readonly Answer[];
  /** My index, in a model that was retrained with me. */
  user?: number;
}

export interface SimilarUser {
  id: string;
  cosine: number;
  ratings: number;
  favourites: string[];
}

const SIMILAR = 10;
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
    opened.search ??= (await import('../core/recommend/search.ts')).createSearch(adviser.trained);
    return { query, items: adviser.appraise(adviser.visitor(answers).taste, opened.search(query, FOUND), stars) };
  },

  async importFile({
    model,
    file,
  }: About & { file: InputFile }): Promise<Omit<Imported, 'people'> & { answers: Answer[] }> {
    const { adviser } = await open(model);
    const { readTable } = await import('../core/data/read/small-table.ts');
    const { checkMatched, importRatings } = await import('../core/recommend/import.ts');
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
    list: List;
  }> {
    const { trained } = (await open(model)).adviser;
    const user = findUser(trained, id);
    return {
      id,
      ratings: ratingsOfUser(trained.data.ratings, user).indices.length,
      favourites: favouritesOf(trained, user, options.top),
      list: listForUser(trained, user, options),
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

  map: async ({ model, unitLength }: About & { unitLength: boolean }): Promise<ItemMap> =>
    (await mapOf(model, unitLength)).map,

  /** My place along each of the map's directions, and the answers that put me there. */
  async locate({ model, answers, unitLength }: AboutMe & { unitLength: boolean }): Promise<{
    place: number[] | null;
    rated: Int32Array;
    question: Advised | null;
  }> {
    const { locate } = await mapOf(model, unitLength);
    const { adviser } = await open(model);
    const me = adviser.visitor(answers);
    const place = me.taste?.factors ? locate(me.taste.factors) : null;
    return { place, rated: me.ratings.indices, question: adviser.question(me, 'adaptive') };
  },

  async similarItems({
    model,
    id,
    minCount,
  }: About & { id: string; minCount: number }): Promise<{
    item: ItemCard;
    similar: (ItemCard & { cosine: number })[];
  }> {
    const { adviser } = await open(model);
    const { trained } = adviser;
    const item = adviser.find(id);
    const eligible = Uint8Array.from(trained.itemCounts, (count) => Number(count >= minCount));
    const nearest = mostSimilar(factorsOf(adviser).items, item, SIMILAR, eligible);
    return {
      item: cardOf(trained, item),
      similar: nearest.map(({ row, cosine }) => ({ ...cardOf(trained, row), cosine })),
    };
  },

  /** The users most like the one with that id, or without one, most like me. */
  async similarUsers({ model, answers, id }: AboutMe & { id?: string }): Promise<SimilarUser[]> {
    const { adviser } = await open(model);
    const { trained } = adviser;
    const target = id === undefined ? adviser.visitor(answers).taste?.factors : findUser(trained, id);
    if (target === undefined) return [];
    return mostSimilar(factorsOf(adviser).users, target, SIMILAR).map(({ row, cosine }) => ({
      cosine,
      id: trained.data.userIds[row],
      ratings: ratingsOfUser(trained.data.ratings, row).indices.length,
      favourites: favouritesOf(trained, row, 3).map(({ title }) => title),
    }));
  },
};
