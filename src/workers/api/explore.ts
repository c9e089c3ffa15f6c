import { InputError } from '../../core/errors.ts';
import type { ItemMap, Mapped } from '../../core/explore/item-map.ts';
import { mostSimilar } from '../../core/models/cosine.ts';
import type { Dense, ModelRef } from '../../core/models/model.ts';
import type { Answer } from '../../core/recommend/answers.ts';
import { cardOf, type ItemCard } from '../../core/recommend/list.ts';
import type { Recommender, ScoredItem } from '../../core/recommend/recommender.ts';
import { ratingsOfUser } from '../../core/recommend/sparse-vector.ts';
import { shortTitle } from '../../core/recommend/titles.ts';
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
  question: ScoredItem | null;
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

const maps = new WeakMap<Recommender, Map<boolean, Mapped>>();

function factorsOf({ trained }: Recommender): { users: Dense; items: Dense } {
  if (!trained.model.factors) throw new InputError('This model has no factors to explore. Choose another.');
  return trained.model.factors;
}

async function mapOf(recommender: Recommender, unitLength: boolean): Promise<Mapped> {
  const { mapItems } = await import('../../core/explore/item-map.ts');
  const known = maps.get(recommender) ?? new Map<boolean, Mapped>();
  const mapped = known.get(unitLength) ?? mapItems(recommender.trained, factorsOf(recommender).items, unitLength);
  maps.set(recommender, known.set(unitLength, mapped));
  return mapped;
}

/** Explore's calls. They share the worker, and so the opened model, with For you's. */
export const exploreApi = (open: (model: ModelRef) => Promise<Recommender>) => ({
  map: async ({ model, unitLength }: AboutMap): Promise<ItemMap> => (await mapOf(await open(model), unitLength)).map,

  async locate({ model, answers, unitLength }: AboutMap & AboutMe): Promise<Me> {
    const recommender = await open(model);
    const { locate } = await mapOf(recommender, unitLength);
    const me = recommender.foldIn(answers);
    const ratings = me.answers.filter((answer) => answer.kind === 'rated' && recommender.indexOf(answer) !== undefined);
    const placeAfter = (count: number): number[] | null => {
      const factors = count > 0 ? recommender.foldIn(ratings.slice(0, count)).scorer?.factors : undefined;
      return factors ? locate(factors) : null;
    };
    const earlier = Array.from({ length: TRAIL }, (_, at) => placeAfter(ratings.length - TRAIL + at));
    return {
      place: placeAfter(ratings.length),
      trail: earlier.filter((place) => place !== null),
      rated: ratings.map(({ id }) => id).reverse(),
      question: recommender.question(me, 'adaptive'),
    };
  },

  async similarItems({ model, answers, id, minCount }: AboutMe & { id: string; minCount: number }): Promise<{
    item: ScoredItem;
    similar: (ItemCard & { cosine: number })[];
  }> {
    const recommender = await open(model);
    const { trained } = recommender;
    const item = recommender.find(id);
    const eligible = Uint8Array.from(trained.itemCounts, (count) => Number(count >= minCount));
    const nearest = mostSimilar(factorsOf(recommender).items, item, SIMILAR_ITEMS, eligible);
    return {
      item: recommender.appraise(recommender.foldIn(answers).scorer, [item])[0],
      similar: nearest.map(({ row, cosine }) => ({ ...cardOf(trained, row), cosine })),
    };
  },

  /** The users most like the one with that id, or without one, most like me. */
  async similarUsers({ model, answers, id }: AboutMe & { id?: string }): Promise<SimilarUser[]> {
    const recommender = await open(model);
    const { trained } = recommender;
    const target = id === undefined ? recommender.foldIn(answers).scorer?.factors : findUser(trained, id);
    if (target === undefined) return [];
    return mostSimilar(factorsOf(recommender).users, target, SIMILAR_USERS).map(({ row, cosine }) => ({
      cosine,
      id: trained.data.userIds[row],
      ratings: ratingsOfUser(trained.data.ratings, row).indices.length,
      favourites: favouritesOf(trained, row, 3).map(({ title }) => shortTitle(title, trained.data.itemKind)),
    }));
  },
});
