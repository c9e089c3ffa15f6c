import { itemOf } from '../data/dataset.ts';
import { indexOfIds } from '../data/ids.ts';
import { InputError } from '../errors.ts';
import { lazy } from '../lazy.ts';
import type { SparseVector, TrainedModel, UserScorer } from '../models/model.ts';
import { type Answer, convertValue } from './answers.ts';
import { scoredIds, usualMinCount } from './by-id.ts';
import {
  appraiser,
  foldIn,
  hiddenAmong,
  type ListOptions,
  listFor,
  type Recommendation,
  ratingScale,
  type StarsMode,
} from './list.ts';
import { adaptiveInterviewer, classicInterviewer, type Interviewer } from './questions.ts';
import { type Reasons, reasonsFor } from './reasons.ts';
import { likeValue } from './scale.ts';
import { ratingsOfUser, sparseVectorOf } from './sparse-vector.ts';
import { titleKey } from './titles.ts';

export type Asking = 'adaptive' | 'classic';

export interface ScoredItem extends Recommendation {
  key: string;
}

/** The user's answers as they bear on one model. */
export interface FoldedInUser {
  /** The answers about this model's items, their values on its scale. */
  answers: Answer[];
  ratings: SparseVector;
  unseen: number[];
  dismissed: number[];
  /** Null until something is rated. */
  scorer: UserScorer | null;
}

export interface Advice {
  popular: boolean;
  items: (ScoredItem & { because: Because | null })[];
}

/** The rated items that add most to a score. Those that the person disliked are named only if no liked one helps. */
export interface Because {
  titles: string[];
  liked: boolean;
}

export interface Detail {
  item: ScoredItem;
  reasons: Reasons | null;
  /** The standard deviation of the prediction, where the model knows it. */
  uncertainty: number | null;
}

const CLASSIC_SEED = 1;
const NAMED_REASONS = 2;
/** A second reason is named only if it adds at least this share of what the first does. */
const WORTH_NAMING = 0.3;

/** Serves one model to the person at the page. */
export class Recommender {
  readonly trained: TrainedModel;
  readonly #ids: Map<string, number>;
  /** With the catalogue's items that nobody has had, where the model scores them. */
  readonly #scoredIds = lazy(() => indexOfIds(scoredIds(this.trained)));
  readonly #keys: string[] = [];
  readonly #interviewers: Record<Asking, () => Interviewer>;
  readonly #fingerprint: () => string;

  constructor(trained: TrainedModel) {
    this.trained = trained;
    this.#ids = indexOfIds(trained.data.itemIds);
    this.#fingerprint = lazy(() => fingerprintOf(trained));
    this.#interviewers = {
      adaptive: lazy(() => adaptiveInterviewer(trained)),
      classic: lazy(() => classicInterviewer(trained, CLASSIC_SEED)),
    };
  }

  /**
   * An id with the catalogue that it belongs to. A title and year stand for the catalogue, so ratings carry over to a
   * subsample or a later edition; where there are no titles, the ids and their counts do.
   */
  keyOf(item: number): string {
    const { id, title, year = '' } = itemOf(this.trained.data, item);
    this.#keys[item] ??= `${title === id ? `#${this.#fingerprint()}` : `${titleKey(title)}:${year}`}/${id}`;
    return this.#keys[item];
  }

  /** Equal for the models of one dataset, and for no others. */
  get catalogueId(): string {
    return `${this.#fingerprint()} ${this.keyOf(0)}`;
  }

  find(id: string): number {
    const item = this.#ids.get(id) ?? this.#scoredIds().get(id);
    if (item === undefined)
      throw new InputError(`This model has no item "${id.slice(0, 80)}". Search for one by its title.`);
    return item;
  }

  /** The index of the item that an answer is about; undefined if it belongs to another catalogue. */
  indexOf({ id, key }: Pick<Answer, 'id' | 'key'>): number | undefined {
    const item = this.#ids.get(id);
    return item !== undefined && this.keyOf(item) === key ? item : undefined;
  }

  /**
   * `user` is the person's own index in a model that was retrained with them. Its scores rest on the ratings that it
   * was trained on, so those are the ones that explain them, whatever has been rated or removed since.
   */
  foldIn(given: readonly Answer[], user?: number): FoldedInUser {
    const scale = ratingScale(this.trained);
    const unit = scale ? 1 : likeValue(this.trained);
    const rated = new Map<number, number>();
    const others = { unseen: [] as number[], dismissed: [] as number[] };
    const answers = given.flatMap((answer): Answer[] => {
      const item = this.indexOf(answer);
      if (item === undefined) {
        // An item that nobody has had cannot be folded in, but a list need not offer it again.
        const untouched = this.#scoredIds().get(answer.id);
        if (untouched === undefined || this.keyOf(untouched) !== answer.key) return [];
        if (answer.kind === 'rated' || answer.kind === 'dismissed') others.dismissed.push(untouched);
        return [answer];
      }
      if (answer.kind !== 'rated') {
        // What is on the watchlist has not been seen, and stays in the list.
        others[answer.kind === 'dismissed' ? 'dismissed' : 'unseen'].push(item);
        return [answer];
      }
      const value = convertValue(answer.value, answer.scale, scale);
      rated.set(item, value * unit);
      return [{ ...answer, value, scale }];
    });
    const ratings = user === undefined ? sparseVectorOf(rated) : ratingsOfUser(this.trained.data.ratings, user);
    if (user !== undefined) others.dismissed = [...others.dismissed, ...rated.keys()];
    const scorer = lazy(() => (user === undefined ? foldIn(this.trained, ratings) : this.trained.model.scorerOf(user)));
    return {
      ...{ answers, ratings, ...others },
      get scorer() {
        return scorer();
      },
    };
  }

  list(
    { scorer, ratings, dismissed }: Pick<FoldedInUser, 'scorer' | 'ratings' | 'dismissed'>,
    options: ListOptions,
  ): Advice {
    const { popular, items } = listFor(this.trained, scorer, {
      ...options,
      minCount: options.minCount ?? usualMinCount(this.trained),
      exclude: [...hiddenAmong(ratings, options), ...dismissed, ...(options.exclude ?? [])],
    });
    const scale = ratingScale(this.trained);
    const middle = scale ? (scale.min + scale.max) / 2 : 0;
    const liked = new Set(ratings.indices.filter((_, at) => ratings.values[at] >= middle));
    const because = (item: number): Because | null => {
      const helpful = (scorer?.explain(item).terms ?? []).filter(({ amount }) => amount > 0);
      const fond = helpful.filter((term) => liked.has(term.item));
      const named = (fond.length > 0 ? fond : helpful).sort((a, b) => b.amount - a.amount).slice(0, NAMED_REASONS);
      const titles = named
        .filter(({ amount }) => amount >= WORTH_NAMING * named[0].amount)
        .map((term) => itemOf(this.trained.data, term.item).title);
      return titles.length > 0 ? { titles, liked: fond.length > 0 } : null;
    };
    return {
      popular,
      items: items.map((entry) => ({ ...entry, key: this.keyOf(entry.item), because: because(entry.item) })),
    };
  }

  question({ ratings, unseen, dismissed }: FoldedInUser, asking: Asking): ScoredItem | null {
    const item = this.#interviewers[asking]()({ ratings, unseen, skip: dismissed });
    return item === null ? null : this.appraise(null, [item])[0];
  }

  appraise(scorer: UserScorer | null, items: readonly number[], stars?: StarsMode): ScoredItem[] {
    const { appraise } = appraiser(this.trained, scorer, stars);
    return items.map((item) => ({ ...appraise(item), key: this.keyOf(item) }));
  }

  detail({ scorer, ratings }: FoldedInUser, item: number, stars?: StarsMode): Detail {
    const [advised] = this.appraise(scorer, [item], stars);
    if (!scorer || !Number.isFinite(advised.score)) return { item: advised, reasons: null, uncertainty: null };
    const uncertainty = scorer.uncertainty?.(item) ?? null;
    return { item: advised, reasons: reasonsFor(this.trained, scorer, ratings, item), uncertainty };
  }
}

/** FNV-1a over the item ids and their counts. */
function fingerprintOf({ data, itemCounts }: TrainedModel): string {
  let hash = 0x811c9dc5;
  data.itemIds.forEach((id, item) => {
    for (const letter of `${id}:${itemCounts[item]},`) hash = Math.imul(hash ^ letter.charCodeAt(0), 0x01000193);
  });
  return (hash >>> 0).toString(16);
}
