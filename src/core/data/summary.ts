import { type Dataset, type Feedback, type ItemKind, meanOf, type Scale, scaleOf } from './dataset.ts';
import { eventsOf } from './events.ts';
import { type Period, periodOf } from './period.ts';

/** What the page's thread knows of a dataset. */
export interface DatasetSummary {
  ratings: number;
  users: number;
  items: number;
  feedback: Feedback;
  scale: Scale;
  mean: number;
  /** The share of user and item pairs with no rating. */
  sparsity: number;
  hasTimes: boolean;
  /** Absent without times, and in a summary that an early release stored. */
  period?: Period;
  /** How many events lie behind the ratings, where a pair repeats. */
  events?: number;
  hasTitles: boolean;
  hasGenres: boolean;
  /** Whether the catalogue has other columns, such as brands. Absent where it has none. */
  hasAttributes?: true;
  itemKind: ItemKind;
}

export function summarise(dataset: Dataset): DatasetSummary {
  const { values, userCount, itemCount } = dataset.ratings;
  return {
    ratings: values.length,
    users: userCount,
    items: itemCount,
    feedback: dataset.feedback,
    scale: scaleOf(dataset),
    mean: meanOf(values),
    sparsity: 1 - values.length / Math.max(1, userCount * itemCount),
    hasTimes: dataset.times !== null,
    period: periodOf(eventsOf(dataset).times),
    events: dataset.events?.values.length,
    hasTitles: hasTitles(dataset),
    hasGenres: dataset.catalogue?.some((item) => item.genres.length > 0) ?? false,
    ...(dataset.catalogue?.some((item) => item.attributes) && { hasAttributes: true }),
    itemKind: dataset.itemKind,
  };
}

/** A catalogue may hold only other columns, such as brands. Without those, titles may also serve as their own ids. */
const hasTitles = ({ catalogue }: Dataset): boolean =>
  catalogue !== null && (catalogue.some(({ id, title }) => title !== id) || !catalogue.some((item) => item.attributes));
