import { spawn } from 'node:child_process';
import { once } from 'node:events';
import puppeteer, { type ElementHandle, type KeyInput, type LaunchOptions } from 'puppeteer-core';
import { Builder, By, Key } from 'selenium-webdriver';
import { waitForServer } from 'selenium-webdriver/http/util.js';
import { findFreePort } from 'selenium-webdriver/net/portprober.js';
import { chromiumPath, findFirefox, findWebKit, QUIET_FLAGS } from '../scripts/browser.ts';

/** The little that the journey asks of a browser. Playwright drives only its own builds of Firefox and WebKit. */
export interface Driver {
  goto(url: string): Promise<unknown>;
  reload(): Promise<unknown>;
  /** Runs in the page, so it can use nothing but its arguments. */
  evaluate<Args extends unknown[], T>(script: (...args: Args) => T, ...args: Args): Promise<Awaited<T>>;
  click(selector: string): Promise<unknown>;
  /** Presses keys on whatever has the focus. A line break is Enter. */
  press(keys: string): Promise<unknown>;
  chooseFiles(selector: string, paths: string[]): Promise<unknown>;
  /** The uncaught errors so far. */
  errors(): Promise<string[]>;
  close(): Promise<unknown>;
}

const WINDOW = { width: 1280, height: 800 };

async function startPuppeteer(options: LaunchOptions): Promise<Driver> {
  const browser = await puppeteer.launch({ ...options, defaultViewport: WINDOW, timeout: 120_000 });
  const page = await browser.newPage();
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(String(error)));
  return {
    goto: (url) => page.goto(url),
    reload: () => page.reload(),
    evaluate: (script, ...args) => page.evaluate(script as never, ...args) as never,
    click: (selector) => page.click(selector),
    async press(keys) {
      for (const key of keys) await page.keyboard.press(key === '\n' ? 'Enter' : (key as KeyInput));
    },
    chooseFiles: async (selector, paths) =>
      ((await page.$(selector)) as ElementHandle<HTMLInputElement>).uploadFile(...paths),
    errors: async () => errors,
    close: () => browser.close(),
  };
}

/** Every session of WebKit's driver is a private one. */
async function startWebKit(binary: string): Promise<Driver> {
  const port = await findFreePort('127.0.0.1');
  const server = spawn('xvfb-run', ['-a', 'WebKitWebDriver', '--host=127.0.0.1', `--port=${port}`], {
    env: { ...process.env, WEBKIT_DISABLE_COMPOSITING_MODE: '1', WEBKIT_DISABLE_DMABUF_RENDERER: '1' },
    stdio: 'ignore',
    // A process group of its own, so that the display, the driver and the browser can be ended together.
    detached: true,
  });
  await once(server, 'spawn');
  const stop = () => {
    process.off('exit', stop);
    if (server.exitCode === null) process.kill(-Number(server.pid));
  };
  process.on('exit', stop);
  const url = `http://127.0.0.1:${port}`;
  await waitForServer(url, 60_000);
  const driver = await new Builder()
    .disableEnvironmentOverrides()
    .usingServer(url)
    .withCapabilities({ browserName: 'MiniBrowser', 'webkitgtk:browserOptions': { binary, args: ['--automation'] } })
    .build();
  // This driver reports no errors, so each page collects its own from the moment that it has loaded.
  const errors: string[] = [];
  const collectErrors = async () => {
    errors.push(...(await driver.executeScript<string[]>('return window.uncaught?.splice(0) ?? []')));
    return errors;
  };
  const load = async (go: () => Promise<void>) => {
    await collectErrors();
    await go();
    await driver.executeScript(`
      window.uncaught = [];
      addEventListener('error', (event) => uncaught.push(event.message));
      addEventListener('unhandledrejection', (event) => uncaught.push(String(event.reason)));`);
  };
  return {
    goto: (address) => load(() => driver.get(address)),
    reload: () => load(() => driver.navigate().refresh()),
    errors: collectErrors,
    evaluate: (script, ...args) => driver.executeScript(script, ...args),
    click: (selector) => driver.findElement(By.css(selector)).click(),
    press: (keys) => driver.actions().sendKeys(keys.replaceAll('\n', Key.ENTER)).perform(),
    chooseFiles: (selector, paths) => driver.findElement(By.css(selector)).sendKeys(paths.join('\n')),
    close: () => driver.quit().finally(stop),
  };
}

export const ENGINES = [
  {
    name: 'Chromium',
    find: chromiumPath,
    remedy: 'Install Chromium, or set CHROME_PATH.',
    start: (executablePath: string) => startPuppeteer({ executablePath, args: ['--no-sandbox', ...QUIET_FLAGS] }),
  },
  {
    name: 'Firefox',
    find: findFirefox,
    remedy: 'Install firefox-esr, or set FIREFOX_PATH.',
    start: (executablePath: string) => startPuppeteer({ browser: 'firefox', executablePath }),
  },
  { name: 'WebKit', find: findWebKit, remedy: 'Install webkit2gtk-driver, xvfb and xauth.', start: startWebKit },
];
