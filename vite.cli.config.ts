import { defineConfig } from 'vite';

const threads = ['block', 'helper', 'session'].map((name) => `src/cli/threads/${name}.thread.ts`);

export default defineConfig({
  cacheDir: '.cache/vite',
  publicDir: false,
  build: {
    ssr: true,
    outDir: 'dist/cli',
    target: 'node20',
    rolldownOptions: {
      input: ['src/cli/main.ts', 'src/cli/library.ts', 'src/core/index.ts', ...threads],
      // One flat folder, so that any chunk finds the threads' entries and ../site beside itself.
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
});
