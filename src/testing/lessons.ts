import { readFileSync } from 'node:fs';
import { createEngine } from '../lessons/engine/engine.ts';

/** The datasets of lessons under test, by id. */
export const lessonDatasets = new Map<string, Blob>();

/** The lessons' engine, in this thread. */
export const measure = createEngine(
  async (id) => lessonDatasets.get(id) ?? new Blob([readFileSync('public/sample/movielens.zip')]),
);

export const lessonFixture = (name: string): string => readFileSync(`src/lessons/fixtures/${name}`, 'utf8');
