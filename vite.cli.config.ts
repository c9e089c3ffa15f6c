import { readdirSync } from 'node:fs';
import { defineConfig } from 'vite';

const entries = readdirSync('src/cli').filter((name) => name === 'main.ts' || name.endsWith('.thread.ts'));

export default defineConfig({
  cacheDir: '.cache/vite',
  publicDir: false,
  build: {
    ssr: true,
    outDir: 'dist/cli',
    target: 'node20',
    rolldownOptions: {
      input: entries.map((name) => `src/cli/${name}`),
      // One flat folder, so that any chunk finds the threads' entries and ../site beside itself.
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
});
