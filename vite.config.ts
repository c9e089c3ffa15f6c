import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { unsharedEntry } from './scripts/unshared-entry.ts';
import { ISOLATION_HEADERS } from './src/cli/io/isolation.ts';
import { SECURITY_POLICY } from './src/core/security-policy.ts';

/** In the page itself, so that it holds on a host that sends no headers. The dev server's hot reload would break it. */
const securityPolicy: Plugin = {
  name: 'security-policy',
  apply: 'build',
  transformIndexHtml: (html) =>
    html.replace(
      /<meta charset[^>]*>/,
      `$&\n    <meta http-equiv="Content-Security-Policy" content="${SECURITY_POLICY}" />`,
    ),
};

const quiet: Plugin = { name: 'quiet', config: () => ({ logLevel: 'warn' }) };

const offline = VitePWA({
  strategies: 'injectManifest',
  srcDir: 'src/workers/browser',
  filename: 'offline.ts',
  injectRegister: false,
  injectManifest: {
    globPatterns: ['**/*.{html,js,css,svg,woff2,wasm,md}', 'sample/*'],
    rollupFormat: 'iife',
    buildPlugins: { vite: [quiet] },
  },
  manifest: {
    name: 'Latent Lab',
    short_name: 'Latent Lab',
    description: 'A recommender lab in a browser tab.',
    theme_color: '#1f5bc4',
    background_color: '#f6f6f3',
    icons: [{ src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' }],
  },
});

const rolldownOptions = { checks: { bundlerTimings: false } };

export default defineConfig({
  base: './',
  cacheDir: '.cache/vite',
  plugins: [react(), securityPolicy, offline],
  server: { host: '127.0.0.1', headers: ISOLATION_HEADERS },
  // Otherwise the dev server meets the workers' libraries late, and reloads the page in mid-run.
  optimizeDeps: { entries: ['index.html', 'src/workers/browser/lab.worker.ts'] },
  worker: { format: 'es', plugins: () => [unsharedEntry], rolldownOptions },
  build: {
    outDir: 'dist/site',
    target: 'es2022',
    assetsInlineLimit: 0,
    rolldownOptions,
  },
});
