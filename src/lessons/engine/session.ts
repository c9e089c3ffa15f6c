import type { Job } from '../../core/job.ts';
import { applyControls, type ControlValues } from '../format/controls.ts';
import { evaluate, figuresIn, parseExpression } from '../format/expression.ts';
import { aspectOf, settingFigure, splitFigure } from '../format/figures.ts';
import {
  EXAMPLE_RUN,
  type Exercise,
  type Formula,
  type Lab,
  type Lesson,
  type RunSpec,
  STUDENT_RUN,
} from '../format/lesson.ts';
import { seeded } from '../format/settings.ts';
import { fillSlots, slotsIn } from '../format/template.ts';
import type { Measure } from './measurements.ts';

/** One student at one lesson. `measure` does the heavy work: in a worker for a page, in place for a test. */
export interface LessonSession {
  lesson: Lesson;
  /** Added to every seed in the lesson; 0 outside an assignment. */
  seed: number;
  measure: Measure;
  /** For a hand-in of version 1, which keeps its marks: a typed number has one reading, and a gap is matched as text. */
  literal?: boolean;
}

export const seededRun = ({ version, experiment, ratings }: RunSpec, seed: number): RunSpec => ({
  version,
  experiment: seeded(experiment, seed),
  ratings,
});

/** A lab's run at the given settings, before any student's seed. */
export const labRun = (lab: Lab, values: ControlValues = {}): RunSpec => ({
  version: lab.version,
  experiment: applyControls(lab, values),
  ratings: lab.ratings,
});

/** Inside a goal, formulas may also name its example and the student's own settings. */
export function within(session: LessonSession, exercise: Exercise, values?: ControlValues): LessonSession {
  const lab = exercise.type === 'goal' && session.lesson.labs.get(exercise.lab);
  if (!lab) return session;
  const runs = new Map(session.lesson.runs).set(EXAMPLE_RUN, labRun(lab, exercise.example));
  if (values) runs.set(STUDENT_RUN, labRun(lab, values));
  return { ...session, lesson: { ...session.lesson, runs } };
}

async function figureOf({ lesson, seed, measure }: LessonSession, figure: string, job: Job): Promise<number> {
  const [runName, name] = splitFigure(figure);
  const declared = lesson.runs.get(runName);
  if (!declared) return Number.NaN;
  const run = seededRun(declared, seed);
  const aspect = aspectOf(name);
  const value = aspect ? (await measure(aspect, run, job)).figures.get(name) : settingFigure(run.experiment, name);
  return value ?? Number.NaN;
}

/** A formula's value. It is NaN, and every comparison with it false, where a figure has no meaning. */
export async function calculate(
  session: LessonSession,
  formula: Formula,
  job: Job = {},
  read = (figure: number): number => figure,
): Promise<number> {
  const expression = parseExpression(formula);
  const figures = new Map<string, number>();
  for (const figure of figuresIn(expression)) figures.set(figure, read(await figureOf(session, figure, job)));
  return evaluate(expression, figures);
}

export const holds = async (session: LessonSession, formula: Formula, job: Job = {}): Promise<boolean> =>
  Boolean(await calculate(session, formula, job));

/** Prose with its figures computed and written in. */
export async function fillIn(session: LessonSession, text: string, job: Job = {}): Promise<string> {
  const results = new Map<string, number>();
  for (const { formula } of slotsIn(text)) results.set(formula, await calculate(session, formula, job));
  return fillSlots(text, (formula) => results.get(formula));
}
