import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { CodeTask } from '../format/lesson.ts';
import { type CheckReport, type CodeAuthor, type CodeError, type CodeReport, describeError } from './report.ts';
import { type Outcome, type SandboxOptions, withSandbox } from './sandbox.ts';
import { differenceOf, pointsIn, showValue } from './values.ts';

/** `emit` is told whose code starts to run, so that another thread can end a run that no count of steps would. */
export type CodeJob = Job & { emit?(running: CodeAuthor): void };

/** A check with its values worked out. `input` is the JSON of its arguments. */
export interface Case {
  input: string;
  expected: unknown;
}

interface Run {
  error?: CodeError;
  log: string[];
  /** One for each input, up to the first that met a limit or did not go on. */
  calls: (Outcome<unknown> & { log: string[] })[];
}

const NOT_HERE =
  /^ReferenceError: '?(fetch|XMLHttpRequest|WebSocket|window|document|localStorage|indexedDB|setTimeout|Date|require)\b/;

const explained = (error: CodeError): CodeError =>
  NOT_HERE.test(error.message)
    ? { ...error, message: `${error.message}. Code here has no page, network, storage or clock.` }
    : error;

function lessonFault(where: string, error: CodeError): never {
  throw new InputError(`The lesson’s own code fails, in ${where}. ${describeError(error)}`);
}

/** The code is alone with its inputs: neither the lab nor what is expected is in its sandbox. */
function run(
  { exercise, given }: CodeTask,
  code: string,
  inputs: string[],
  goesOn: (value: unknown, place: number) => boolean = () => true,
): Promise<Run> {
  const name = exercise.function;
  return withSandbox({ seed: 1 }, (sandbox) => {
    for (const script of given) {
      const fault = sandbox.load(script);
      if (fault) lessonFault('"given" or "uses"', fault);
    }
    const error = sandbox.load(code, true);
    const log = sandbox.takeLog();
    if (error) return { error: explained(error), log, calls: [] };
    if (sandbox.call(`() => typeof ${name}`).value !== 'function')
      return {
        error: { message: `There is no function called ${name}. The checks call it by that name.` },
        log,
        calls: [],
      };
    const calls: Run['calls'] = [];
    for (const [place, input] of inputs.entries()) {
      const { value, error } = sandbox.call(name, input);
      calls.push({ ...(error ? { error: explained(error) } : { value }), log: sandbox.takeLog() });
      if (error?.limit || !goesOn(value, place)) break;
    }
    return { log, calls };
  });
}

/** In a check, text is an expression, and anything else is the value itself. */
const expressionOf = (written: unknown): string => (typeof written === 'string' ? written : JSON.stringify(written));

/** Works out each check's input and what is expected of it. */
export async function casesOf(task: CodeTask, options: SandboxOptions): Promise<Case[]> {
  const { setup, checks, worked } = task.exercise;
  const cases = await withSandbox(options, (sandbox) => {
    const fault = sandbox.load(setup ?? '', true);
    if (fault) lessonFault('"setup"', fault);
    return checks.map(({ title, input, expect }) => {
      const required = <T>({ value, error }: Outcome<T>, field: string): T =>
        error ? lessonFault(`${field} of “${title}”`, { message: error.message }) : (value as T);
      const values = Object.entries(input).map(([name, written]) =>
        required(sandbox.data(expressionOf(written)), `"${name}"`),
      );
      const expected =
        expect === undefined ? undefined : required(sandbox.call(`() => (${expressionOf(expect)}\n)`), '"expect"');
      return { input: `[${values.join()}]`, expected };
    });
  });
  const open = cases.filter(({ expected }) => expected === undefined);
  if (open.length === 0) return cases;
  const { error, calls } = await run(
    task,
    worked,
    open.map(({ input }) => input),
  );
  const fault = error ?? calls.find((call) => call.error)?.error;
  if (fault) lessonFault('"worked"', fault);
  return cases.map((one) => (open.includes(one) ? { ...one, expected: calls[open.indexOf(one)].value } : one));
}

/** Runs the task's answer on every case. */
export async function runChecks(task: CodeTask, cases: Case[], job: CodeJob): Promise<CodeReport> {
  const { exercise, answer } = task;
  const inputs = cases.map(({ input }) => input);
  job.emit?.('answer');
  const { error, log, calls } = await run(task, answer, inputs);
  if (error) return { error, log, checks: [] };
  const tolerances = exercise.checks.map(({ tolerance }) => tolerance ?? exercise.tolerance);
  const checks = exercise.checks.map(({ title, input, chart }, at): CheckReport => {
    const { expected } = cases[at];
    const values: unknown[] = JSON.parse(inputs[at]);
    const call = calls.at(at);
    const shown = {
      title,
      input: Object.keys(input).map((name, place): [string, string] => [name, showValue(values[place])]),
      expected: showValue(expected),
      log: call?.log ?? [],
    };
    if (!call || call.error) return { ...shown, passed: call ? false : null, error: call?.error };
    const difference = differenceOf(expected, call.value, tolerances[at]);
    return {
      ...shown,
      passed: !difference,
      actual: showValue(call.value),
      difference,
      chart: chart && { ...chart, expected: pointsIn(expected), actual: pointsIn(call.value) },
    };
  });

  // A foreseen mistake is recognised by its results, however the student wrote it.
  const failed = [...checks.keys()].filter((at) => checks[at].difference);
  if (failed.length === 0) return { log, checks };
  const failedInputs = failed.map((at) => inputs[at]);
  const isSame = (value: unknown, place: number): boolean =>
    value !== undefined && !differenceOf(value, calls[failed[place]].value, tolerances[failed[place]]);
  for (const [mistake, { code }] of exercise.wrong.entries()) {
    job.emit?.('lesson');
    const mistaken =
      code === answer ? failed.map((at) => calls[at]) : (await run(task, code, failedInputs, isSame)).calls;
    if (failed.every((_, place) => isSame(mistaken[place]?.value, place))) return { log, checks, mistake };
  }
  return { log, checks };
}
