import { InputError } from '../../core/errors.ts';
import type { Experiment } from '../../core/experiment/experiment.ts';
import { formatCount } from '../../core/format.ts';
import type { ModelSettings } from '../../core/models/settings.ts';
import { type DatasetSize, sizeInId } from './attachments.ts';
import { type LessonExperiment, TEST_ROUNDS } from './loop.ts';

/** What a lesson may ask of a student's laptop. A later release may raise these, and never lower them. */
export const LIMITS = {
  characters: 100_000,
  exercises: 50,
  runs: 60,
  formulas: 600,
  lessonsInClass: 20,
  generatedRatings: 500_000,
  generatedSide: 10_000,
  files: 40,
  pictureBytes: 5_000_000,
  ownRatings: 2_000_000,
  ownSide: 200_000,
  rank: 128,
  matrixRank: 4,
  iterations: 200,
  fitsInSearch: 150,
  /** In multiplications, roughly. */
  workOfRun: 1e11,
  workOfLesson: 5e11,
  codeCharacters: 10_000,
  /** For one run of an exercise's checks. Raising the steps or the memory could change a mark. */
  codeSteps: 20_000_000,
  codeBytes: 64_000_000,
  /** Only for code that spends its time inside single steps, such as a sort of a huge list in a loop. */
  codeSeconds: 15,
  logLines: 100,
  logWidth: 1000,
};

/** Upper bounds, known without loading the data. */
function sizeOf({ data: { source } }: Experiment): DatasetSize {
  const own = source.kind === 'files' && sizeInId(source.ratings[0]);
  if (own) return own;
  if (source.kind === 'generated') return { ...source, ratings: source.users * source.items * source.density };
  if (source.kind === 'shop') return { ratings: 40_000, users: 1200, items: 400 };
  return source.kind === 'tiny' ? { ratings: 20, users: 5, items: 4 } : { ratings: 101_000, users: 700, items: 9100 };
}

function workOfFit(experiment: Experiment, settings: ModelSettings): number {
  const { model, rank = 8, iterations = 20, reduce, maxItems = 0 } = settings;
  const { ratings, users, items } = sizeOf(experiment);
  const solving = iterations * (ratings * (rank + 8) ** 2 + ((users + items) * rank ** 3) / 6);
  const listing = users * items * (rank + experiment.evaluation.k);
  const pairs = model.endsWith('knn') || model === 'rp3beta' ? 10 * ratings * Math.max(users, items) : 0;
  const inverse = Math.min(items, maxItems) ** 3;
  const width = Math.max(0, ...(reduce?.match(/\d+/g) ?? []).map(Number));
  // An SVD projection is dense, so every cell becomes a rating.
  const dense = reduce?.startsWith('svd') ? iterations * users * width * (rank + 8) ** 2 : 0;
  return solving + listing + pairs + inverse + 100 * width * (ratings + (users + items) * width) + dense;
}

function fitsOf({ search }: Experiment): number {
  return Object.values(search?.space ?? {}).reduce((fits, values) => fits * values.length, search?.folds ?? 1);
}

const largest = ({ model, search }: Experiment, name: 'rank' | 'iterations'): number =>
  Math.max(model[name] ?? 0, ...(search?.space[name] ?? []));

export function workOf(experiment: LessonExperiment): number {
  const { model, search, loop } = experiment;
  if (loop) {
    const challenger = loop.challenger ? workOfFit(experiment, loop.challenger) : 0;
    return (loop.rounds + TEST_ROUNDS) * workOfFit(experiment, model) + (1 + TEST_ROUNDS) * challenger;
  }
  const ranks = search?.space.rank ?? [model.rank];
  const iterations = largest(experiment, 'iterations') || undefined;
  const work = ranks.reduce<number>((sum, rank) => sum + workOfFit(experiment, { ...model, rank, iterations }), 0);
  return (work * fitsOf(experiment)) / ranks.length;
}

export function checkSize(experiment: LessonExperiment): void {
  const { ratings, users, items } = sizeOf(experiment);
  const isOwn = experiment.data.source.kind === 'files';
  const amounts: [amount: number, limit: number, what: string][] = [
    [Math.round(ratings), isOwn ? LIMITS.ownRatings : LIMITS.generatedRatings, 'the number of ratings'],
    [Math.max(users, items), isOwn ? LIMITS.ownSide : LIMITS.generatedSide, 'the number of users or of items'],
    [Math.max(largest(experiment, 'rank'), experiment.loop?.challenger?.rank ?? 0), LIMITS.rank, 'the rank'],
    [largest(experiment, 'iterations'), LIMITS.iterations, 'the number of iterations'],
    [fitsOf(experiment), LIMITS.fitsInSearch, 'the number of fits in a search'],
  ];
  for (const [amount, limit, what] of amounts) {
    if (amount > limit) {
      throw new InputError(`In a lesson, ${what} may be at most ${formatCount(limit)}, not ${formatCount(amount)}.`);
    }
  }
  if (workOf(experiment) > LIMITS.workOfRun) {
    throw new InputError(
      'That is too much work for a lesson. Lower the rank, the iterations or the size of the search.',
    );
  }
}
