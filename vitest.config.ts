import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** What `npm run test:unit` leaves out, so as to answer quickly: the built command and the public datasets. */
const UNIT = { exclude: ['src/cli/**'], env: { LATENT_DATA: '' } };

export default defineConfig(({ mode }) => ({
  cacheDir: '.cache/vite',
  test: {
    include: ['src/**/*.test.ts'],
    // Vitest keeps one core free, which on two halves its speed.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    ...(mode === 'unit' && UNIT),
  },
}));
