// The lab against itself, against plain code in the same browser, and against the processor.
import { formatCount, formatPercent } from '../../src/core/format.ts';
import { bestOf, inTurns, KINDS } from '../field.ts';
import { withHarness } from '../harness.ts';
import { type Part, type Row, time, timeAndAccuracy, times } from '../report.ts';
import { fitOf } from '../task.ts';

export const reference: Part = {
  title: 'One exact iteration on ml-1m, rank 16, one thread: 30 times the ml-matrix reference',
  run: () =>
    withHarness('ml-1m', async ({ call }) => {
      const fit = fitOf('explicit', 'exact', 16, 1);
      const [lab, plain] = [await bestOf(() => call('fit', { ...fit, threads: 1 })), await call('reference', fit)];
      const ratio = plain.seconds / lab.seconds;
      const cells = { lab: timeAndAccuracy(lab), 'ml-matrix': timeAndAccuracy(plain), Ratio: times(ratio) };
      return [{ cells, met: ratio >= 30 }];
    }),
};

export const threads: Part = {
  title: 'Two threads against one, on ml-1m, rank 32, 10 iterations: 1.7 times, with the same accuracy to the last bit',
  run: () =>
    withHarness('ml-1m', async ({ call }) => {
      const rows: Row[] = [];
      for (const kind of KINDS) {
        for (const solver of ['exact', 'cg'] as const) {
          const on = (threads: number) => () => call('fit', { ...fitOf(kind, solver, 32, 10), threads });
          const [one, two] = await inTurns(5, [on(1), on(2)]);
          const ratio = one.seconds / two.seconds;
          const cells = { Model: kind, Solver: solver, One: time(one.seconds), Two: time(two.seconds) };
          rows.push({ cells: { ...cells, Ratio: times(ratio) }, met: ratio >= 1.7 && one.accuracy === two.accuracy });
        }
      }
      return rows;
    }),
};

export const scaling: Part = {
  title: '10 million generated ratings against 1 million, rank 32, 10 iterations: at most 12 times the time',
  async run() {
    const fits = [fitOf('explicit', 'exact', 32, 10), fitOf('implicit', 'cg', 32, 10)];
    const timeAll = (data: '1M' | '10M') =>
      withHarness(data, async ({ call }) => {
        const seconds: number[] = [];
        for (const fit of fits) seconds.push((await bestOf(() => call('fit', fit))).seconds);
        return seconds;
      });
    const [small, large] = [await timeAll('1M'), await timeAll('10M')];
    return fits.map(({ alpha, solver }, at) => ({
      cells: {
        Model: alpha ? 'implicit' : 'explicit',
        Solver: solver,
        '1M': time(small[at]),
        '10M': time(large[at]),
        Ratio: times(large[at] / small[at]),
      },
      met: large[at] <= 12 * small[at],
    }));
  },
};

export const loading: Part = {
  title: 'Loading 10 million CSV rows: a third of the time of plain streaming PapaParse',
  run: () =>
    withHarness('10M', async ({ read }) => {
      const [lab, papa] = await inTurns(2, [() => read('load'), () => read('papa')]);
      const ratio = papa.seconds / lab.seconds;
      const cells = { Rows: formatCount(lab.rows), lab: time(lab.seconds), PapaParse: time(papa.seconds) };
      return [{ cells: { ...cells, Ratio: times(ratio) }, met: ratio >= 3 && lab.rows === papa.rows }];
    }),
};

/** Independent chains of 128-bit multiplications and additions, all in registers: no real code can go faster. */
const CHAINS = Array.from({ length: 14 }, (_, chain) => `v${chain}`);
const SPIN = `export function spin(rounds: i32, factor: f32): f64 {
  const by = f32x4.splat(factor);
  ${CHAINS.map((name, at) => `let ${name} = f32x4.splat(factor + ${at});`).join('')}
  for (let round = 0; round < rounds; round++) {
    ${CHAINS.map((name, at) => `${name} = f32x4.${at % 2 ? 'add' : 'mul'}(${name}, by);`).join('')}
  }
  const sum = ${CHAINS.map((name) => `f32x4.extract_lane(${name}, 0)`).join(' + ')};
  return sum > 0 ? <f64>rounds * ${4 * CHAINS.length} : 0;
}`;

export const peak: Part = {
  title: 'The share of one core’s 128-bit peak in an exact explicit fit on ml-1m, 10 iterations (no target)',
  run: () =>
    withHarness('ml-1m', async ({ call }) => {
      const { compileString } = await import('assemblyscript/asc');
      const { binary } = await compileString(SPIN, { optimizeLevel: 3, runtime: 'stub', enable: ['simd'] });
      const most = await call('peak', [...(binary ?? [])]);
      const rate = (operations: number): string => `${(operations / 1e9).toFixed(1)} GFLOP/s`;
      const rows: Row[] = [];
      for (const rank of [8, 16, 32, 64, 128]) {
        const { seconds } = await bestOf(() => call('fit', { ...fitOf('explicit', 'exact', rank, 10), threads: 1 }));
        const reached = (2 * 10 * (await call('multiplications', rank))) / seconds;
        const cells = { Rank: rank, Time: time(seconds), Reached: rate(reached), Peak: rate(most) };
        rows.push({ cells: { ...cells, Share: formatPercent(reached / most, 0) } });
      }
      return rows;
    }),
};
