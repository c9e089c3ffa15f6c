import { defineConfig } from '@playwright/test';
import { chromiumPath, QUIET_FLAGS } from './scripts/browser.ts';

const port = Number(process.env.LATENT_PORT ?? 4317);
const url = `http://127.0.0.1:${port}/`;

export default defineConfig({
  testDir: 'e2e',
  // Each page already trains on every core.
  workers: 1,
  timeout: 180_000,
  expect: { timeout: 45_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: {
    baseURL: url,
    viewport: { width: 1280, height: 800 },
    actionTimeout: 45_000,
    serviceWorkers: 'block',
    screenshot: 'only-on-failure',
    launchOptions: { executablePath: chromiumPath(), args: QUIET_FLAGS },
  },
  webServer: { command: `node dist/cli/main.js serve --port ${port}`, url },
});
