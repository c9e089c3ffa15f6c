import { topN } from '../../../kernel/index.ts';
import { meanOf, selectRows } from '../../data/dataset.ts';
import { checkpoint, type Job } from '../../job.ts';
import { judgeList, ndcg } from '../../metrics/accuracy.ts';
import { createRandom, type Random } from '../../random.ts';
import { byPopularity } from '../../recommend/filters.ts';
import { sparseVectorOf } from '../../recommend/sparse-vector.ts';
import { rowOf } from '../dense.ts';
import { keepKnown } from '../factors/factor-model.ts';
import type { Dense, SparseVector } from '../model.ts';
import { createTrainingSet, type TrainingSet } from '../training-set.ts';
import { isLike, type Liking } from './liking.ts';
import { sampleUsers } from './panel.ts';
import { type Fitting, fitParts, stage } from './parts.ts';
import { createSpace, TYPICAL_RATINGS, type Weights } from './space.ts';

/** The weights that were chosen, and how their lists did. The scores are nDCG@10 on the newcomers that chose them. */
export interface Tuning {
  weights: Weights;
  newcomers: number;
  ndcg: number;
  popularNdcg: number;
}

const START: Weights = { own: 2, kindred: 1, sharpness: 0.75, stars: 0.1, popularity: 0, themes: 1 };
const POPULAR: Weights = { own: 0, kindred: 0, sharpness: START.sharpness, stars: 0, popularity: 1, themes: 0 };
/** `own` and `stars` never reach 0, so that every rating, high or low, moves the list. */
const CHOICES: [keyof Weights, number[]][] = [
  ['own', [1, 2, 4, 8, 16]],
  ['stars', [0.1, 0.3, 1, 3]],
  ['sharpness', [0.4, 0.75, 1.2]],
  ['kindred', [0.3, 1, 2]],
  ['popularity', [0, 0.5, 1.5, 4, 12, 40, 400]],
  ['themes', [0.3, 0]],
];
/** Random draws seldom have a theme, so they may overrule `themes` only on data thin enough to need popularity. */
const THIN_FROM_POPULARITY = 1.5;

const SAMPLE = { least: 1, users: 20_000, ratings: 300_000 };
const FOLDS = 5;
/** Smaller samples are simulated on more folds, up to about this many ratings in all. */
const RATINGS_FITTED = 160_000;
const DRAWS = 600;
const MAX_DRAWS_EACH = 5;
const LEAST_PEOPLE = 8;
const CANDIDATES = 1200;
const LIST = 10;
/** A gain counts only by what is left of it after this many standard errors. */
const CAUTION = 2;
const LEAST_GAIN = 0.002;

/** Each held-out user's mean nDCG under some weights. */
type Simulation = (weights: Weights) => number[];

/** Chooses the weights by holding out training users, who each give a few ratings and are judged on the rest. */
export async function tune(set: TrainingSet, liking: Liking, fitting: Fitting, job: Job): Promise<Tuning> {
  const { seed } = fitting;
  const random = createRandom(seed);
  const users = random.shuffle(sampleUsers(set, SAMPLE, seed));
  const ratings = users.reduce((sum, user) => sum + set.userCounts[user], 0);
  const folds = users.length < LEAST_PEOPLE ? 0 : Math.max(1, Math.min(FOLDS, Math.round(RATINGS_FITTED / ratings)));
  const simulations: Simulation[] = [];
  for (let fold = 0; fold < folds; fold++) {
    const held = users.filter((_, at) => at % FOLDS === fold);
    const kept = new Uint8Array(set.userCounts.length);
    for (const [at, user] of users.entries()) kept[user] = Number(at % FOLDS !== fold);
    const rest = createTrainingSet(
      selectRows({ ...set.data, times: null }, (row) => kept[set.data.ratings.users[row]] === 1),
    );
    const newcomers = drawNewcomers(set, held, liking, DRAWS / folds, random);
    const part = stage(job, '', (0.8 * fold) / folds, (0.8 * (fold + 1)) / folds);
    try {
      if (newcomers.length > 0) simulations.push(await simulate(rest, newcomers, liking, fitting, part));
    } finally {
      rest.destroy();
    }
  }
  return choose((weights) => simulations.flatMap((run) => run(weights)), stage(job, '', 0.8, 1));
}

interface Draw {
  given: SparseVector;
  wanted: Set<number>;
}

/** For each user with something to find, a few random draws of the ratings that they give. */
function drawNewcomers(set: TrainingSet, users: Int32Array, liking: Liking, draws: number, random: Random): Draw[][] {
  // Those who can give the typical number and keep as many come first; thin data must make do with fewer.
  const withAtLeast = (least: number): Int32Array => users.filter((user) => set.userCounts[user] >= least);
  const able = [2 * TYPICAL_RATINGS, TYPICAL_RATINGS].map(withAtLeast).find(({ length }) => length >= draws / 10);
  const chosen = (able ?? withAtLeast(2)).subarray(0, draws);
  const each = Math.min(MAX_DRAWS_EACH, Math.floor(draws / chosen.length));
  const drawFrom = ({ indices, values }: SparseVector): Draw => {
    const order = random.shuffle([...indices.keys()]);
    const given = order.splice(0, Math.min(TYPICAL_RATINGS, order.length >> 1));
    return {
      given: sparseVectorOf(given.map((at) => [indices[at], values[at]])),
      wanted: new Set(order.filter((at) => isLike(liking, values[at])).map((at) => indices[at])),
    };
  };
  return Array.from(chosen, (user) =>
    Array.from({ length: each }, () => drawFrom(set.ratingsOf(user))).filter(({ wanted }) => wanted.size > 0),
  ).filter(({ length }) => length > 0);
}

async function simulate(
  set: TrainingSet,
  newcomers: Draw[][],
  liking: Liking,
  fitting: Fitting,
  job: Job,
): Promise<Simulation> {
  const parts = await fitParts(set, liking, { ...fitting, starIterations: 3 }, job);
  const space = createSpace(parts, set);
  const candidates = byPopularity(set.itemCounts).subarray(0, CANDIDATES);
  const items = stack(Array.from(candidates, (item) => rowOf(space.items, item)));
  const draws = newcomers.flat();
  const people = draws.map(({ given }) => {
    const known = keepKnown(given, set.itemCounts);
    return space.personOf(known, { stars: parts.stars?.foldInUser(known) });
  });
  const queries = Int32Array.from(draws.keys());
  const nothingSeen = { offsets: new Int32Array(draws.length + 1), items: new Int32Array(0) };

  return (weights) => {
    const vectors = stack(people.map((person) => space.vectorOf(person, weights)));
    const { n, items: places, lengths } = topN(vectors, items, queries, LIST + TYPICAL_RATINGS, nothingSeen);
    let query = 0;
    const judge = ({ given, wanted }: Draw): number => {
      const listed = places.subarray(query * n, query * n + lengths[query++]).map((place) => candidates[place]);
      const unseen = listed.filter((item) => !given.indices.includes(item));
      return ndcg.compute(judgeList(unseen, (item) => wanted.has(item), wanted.size, LIST));
    };
    return newcomers.map((own) => meanOf(own.map(judge)));
  };
}

function stack(rows: Float32Array[]): Dense {
  const rank = rows[0].length;
  const values = new Float32Array(rows.length * rank);
  for (const [at, row] of rows.entries()) values.set(row, at * rank);
  return { rank, values };
}

/** One weight at a time. Popularity is the yardstick, so where no gain over it is sure, popularity wins. */
async function choose(simulation: Simulation, job: Job): Promise<Tuning> {
  const popular = simulation(POPULAR);
  const newcomers = popular.length;
  if (newcomers < LEAST_PEOPLE) return { weights: { ...START, popularity: 1 }, newcomers: 0, ndcg: 0, popularNdcg: 0 };
  const attempt = (weights: Weights): { weights: Weights; ndcg: number; merit: number } => {
    const scores = simulation(weights);
    const gains = scores.map((score, at) => score - popular[at]);
    const gain = meanOf(gains);
    const error = Math.sqrt(meanOf(gains.map((own) => (own - gain) ** 2)) / (newcomers - 1));
    return { weights, ndcg: meanOf(scores), merit: gain - CAUTION * error };
  };
  let best = attempt(START);
  for (const [step, [name, values]] of CHOICES.entries()) {
    if (name === 'themes' && best.weights.popularity < THIN_FROM_POPULARITY) continue;
    for (const value of values.filter((value) => value !== START[name])) {
      await checkpoint(job, { label: '', fraction: step / CHOICES.length });
      const tried = attempt({ ...best.weights, [name]: value });
      // A change must earn its place, except a move towards popularity while nothing has beaten it.
      const margin = name === 'popularity' && best.merit < 0 ? 0 : LEAST_GAIN * best.ndcg;
      if (tried.merit > best.merit + margin) best = tried;
    }
  }
  return { weights: best.weights, newcomers, ndcg: best.ndcg, popularNdcg: meanOf(popular) };
}
