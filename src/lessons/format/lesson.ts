import type * as z from 'zod/mini';
import type { FileFormat } from '../../core/files/format.ts';
import type { LessonExperiment } from './loop.ts';
import type { claimsSchema, EXERCISE_SCHEMAS, labSchema } from './schema.ts';

export const LESSON_FORMAT: FileFormat = { name: 'latent-lab/lesson', version: 2 };

export type Formula = string | number | boolean;

/** What a figure is measured on: an experiment, and the ratings of a person who is not in its data. */
export interface RunSpec {
  /** Of its lesson's format, which fixes the rules that it is scored by. */
  version?: number;
  experiment: LessonExperiment;
  /** Null for an item that is offered for rating, and not yet rated. */
  ratings: { item: string; value: number | null }[];
  code?: CodeTask;
}

/** An answer to a code exercise, with all that checking it needs besides its run. */
export interface CodeTask {
  exercise: ExerciseOf<'code'>;
  /** The scripts that are loaded before the answer. */
  given: string[];
  answer: string;
  /** The student's. */
  seed: number;
}

export type Lab = Omit<z.infer<typeof labSchema>, 'experiment'> & RunSpec;
export type Claim = z.infer<typeof claimsSchema>[number];

type Schemas = typeof EXERCISE_SCHEMAS;
export type ExerciseOf<Type extends keyof Schemas> = z.infer<Schemas[Type]>;
export type Exercise = ExerciseOf<keyof Schemas>;
/** An exercise that earns points. Predictions and free text are kept, not graded. */
export type GradedExercise = Extract<Exercise, { points: number }>;

export type Block = { line: number } & (
  | { kind: 'prose' | 'maths'; text: string }
  | { kind: 'lab'; lab: Lab }
  | { kind: 'exercise'; exercise: Exercise }
  /** How a prediction turned out. It follows the next lab. */
  | { kind: 'outcome'; exercise: ExerciseOf<'prediction'> }
  | { kind: 'claims'; claims: Claim[] }
);

export interface Lesson {
  /** Of the format that it is written in. */
  version: number;
  id: string;
  title: string;
  summary?: string;
  minutes?: number;
  /** Whether, opened as a file, it gives each student their own seed. */
  assignment: boolean;
  /** The id of each dataset and picture that travels with it, by name. */
  files: Map<string, string>;
  /** The header's, which every lab and run starts from. */
  experiment: LessonExperiment;
  /** The file, as written. */
  text: string;
  blocks: Block[];
  exercises: Exercise[];
  labs: Map<string, Lab>;
  /** Every name that a formula may use: the declared runs, and each lab at its starting settings. */
  runs: Map<string, RunSpec>;
  /** By exercise, what each gap accepted when `3.0` was still read as `3`. Only a lesson of version 1 has any. */
  formerGaps: Map<string, string[][]>;
}

export interface Mistake {
  /** From 1. */
  line: number;
  message: string;
}

/** `warnings` are places where the student would not see what was typed. From version 2, they are mistakes. */
export interface Findings {
  mistakes: Mistake[];
  warnings: Mistake[];
}

/** In a goal's requirements, the run with the student's own settings. */
export const STUDENT_RUN = 'you';
/** Anywhere in a goal, the run with its example's settings. */
export const EXAMPLE_RUN = 'example';

export const isGraded = (exercise: Exercise): exercise is GradedExercise => 'points' in exercise;

/** The first release gave every new lesson the id `my-lesson`, and every copy of a lesson `my-` and that lesson's id. */
export const hasOwnId = ({ id, version }: Lesson): boolean => version > 1 || !id.startsWith('my-');
