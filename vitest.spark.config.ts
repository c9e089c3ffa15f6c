import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: '.cache/vite',
  test: {
    include: ['e2e/spark/*.spark.ts'],
    // Each file starts Java, and one of them a whole cluster.
    fileParallelism: false,
    reporters: 'verbose',
    testTimeout: 900_000,
    hookTimeout: 120_000,
  },
});
