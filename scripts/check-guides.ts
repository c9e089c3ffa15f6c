/** Runs the guides' examples on public data, and holds what they print against what the guides quote. */
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { blocksOf, runExamples } from '../src/testing/manual.ts';
import { hasPublicData, publicData } from '../src/testing/public-data.ts';

const GUIDES = {
  'docs/shop.md': ['online-retail/orders.csv.gz'],
  'docs/paper.md': ['ml-1m-liked/train.csv.gz', 'ml-1m-liked/test.csv.gz', 'ml-100k/u.data'],
};

/** A guide may wrap a line, and leave out a part of one with "…". */
const piecesOf = (quote: string): string[] => quote.split(/[\n…]/).map(squeezed).filter(Boolean);
const squeezed = (text: string): string => text.replace(/\s+/g, ' ').trim();

if (!hasPublicData) console.log('LATENT_DATA is not set, so the guides on public data are skipped.');
for (const [page, files] of hasPublicData ? Object.entries(GUIDES) : []) {
  const cwd = mkdtempSync(join(tmpdir(), 'latent-lab-'));
  try {
    for (const file of files) copyFileSync(publicData(file), join(cwd, basename(file)));
    const printed = await runExamples(page, cwd);
    const quoted = blocksOf(page, 'text').flatMap(piecesOf);
    const missing = quoted.filter((piece) => !squeezed(printed).includes(piece));
    if (quoted.length > 0 && missing.length === 0) console.log(`${page}: its examples print what it quotes.`);
    else {
      console.error(`${page} quotes:\n${missing.join('\n')}\n\nbut its examples print:\n${printed}`);
      process.exitCode = 1;
    }
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
