import { InputError, isInputError, messageOf } from '../../core/errors.ts';
import type { Experiment } from '../../core/experiment/experiment.ts';
import { checkFormat } from '../../core/files/format.ts';
import { formatCount } from '../../core/format.ts';
import { withDatasetId } from './attachments.ts';
import { formulasIn } from './formulas.ts';
import {
  type Block,
  EXAMPLE_RUN,
  type Exercise,
  type Findings,
  LESSON_FORMAT,
  type Lesson,
  type Mistake,
  type RunSpec,
  STUDENT_RUN,
} from './lesson.ts';
import { LIMITS, workOf } from './limits.ts';
import { pictureMistakes } from './pictures.ts';
import {
  claimsSchema,
  EXERCISE_SCHEMAS,
  exerciseTypeSchema,
  headerSchema,
  labSchema,
  runsSchema,
  stampSchema,
} from './schema.ts';
import { type Section, sectionsOf } from './sections.ts';
import { layOver, lessonExperiment, type Written } from './settings.ts';
import { slotsIn } from './template.ts';
import { checkFormula, verifyCode, verifyExercise, verifyLab } from './verify.ts';
import { type Path, type YamlBlock, yamlBlock } from './yaml-block.ts';

/** A lesson as far as it has been read. `later` holds the checks that must wait until every name is known. */
interface Draft {
  lesson: Lesson;
  base: Written;
  files: Lesson['files'];
  found: Findings;
  later: (() => void)[];
  work: number;
  formulas: number;
}

export type Parsed =
  | { lesson: Lesson; mistakes?: undefined; warnings: Mistake[] }
  | { lesson?: undefined; mistakes: Mistake[]; warnings?: undefined };

/** Gives a lesson, or its mistakes in the order of their lines. */
export function parseLesson(source: string): Parsed {
  const text = source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  if (text.length > LIMITS.characters) {
    return {
      mistakes: [
        {
          line: 1,
          message: `A lesson may have at most ${formatCount(LIMITS.characters)} characters. Split it in two.`,
        },
      ],
    };
  }
  const found: Findings = { mistakes: [], warnings: [] };
  const { mistakes, warnings } = found;
  const [header, ...sections] = sectionsOf(text, found);
  const draft = header && readHeader(header, text, found);
  if (draft) {
    for (const section of sections) readSection(section, draft);
    // A run that failed to parse would be reported again by every formula that names it.
    if (mistakes.length === 0) for (const check of draft.later) check();
    if (draft.lesson.version > 1) mistakes.push(...warnings);
  }
  const byLine = (a: Mistake, b: Mistake): number => a.line - b.line;
  if (!draft || mistakes.length > 0) return { mistakes: mistakes.sort(byLine) };
  return { lesson: { ...draft.lesson, blocks: withOutcomes(draft.lesson.blocks) }, warnings: warnings.sort(byLine) };
}

/** As `parseLesson`, but throws the first mistake. */
export function readLesson(text: string): Lesson {
  const { lesson, mistakes } = parseLesson(text);
  if (lesson) return lesson;
  throw new InputError(`The lesson has a mistake on line ${mistakes[0].line}. ${mistakes[0].message}`);
}

function readHeader(section: Section, text: string, found: Findings): Draft | undefined {
  const block = yamlBlock(section.text, section.line, found);
  const stamp = block?.read(stampSchema, 'the header');
  // The version comes first: a newer lesson may have fields that this release does not know.
  if (!block || !stamp || block.attempt(['version'], () => checkFormat(stamp, LESSON_FORMAT) ?? true) !== true)
    return undefined;
  const header = block.read(headerSchema, 'the header');
  if (!header) return undefined;
  const files = new Map(Object.entries(header.files));
  if (files.size > LIMITS.files) block.report(['files'], `A lesson may have at most ${LIMITS.files} files.`);
  const experiment = readExperiment({ base: {}, files }, header.experiment, block, ['experiment']);
  if (!experiment) return undefined;
  const { version, id, title, summary, minutes, assignment, experiment: base } = header;
  const lesson = {
    version,
    id,
    title,
    summary,
    minutes,
    assignment,
    files,
    experiment,
    text,
    blocks: [],
    exercises: [],
    labs: new Map(),
    runs: new Map(),
    formerGaps: new Map(),
  };
  return { lesson, base, files, found, later: [], work: 0, formulas: 0 };
}

/** Adds the experiment's parts one by one, so that a mistake is put on the line of the part that caused it. */
function readExperiment(
  { base, files }: Pick<Draft, 'base' | 'files'>,
  own: Written,
  block: YamlBlock,
  path: Path,
): Experiment | undefined {
  const read = (part: Written): Experiment => lessonExperiment(withDatasetId(layOver(base, part), files));
  try {
    return read(own);
  } catch {
    const parts = Object.entries(own);
    parts.every(([key], at) => block.attempt([...path, key], () => read(Object.fromEntries(parts.slice(0, at + 1)))));
    return undefined;
  }
}

function readSection(section: Section, draft: Draft): void {
  const { kind, text, line } = section;
  const { lesson, found, later } = draft;
  found.mistakes.push(...pictureMistakes(section, lesson));
  const countFormulas = (count: number): void => {
    if (draft.formulas <= LIMITS.formulas && draft.formulas + count > LIMITS.formulas) {
      found.mistakes.push({ line, message: `A lesson may have at most ${LIMITS.formulas} formulas. Split it in two.` });
    }
    draft.formulas += count;
  };
  if (kind === 'prose' || kind === 'maths') {
    lesson.blocks.push({ kind, text, line });
    countFormulas(slotsIn(text).length);
    later.push(() => verifyProse(section, draft));
    return;
  }
  const block = yamlBlock(text, line, found);
  if (!block) return;
  if (kind === 'runs') {
    for (const [name, own] of Object.entries(block.read(runsSchema, 'the runs') ?? {})) {
      const experiment = readExperiment(draft, own, block, [name]);
      if (experiment) addRun(name, { experiment, ratings: [] }, draft, (message) => block.report([name], message));
    }
  } else if (kind === 'lab') {
    readLab(block, line, draft);
  } else if (kind === 'exercise') {
    const exercise = readExercise(block, draft);
    if (!exercise) return;
    countFormulas(formulasIn(exercise).length);
    lesson.blocks.push({ kind, exercise, line });
  } else {
    const claims = block.read(claimsSchema, 'the claims');
    if (!claims) return;
    countFormulas(formulasIn(claims).length);
    lesson.blocks.push({ kind: 'claims', claims, line });
    for (const { formula, path } of formulasIn(claims)) {
      later.push(() => block.attempt(path, () => checkFormula(formula, lesson.runs)));
    }
  }
}

function verifyProse({ text, line }: Section, { lesson, found }: Draft): void {
  for (const slot of slotsIn(text)) {
    try {
      checkFormula(slot.formula, lesson.runs);
    } catch (error) {
      if (!isInputError(error)) throw error;
      found.mistakes.push({ line: line + slot.line, message: messageOf(error) });
    }
  }
}

function addRun(name: string, run: RunSpec, draft: Draft, report: (message: string) => void): void {
  const { runs } = draft.lesson;
  if (name === STUDENT_RUN || name === EXAMPLE_RUN || runs.has(name))
    report(`The name "${name}" is taken. Choose another.`);
  if (runs.size === LIMITS.runs) report(`A lesson may have at most ${LIMITS.runs} labs and runs. Split it in two.`);
  const before = draft.work;
  draft.work += workOf(run.experiment);
  if (before <= LIMITS.workOfLesson && draft.work > LIMITS.workOfLesson) {
    report('The labs and runs up to here are too much work for one lesson. Make them smaller, or split the lesson.');
  }
  runs.set(name, { ...run, version: draft.lesson.version });
}

function readLab(block: YamlBlock, line: number, draft: Draft): void {
  const written = block.read(labSchema, 'the lab');
  const experiment = written && readExperiment(draft, written.experiment, block, ['experiment']);
  if (!written || !experiment) return;
  const lab = { ...written, experiment, version: draft.lesson.version };
  const { lesson } = draft;
  addRun(lab.id, { experiment, ratings: lab.ratings }, draft, (message) => block.report(['id'], message));
  lesson.labs.set(lab.id, lab);
  lesson.blocks.push({ kind: 'lab', lab, line });
  draft.later.push(() => verifyLab(lab, lesson.runs, block));
}

function readExercise(block: YamlBlock, { lesson, later }: Draft): Exercise | undefined {
  const type = block.read(exerciseTypeSchema, 'the exercise')?.type;
  const exercise = type && block.read<Exercise>(EXERCISE_SCHEMAS[type], 'the exercise');
  if (!exercise) return undefined;
  if (lesson.exercises.some(({ id }) => id === exercise.id)) {
    block.report(
      ['id'],
      `Another exercise has the id "${exercise.id}". Answers are kept by id, so each needs its own.`,
    );
  }
  if (lesson.exercises.length === LIMITS.exercises) {
    block.report(['id'], `A lesson may have at most ${LIMITS.exercises} exercises. Split it in two.`);
  }
  if (exercise.type === 'code') verifyCode(exercise, lesson, block);
  lesson.exercises.push(exercise);
  if (exercise.type === 'gaps' && lesson.version === 1) {
    const { gaps } = block.plain as { gaps: { accept: unknown[] }[] };
    lesson.formerGaps.set(
      exercise.id,
      gaps.map(({ accept }) => accept.map(String)),
    );
  }
  later.push(() => verifyExercise(exercise, lesson.labs, lesson.runs, block));
  return exercise;
}

/** A prediction is settled after the next lab, or at once if no lab follows. */
function withOutcomes(blocks: Block[]): Block[] {
  const lastLab = blocks.findLastIndex(({ kind }) => kind === 'lab');
  const waiting: Block[] = [];
  return blocks.flatMap((block, at) => {
    if (block.kind === 'exercise' && block.exercise.type === 'prediction') {
      waiting.push({ kind: 'outcome', exercise: block.exercise, line: block.line });
    }
    return block.kind === 'lab' || at > lastLab ? [block, ...waiting.splice(0)] : [block];
  });
}
