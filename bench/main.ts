// npm run bench -- [part ...] [--rehearse]. docs/performance.md describes the method.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { cpus, loadavg, totalmem } from 'node:os';
import { chromiumPath } from '../scripts/browser.ts';
import { messageOf } from '../src/core/errors.ts';
import { CACHE, isRehearsal } from './datasets.ts';
import { accuracy, accuracy10m, closest, closest10m } from './parts/accuracy.ts';
import { cancel, leaks } from './parts/cancel.ts';
import { compare, shop } from './parts/compare.ts';
import { files } from './parts/files.ts';
import { gradebook } from './parts/gradebook.ts';
import { loading, peak, reference, scaling, threads } from './parts/kernel.ts';
import { large, netflix, netflixBlend } from './parts/large.ts';
import { firstCard, rating, slider } from './parts/latency.ts';
import { memory, memoryWide, predict, wide } from './parts/memory.ts';
import { commands, items, lopsided } from './parts/models.ts';
import { cg, exact, irspack, lists, sparse } from './parts/solvers.ts';
import { auto, grid } from './parts/sweeps.ts';
import { peerVersions } from './peers.ts';
import { gigabytes, type Part, tableOf, time } from './report.ts';

const PARTS: Record<string, Part> = {
  ...{ irspack, exact, cg, closest, closest10m, accuracy, sparse },
  ...{ items, lopsided, lists, commands, grid, auto, compare, shop },
  ...{ reference, threads, scaling, peak, loading, files },
  ...{ large, netflix, netflixBlend, slider, rating, firstCard, cancel, leaks },
  ...{ memory, memoryWide, wide, predict, gradebook },
  // Last, as it takes about as long as all the others.
  accuracy10m,
};

const asked = process.argv.slice(2).filter((word) => word !== '--rehearse');
const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}". The parts are: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

mkdirSync(CACHE, { recursive: true });
const browser = execFileSync(chromiumPath(), ['--version'], { encoding: 'utf8', stdio: 'pipe' }).trim();
console.log(`${cpus()[0].model}, ${cpus().length} cores, ${gigabytes(totalmem())}, load ${loadavg()[0]}; ${browser}`);
if (isRehearsal) console.log('This is a rehearsal on small data. Its figures mean nothing.');

const tally = { met: 0, missed: 0, failed: 0 };
for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
  console.log(`\n## ${name}\n\n${PARTS[name].title}.\n`);
  const start = performance.now();
  try {
    const rows = await PARTS[name].run();
    for (const { met } of rows) if (met !== undefined) tally[met ? 'met' : 'missed']++;
    console.log(tableOf(rows));
  } catch (error) {
    tally.failed++;
    console.log(`It could not be run: ${messageOf(error)}`);
  }
  console.error(`(${time((performance.now() - start) / 1000)})`);
}
if (peerVersions.size > 0) console.log(`\nPeers: ${[...peerVersions].join(', ')}.`);
console.log(`\nTargets met: ${tally.met}. Missed: ${tally.missed}. Parts that could not be run: ${tally.failed}.`);
// The pages' servers would keep the process alive.
process.exit(tally.failed > 0 ? 1 : 0);
