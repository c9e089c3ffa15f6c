import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { ISOLATION_HEADERS } from './src/cli/isolation.ts';

export default defineConfig({
  base: './',
  cacheDir: '.cache/vite',
  plugins: [react()],
  server: { host: '127.0.0.1', headers: ISOLATION_HEADERS },
  worker: { format: 'es' },
  build: { outDir: 'dist/site', target: 'es2022' },
});
