// Release 0.1.0, built from this repository's history, as a baseline for the command and the pages.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE } from './datasets.ts';

const COMMIT = '6dadc99';

/** The folder of the built release. It is built when first needed, and kept. */
function releaseFolder(): string {
  const folder = join(CACHE, `release-${COMMIT}`);
  if (existsSync(folder)) return folder;
  console.error(`Building release 0.1.0 in ${folder}.`);
  const [unfinished, archive] = [`${folder}.part`, `${folder}.tar`];
  rmSync(unfinished, { recursive: true, force: true });
  mkdirSync(unfinished, { recursive: true });
  execFileSync('git', ['archive', '--output', archive, COMMIT]);
  execFileSync('tar', ['-xf', archive, '-C', unfinished]);
  rmSync(archive);
  execFileSync('npm', ['run', '--silent', 'prepare'], { cwd: unfinished, stdio: ['ignore', 2, 2] });
  renameSync(unfinished, folder);
  return folder;
}

export const releaseCommand = (): string => join(releaseFolder(), 'dist/cli/main.js');

export const releaseSite = (): string => join(releaseFolder(), 'dist/site');
