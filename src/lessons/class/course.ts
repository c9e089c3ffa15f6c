import { murmur3 } from '../../core/murmur.ts';
import type { Lesson } from '../format/lesson.ts';

/** Lessons taken together: the built-in ones, or what a teacher put in a link. */
export interface Course {
  title: string;
  /** Whether each student gets their own seed. */
  assignment: boolean;
  lessons: Lesson[];
}

export const LONGEST_NAME = 80;
export const LONGEST_TITLE = 200;
const SEEDS = 999_999;

/** "  ADA   Lovelace" and "Ada Lovelace" are one student. */
export const nameKey = (name: string): string => name.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();

export const hashText = (text: string): number => murmur3(new TextEncoder().encode(text), 0) >>> 0;

/** From 1 to 999,999 in an assignment, and otherwise 0. Hand-ins depend on this, so it never changes. */
export const studentSeed = ({ title, assignment }: Omit<Course, 'lessons'>, name: string): number =>
  assignment ? 1 + (hashText(`${nameKey(title)}\n${nameKey(name)}`) % SEEDS) : 0;
