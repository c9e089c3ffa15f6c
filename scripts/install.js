// Installs the dependencies if any is missing or differs from the lock file. Plain JavaScript: nothing else is there yet.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** @param {string} path */
const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {});

const complete = Object.entries(readJson('package-lock.json').packages).every(
  ([folder, { version, optional }]) => optional || readJson(`${folder || '.'}/package.json`).version === version,
);

if (!complete) {
  // The last two flags undo what `npm install --global` and `npm pack --dry-run` pass down to this script.
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --global=false --dry-run=false', {
    stdio: ['ignore', 2, 2],
  });
}
