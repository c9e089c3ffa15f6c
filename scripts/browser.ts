import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

const PATH_FOLDERS = (process.env.PATH ?? '').split(delimiter);

const onPath = (...names: string[]): string[] =>
  names.flatMap((name) => PATH_FOLDERS.map((folder) => join(folder, name)));

function fromSetting(name: string): string | undefined {
  const path = process.env[name];
  if (path && !existsSync(path)) throw new Error(`${name} is set to ${path}, but there is no such file.`);
  return path || undefined;
}

const findChromium = (): string | undefined =>
  fromSetting('CHROME_PATH') ??
  [
    ...onPath('chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
    chromium.executablePath(),
  ].find(existsSync);

export const findFirefox = (): string | undefined =>
  fromSetting('FIREFOX_PATH') ??
  [...onPath('firefox-esr', 'firefox'), '/Applications/Firefox.app/Contents/MacOS/firefox'].find(existsSync);

/** WebKitGTK's own small browser, if its driver and a display for it are installed too. */
export function findWebKit(): string | undefined {
  if (!['WebKitWebDriver', 'xvfb-run', 'xauth'].every((name) => onPath(name).some(existsSync))) return undefined;
  const folders = ['/usr/libexec', '/usr/lib', ...readdirSync('/usr/lib').map((name) => join('/usr/lib', name))];
  return folders.map((folder) => join(folder, 'webkit2gtk-4.1/MiniBrowser')).find(existsSync);
}

function succeeds([command, ...args]: string[]): boolean {
  try {
    execFileSync(command, args, { stdio: ['ignore', 2, 2], timeout: 600_000 });
    return true;
  } catch {
    return false;
  }
}

const PLAYWRIGHT = [process.execPath, 'node_modules/@playwright/test/cli.js'];

function installChromium(): void {
  const root = process.getuid?.() === 0;
  if (succeeds([...PLAYWRIGHT, 'install', '--no-shell', 'chromium']) && findChromium()) {
    if (root) succeeds([...PLAYWRIGHT, 'install-deps', 'chromium']);
    return;
  }
  const apt = [...(root ? [] : ['sudo']), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
  succeeds([...apt, 'update', '-qq']);
  succeeds([...apt, 'install', '-y', '-qq', 'chromium']);
}

/** Chrome or Chromium from CHROME_PATH or PATH; failing that, Playwright's download, or Debian's package. */
export function chromiumPath(): string {
  if (!findChromium()) installChromium();
  const path = findChromium();
  if (!path) throw new Error('No Chrome or Chromium was found or could be installed. Install one, or set CHROME_PATH.');
  return path;
}

/** Keeps the browser from calling its maker's servers. */
export const QUIET_FLAGS = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
