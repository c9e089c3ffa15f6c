import variant from '@jitl/quickjs-wasmfile-release-sync';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
  type QuickJSWASMModule,
  Scope,
} from 'quickjs-emscripten-core';
import { messageOf } from '../../core/errors.ts';
import { LIMITS } from '../format/limits.ts';
import harness from './inside/harness.js?raw';
import helpers from './inside/helpers.js?raw';
import { type CodeError, type Limit, limitError } from './report.ts';
import { showValue } from './values.ts';

/** QuickJS asks whether to stop once in so many steps. A step is a call or a jump, so the count is the same everywhere. */
const STEPS_PER_POLL = 10_000;
const PAGE_BYTES = 65_536;
/** Small enough that QuickJS notices before the browser's own stack is spent. */
const STACK_BYTES = 96 * 1024;
const LONGEST_VALUE = 8_000_000;
/** Errors are placed by their line in the code of this name. */
const OWN_FILE = 'code.js';
const OWN_LINE = /\bcode\.js:(\d+)/;

export type Outcome<T> = { value: T; error?: undefined } | { value?: undefined; error: CodeError };

export interface Sandbox {
  /** Runs a script. Errors name their line in the one that is `own`. */
  load(code: string, own?: boolean): CodeError | undefined;
  /** The JSON of an expression, to be the input of a call. */
  data(expression: string): Outcome<string>;
  /** Calls the function that the expression gives. `input` is the JSON of its arguments. */
  call(expression: string, input?: string): Outcome<unknown>;
  /** What was logged since this was last called. */
  takeLog(): string[];
}

export interface SandboxOptions {
  /** Of `Math.random`. */
  seed: number;
  /** Answers `lab.name(…)`. Without it there is no `lab`. */
  lab?(name: string, values: unknown[]): unknown;
}

interface Engine {
  module: QuickJSWASMModule;
  isFull: boolean;
}

let shared: Promise<Engine> | undefined;

/** QuickJS cannot count its allocations in WebAssembly, so the limit is a memory that cannot grow. */
async function startEngine(): Promise<Engine> {
  const pages = Math.floor(LIMITS.codeBytes / PAGE_BYTES);
  const wasmMemory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const emscriptenModule = { printErr() {} } as object;
  const module = await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory, emscriptenModule }));
  const engine = { module, isFull: false };
  wasmMemory.grow = () => {
    engine.isFull = true;
    throw new RangeError('The sandbox is full.');
  };
  return engine;
}

/** Runs `use` on a new JavaScript world that holds the language, the helpers and nothing else. */
export async function withSandbox<T>(options: SandboxOptions, use: (sandbox: Sandbox) => T): Promise<T> {
  // Taken, and put back only if it ends clean: a run that met a limit may have left anything in its memory.
  const starting = shared ?? startEngine();
  shared = undefined;
  const engine = await starting;
  const sandbox = new QuickJsSandbox(engine, options);
  const result = use(sandbox);
  if (sandbox.close()) shared = starting;
  return result;
}

class QuickJsSandbox implements Sandbox {
  readonly #engine: Engine;
  readonly #scope = new Scope();
  readonly #context: QuickJSContext;
  readonly #harness: QuickJSHandle;
  #steps = 0;
  #limit: Limit | undefined;
  #log: string[] = [];
  #loggedLines = 0;

  constructor(engine: Engine, { seed, lab }: SandboxOptions) {
    this.#engine = engine;
    const keep = this.#scope.manage.bind(this.#scope);
    const runtime = keep(engine.module.newRuntime({ maxStackSizeBytes: STACK_BYTES }));
    const context = keep(runtime.newContext());
    this.#context = context;
    const host = keep(context.newObject());
    const offer = (name: string, value: QuickJSHandle): void => context.setProp(host, name, keep(value));
    offer('seed', context.newNumber(seed));
    offer('longest', context.newNumber(LONGEST_VALUE));
    offer(
      'print',
      context.newFunction('print', (line) => (this.#print(context.getString(line)) ? context.true : context.false)),
    );
    if (lab) {
      const ask = (name: QuickJSHandle, values: QuickJSHandle): QuickJSHandle =>
        context.newString(JSON.stringify(lab(context.getString(name), JSON.parse(context.getString(values))) ?? null));
      offer('ask', context.newFunction('ask', ask));
    }
    keep(context.evalCode(helpers, 'helpers.js', { type: 'global', strict: true }).unwrap());
    const start = keep(context.evalCode(harness, 'harness.js', { type: 'global', strict: true }).unwrap());
    this.#harness = keep(context.callFunction(start, context.undefined, host).unwrap());
    runtime.setInterruptHandler(() => {
      this.#steps += STEPS_PER_POLL;
      if (this.#steps > LIMITS.codeSteps) this.#limit ??= 'steps';
      return this.#limit !== undefined || engine.isFull;
    });
  }

  load(code: string, own = false): CodeError | undefined {
    return this.#guarded(() => this.#evaluate(code, own ? OWN_FILE : 'lesson.js')).error;
  }

  data(expression: string): Outcome<string> {
    return this.#guarded(() => this.#through('data', `() => (${expression}\n)`));
  }

  call(expression: string, input = '[]'): Outcome<unknown> {
    return this.#guarded(() => {
      const { value, error } = this.#through('result', expression, input);
      return error ? { error } : { value: JSON.parse(value) };
    });
  }

  takeLog(): string[] {
    return this.#log.splice(0);
  }

  /** Whether the engine is fit for another run. */
  close(): boolean {
    if (this.#limit || this.#engine.isFull) return false;
    try {
      this.#scope.dispose();
      return true;
    } catch {
      return false;
    }
  }

  #print(json: string): boolean {
    if (this.#loggedLines > LIMITS.logLines) return false;
    if (this.#loggedLines++ === LIMITS.logLines) {
      this.#log.push(`… Only the first ${LIMITS.logLines} lines are shown.`);
      return false;
    }
    const values: unknown[] = JSON.parse(json);
    const line = values.map((value) => (typeof value === 'string' ? value : showValue(value))).join(' ');
    this.#log.push(line.length > LIMITS.logWidth ? `${line.slice(0, LIMITS.logWidth)}…` : line);
    return true;
  }

  /** A limit ends the run, even if the code catches its error. */
  #guarded<T>(work: () => Outcome<T>): Outcome<T> {
    let outcome: Outcome<T> | undefined;
    try {
      if (!this.#limit) outcome = work();
    } catch (error) {
      // The browser's own stack ran out, or the engine failed for want of memory.
      this.#limit ??= /stack|recursion/i.test(messageOf(error)) ? 'stack' : 'memory';
    }
    if (this.#engine.isFull) this.#limit = 'memory';
    if (outcome && !this.#limit) return outcome;
    return { error: limitError(this.#limit ?? 'memory', outcome?.error?.line) };
  }

  #evaluate(code: string, file: string): Outcome<QuickJSHandle> {
    const result = this.#context.evalCode(code, file, { type: 'global', strict: true });
    return result.error ? { error: this.#errorOf(result.error) } : { value: this.#scope.manage(result.value) };
  }

  #through(method: 'data' | 'result', expression: string, input = ''): Outcome<string> {
    const context = this.#context;
    const { value: work, error } = this.#evaluate(expression, 'check.js');
    if (error) return { error };
    const result = context.newString(input).consume((json) => context.callMethod(this.#harness, method, [work, json]));
    return result.error ? { error: this.#errorOf(result.error) } : { value: result.value.consume(this.#text) };
  }

  readonly #text = (handle: QuickJSHandle): string => this.#context.getString(handle);

  #errorOf(thrown: QuickJSHandle): CodeError {
    this.#scope.manage(thrown);
    const [message, stack] = ['message', 'stack'].map((method) => {
      const result = this.#scope.manage(this.#context.callMethod(this.#harness, method, [thrown]));
      return result.error ? '' : this.#text(result.value).slice(0, 5000);
    });
    if (/^\w+Error: stack overflow$/.test(message)) this.#limit ??= 'stack';
    if (/^InternalError: (out of memory|string too long)/.test(message)) this.#limit ??= 'memory';
    return { message: message || 'The code threw an error.', line: Number(OWN_LINE.exec(stack)?.[1]) || undefined };
  }
}
