import type { Plugin } from 'vite';

/** Fails a worker's build if a chunk imports its entry, which WebKit would then evaluate a second time. */
export const unsharedEntry: Plugin = {
  name: 'unshared-entry',
  generateBundle(_, bundle) {
    const chunks = Object.values(bundle).filter((output) => output.type === 'chunk');
    for (const entry of chunks.filter(({ isEntry }) => isEntry)) {
      const importer = chunks.find((chunk) => [...chunk.imports, ...chunk.dynamicImports].includes(entry.fileName));
      if (importer) this.error(`${importer.fileName} imports the worker's entry ${entry.fileName}.`);
    }
  },
};
