import { InputError } from '../../core/errors.ts';
import { listOf } from '../../core/format.ts';
import { paramsOf } from '../../core/models/settings.ts';
import { applyControls, controlValue, isSetting } from './controls.ts';
import { figuresIn, parseExpression } from './expression.ts';
import { checkAspect, checkFigure, splitFigure } from './figures.ts';
import { formulasIn } from './formulas.ts';
import {
  EXAMPLE_RUN,
  type Exercise,
  type ExerciseOf,
  type Formula,
  type Lab,
  type Lesson,
  type RunSpec,
  STUDENT_RUN,
} from './lesson.ts';
import { GAP } from './template.ts';
import type { YamlBlock } from './yaml-block.ts';

/* What a schema cannot check: that the parts of a lesson fit one another. */

type Runs = ReadonlyMap<string, RunSpec>;

function runNamed(name: string, runs: Runs): RunSpec {
  const run = runs.get(name);
  if (run) return run;
  const known = runs.size > 0 ? `There is ${listOf([...runs.keys()])}.` : 'Declare it in a runs block.';
  throw new InputError(`There is no run or lab named "${name}". ${known}`);
}

export function checkFormula(formula: Formula, runs: Runs): void {
  for (const figure of figuresIn(parseExpression(formula))) {
    const [run, name] = splitFigure(figure);
    checkFigure(name, runNamed(run, runs));
  }
}

export function verifyLab(lab: Lab, runs: Runs, block: YamlBlock): void {
  for (const [at, view] of lab.show.entries()) block.attempt(['show', at], () => checkAspect(view, lab));
  for (const [at, { run }] of lab.compare.entries()) block.attempt(['compare', at], () => runNamed(run, runs));
  const { model, search } = lab.experiment;
  const usable = new Set<string>([model, ...lab.models.map((name) => ({ model: name }))].flatMap(paramsOf));
  for (const field of ['controls', 'locked'] as const) {
    for (const [at, name] of lab[field].entries()) {
      const report = (message: string): void => block.report([field, at], message);
      if (field === 'locked' && lab.controls.includes(name))
        report(`"${name}" is both a control and locked. Keep one.`);
      else if (name !== 'model' && !isSetting(name) && !usable.has(name))
        report(`The model ${model.model} does not use ${name}.`);
      else if (isSetting(name) && controlValue(lab.experiment, name) === undefined)
        report(`"${name}" needs a "loop" in the experiment.`);
      else if (search && name in search.space) report(`The search sets ${name}, so it cannot be a control too.`);
    }
  }
  if (lab.controls.includes('reduce'))
    block.report(['controls'], 'Reduction has no control. Set it in runs, and use "compare".');
  if (!lab.controls.includes('model')) return;
  if (!lab.models.includes(model.model)) {
    block.report(
      ['models'],
      `The control "model" needs a list of "models" that holds the starting one, ${model.model}.`,
    );
  }
  for (const [at, name] of lab.models.entries())
    block.attempt(['models', at], () => applyControls(lab, { model: name }));
}

export function verifyExercise(exercise: Exercise, labs: ReadonlyMap<string, Lab>, runs: Runs, block: YamlBlock): void {
  const inScope = new Map(runs);
  if (exercise.type === 'goal') {
    const lab = labs.get(exercise.lab);
    if (!lab) {
      block.report(['lab'], `There is no lab with the id "${exercise.lab}". A goal is reached in a lab.`);
      return;
    }
    const example = block.attempt(['example'], () => applyControls(lab, exercise.example ?? {}));
    inScope.set(EXAMPLE_RUN, { ...lab, experiment: example ?? lab.experiment });
    if (lab.controls.length === 0) block.report(['lab'], `The lab "${lab.id}" has no controls to reach a goal with.`);
    if (exercise.leaderboard) block.attempt(['leaderboard'], () => checkAspect('test', lab));
  }
  if ('options' in exercise && exercise.options.every(({ correct }) => correct === false)) {
    block.report(['options'], 'No option is right. Give one "correct: true", or a formula that says when it is.');
  }
  if ('options' in exercise && new Set(exercise.options.map(({ id }) => id)).size < exercise.options.length) {
    block.report(['options'], 'Two options have one id. Answers are kept by id, so each needs its own.');
  }
  if (exercise.type === 'gaps') verifyGaps(exercise, block);
  if (exercise.type === 'code' && exercise.run) block.attempt(['run'], () => runNamed(exercise.run ?? '', runs));
  const example = inScope.get(EXAMPLE_RUN);
  const withStudent = example ? new Map(inScope).set(STUDENT_RUN, example) : inScope;
  for (const { formula, path } of formulasIn(exercise)) {
    block.attempt(path, () => checkFormula(formula, path[0] === 'require' ? withStudent : inScope));
  }
}

/** `lesson` holds the exercises before this one. */
export function verifyCode(exercise: ExerciseOf<'code'>, { version, exercises }: Lesson, block: YamlBlock): void {
  if (version < 2) block.report(['type'], 'A code exercise needs "version: 2" in the header.');
  for (const field of ['starter', 'worked'] as const) {
    if (!exercise[field].includes(exercise.function))
      block.report([field], `This code must define the function ${exercise.function}, which the checks call.`);
  }
  for (const [at, id] of exercise.uses.entries()) {
    if (!exercises.some((other) => other.id === id && other.type === 'code'))
      block.report(['uses', at], `No code exercise before this one has the id "${id}".`);
  }
}

function verifyGaps({ text, gaps }: ExerciseOf<'gaps'>, block: YamlBlock): void {
  const marks = text.split(GAP).filter((_, at) => at % 2 === 1);
  if (marks.join() !== gaps.map((_, at) => at + 1).join()) {
    block.report(['text'], `The text must mark its gaps [[1]] to [[${gaps.length}]], each once and in order.`);
  }
}
