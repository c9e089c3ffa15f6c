import { InputError } from '../../core/errors.ts';
import type { ItemMap, Mapped } from '../../core/explore/item-map.ts';
import { mostSimilar } from '../../core/explore/similar.ts';
import type { Dense, ModelRef } from '../../core/models/model.ts';
import type { Advised, Adviser } from '../../core/recommend/adviser.ts';
import type { Answer } from '../../core/recommend/answers.ts';
import { cardOf, type ItemCard } from '../../core/recommend/list.ts';
import { ratingsOfUser } from '../../core/recommend/profile.ts';
import { favouritesOf, findUser } from '../../core/recommend/users.ts';

interface AboutMap {
  model: ModelRef;
  unitLength: boolean;
}

interface AboutMe {
  model: ModelRef;
  answers: readonly Answer[];
}

interface Me {
  /** Along each of the map's directions; null until something is rated. */
  place: number[] | null;
  /** My places before my last few ratings, the oldest first. */
  trail: number[][];
  /** The ids of what I rated, the latest first. */
  rated: string[];
  question: Advised | null;
}

interface SimilarUser {
  id: string;
  cosine: number;
  ratings: number;
  favourites: string[];
}

const SIMILAR_ITEMS = 8;
const SIMILAR_USERS = 6;
const TRAIL = 5;

const maps = new WeakMap<Adviser, Map<boolean, Mapped>>();

function factorsOf({ trained }: Adviser): { users: Dense; items: Dense } {
  if (!trained.model.factors) throw new InputError('This model has no factors to explore. Choose another.');
  return trained.model.factors;
}

async function mapOf(adviser: Adviser, unitLength: boolean): Promise<Mapped> {
  const { mapItems } = await import('../../core/explore/item-map.ts');
  const known = maps.get(adviser) ?? new Map<boolean, Mapped>();
  const mapped = known.get(unitLength) ?? mapItems(adviser.trained, factorsOf(adviser).items, unitLength);
  maps.set(adviser, known.set(unitLength, mapped));
  return mapped;
}

/** Explore's calls. They share the worker, and so the opened model, with For you's. */
export const exploreApi = (open: (model: ModelRef) => Promise<Adviser>) => ({
  map: async ({ model, unitLength }: AboutMap): Promise<ItemMap> => (await mapOf(await open(model), unitLength)).map,

  async locate({ model, answers, unitLength }: AboutMap & AboutMe): Promise<Me> {
    const adviser = await open(model);
    const { locate } = await mapOf(adviser, unitLength);
    const me = adviser.visitor(answers);
    const ratings = me.answers.filter(({ kind }) => kind === 'rated');
    const placeAfter = (count: number): number[] | null => {
      const factors = count > 0 ? adviser.visitor(ratings.slice(0, count)).taste?.factors : undefined;
      return factors ? locate(factors) : null;
    };
    const earlier = Array.from({ length: TRAIL }, (_, at) => placeAfter(ratings.length - TRAIL + at));
    return {
      place: placeAfter(ratings.length),
      trail: earlier.filter((place) => place !== null),
      rated: ratings.map(({ id }) => id).reverse(),
      question: adviser.question(me, 'adaptive'),
    };
  },

  async similarItems({ model, answers, id, minCount }: AboutMe & { id: string; minCount: number }): Promise<{
    item: Advised;
    similar: (ItemCard & { cosine: number })[];
  }> {
    const adviser = await open(model);
    const { trained } = adviser;
    const item = adviser.find(id);
    const eligible = Uint8Array.from(trained.itemCounts, (count) => Number(count >= minCount));
    const nearest = mostSimilar(factorsOf(adviser).items, item, SIMILAR_ITEMS, eligible);
    return {
      item: adviser.appraise(adviser.visitor(answers).taste, [item])[0],
      similar: nearest.map(({ row, cosine }) => ({ ...cardOf(trained, row), cosine })),
    };
  },

  /** The users most like the one with that id, or without one, most like me. */
  async similarUsers({ model, answers, id }: AboutMe & { id?: string }): Promise<SimilarUser[]> {
    const adviser = await open(model);
    const { trained } = adviser;
    const target = id === undefined ? adviser.visitor(answers).taste?.factors : findUser(trained, id);
    if (target === undefined) return [];
    return mostSimilar(factorsOf(adviser).users, target, SIMILAR_USERS).map(({ row, cosine }) => ({
      cosine,
      id: trained.data.userIds[row],
      ratings: ratingsOfUser(trained.data.ratings, row).indices.length,
      favourites: favouritesOf(trained, row, 3).map(({ title }) => title),
    }));
  },
});
