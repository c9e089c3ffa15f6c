import { countEach, type Dataset } from '../../core/data/dataset.ts';
import { InputError } from '../../core/errors.ts';
import { checkpoint, type Job } from '../../core/job.ts';
import { coverage, gini } from '../../core/metrics/coverage.ts';
import { comparePaired, GroupedMean, intervalOf } from '../../core/metrics/estimate.ts';
import type { TopLists } from '../../core/models/model.ts';
import type { ModelSettings } from '../../core/models/settings.ts';
import { createRandom } from '../../core/random.ts';
import { Session } from '../../core/run/session.ts';
import type { RunSpec } from '../format/lesson.ts';
import { type LessonExperiment, TEST_ROUNDS } from '../format/loop.ts';
import type { Bench } from './bench.ts';
import { figuresOf, type Measurement } from './measurements.ts';
import { type Round, ShopLoop } from './shop-loop.ts';

/** Sales are given for so many customers. */
const PER = 100;

/** The shop as its training part leaves it, and the lab's way of fitting a model to its log. */
async function openShop(bench: Bench, experiment: LessonExperiment, job: Job) {
  const { data, loop, seed, evaluation } = experiment;
  if (!loop || data.source.kind !== 'shop') throw new InputError('This run has no loop.');
  const { train: history } = (await bench.session(experiment, job)).parts;
  const shop = new ShopLoop(await bench.shop(data.source.seed), history, seed);

  async function withLog<T>(train: Dataset, heldOut: number[][], use: (session: Session) => Promise<T>): Promise<T> {
    const parts = { train, validation: shop.asRatings(heldOut), test: shop.asRatings([]) };
    const session = new Session(bench.protocol(experiment), () => parts);
    try {
      return await use(session);
    } finally {
      session.dispose();
    }
  }
  const fit = async (session: Session, settings: ModelSettings) =>
    (await session.fit(settings, { signal: job.signal })).model;
  return {
    shop,
    loop,
    listsOf: (settings: ModelSettings): Promise<TopLists> =>
      withLog(shop.log(), [], async (session) =>
        (await fit(session, settings)).topN(shop.customers, evaluation.k, session.set.seen),
      ),
    scoreOf: (settings: ModelSettings, before: Dataset, { bought }: Round) =>
      withLog(before, bought, async (session) => session.score(await fit(session, settings), 'validation').scores),
  };
}

const announce = (job: Job, round: number, rounds: number): Promise<void> =>
  checkpoint(job, { label: `Running the shop: week ${round} of ${rounds}`, fraction: (round - 1) / rounds });

/** Coverage is of the model's own lists, before exploration; Gini is of all that has been sold since the shop opened. */
export async function measureLoop(bench: Bench, { experiment }: RunSpec, job: Job): Promise<Measurement<'loop'>> {
  const { shop, loop, listsOf } = await openShop(bench, experiment, job);
  const points = [];
  for (let round = 1; round <= loop.rounds; round++) {
    await announce(job, round, loop.rounds);
    const lists = await listsOf(experiment.model);
    const { bought } = shop.play(() => lists, loop.explore);
    const listed = lists.items.filter((_, at) => at % lists.n < lists.lengths[Math.floor(at / lists.n)]);
    const itemCounts = shop.timesSold();
    points.push({
      round,
      coverage: coverage.overall({ timesListed: countEach(listed, shop.products), itemCounts }),
      gini: gini.overall({ timesListed: itemCounts, itemCounts }),
      sales: (PER * bought.flat().length) / bought.length,
    });
  }
  const sales = points.reduce((sum, point) => sum + point.sales, 0) / points.length;
  const round = Object.fromEntries(points.map((point) => [point.round, point]));
  return { points, figures: figuresOf({ round, loop: { ...points.at(-1), sales } }) };
}

/**
 * After the loop, two verdicts on a challenger. Offline: both models learn from the log without its last round, and
 * are scored on that round. Online: the customers are halved at random, and each half is served by one model.
 */
export async function measureAbTest(bench: Bench, { experiment }: RunSpec, job: Job): Promise<Measurement<'abTest'>> {
  const { shop, loop, listsOf, scoreOf } = await openShop(bench, experiment, job);
  const models = [experiment.model, loop.challenger ?? experiment.model];
  const playRound = async (round: number): Promise<Round> => {
    await announce(job, round, loop.rounds + TEST_ROUNDS);
    const lists = await listsOf(experiment.model);
    return shop.play(() => lists, loop.explore);
  };
  for (let round = 1; round < loop.rounds; round++) await playRound(round);
  const before = shop.log();
  const last = await playRound(loop.rounds);
  const offline = [await scoreOf(models[0], before, last), await scoreOf(models[1], before, last)];
  const fromLists = last.bought.flatMap((own, customer) => own.filter((one) => last.shown[customer].includes(one)));

  const armOf = createRandom(experiment.seed).shuffle(shop.customers.map((customer) => customer % 2));
  const totals = new Int32Array(armOf.length);
  for (let round = 1; round <= TEST_ROUNDS; round++) {
    await announce(job, loop.rounds + round, loop.rounds + TEST_ROUNDS);
    const lists = [await listsOf(models[0]), await listsOf(models[1])];
    const { bought } = shop.play((customer) => lists[armOf[customer]], 0);
    for (const [customer, own] of bought.entries()) totals[customer] += own.length;
  }
  const means = models.map(() => new GroupedMean());
  for (const [customer, total] of totals.entries()) means[armOf[customer]].add(customer, (PER * total) / TEST_ROUNDS);
  const [current, challenger] = means.map((mean) => mean.estimate());
  if (!current || !challenger) throw new InputError('An A/B test needs at least two customers. Train on more data.');
  const [low, high] = comparePaired(challenger, current).interval ?? [];

  const eachArm = <T>(of: (at: number) => T) => ({ current: of(0), challenger: of(1) });
  const online = [current, challenger];
  return {
    offline: eachArm((at) => ({ value: offline[at].ndcg, interval: offline[at].intervals.ndcg })),
    online: eachArm((at) => ({ value: online[at].value, interval: intervalOf(online[at]) })),
    figures: figuresOf({
      offline: { ...eachArm((at) => offline[at].ndcg), fromLists: fromLists.length / last.bought.flat().length },
      online: { ...eachArm((at) => online[at].value), low, high },
    }),
  };
}
