import { defineConfig } from 'vite';

const entries = ['main.ts', 'threads/block.thread.ts', 'threads/helper.thread.ts', 'threads/session.thread.ts'];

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
