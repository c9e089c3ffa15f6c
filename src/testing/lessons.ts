import { readFileSync } from 'node:fs';
import { createEngine } from '../lessons/engine/engine.ts';

/** The lessons' engine, in this thread. */
export const measure = createEngine(async () => new Blob([readFileSync('public/sample/movielens.zip')]));

export const lessonFixture = (name: string): string => readFileSync(`src/lessons/fixtures/${name}`, 'utf8');
