import { formatBytes, formatCount } from '../../core/format.ts';
import { LIMITS } from '../format/limits.ts';

export type Limit = 'steps' | 'memory' | 'stack' | 'time';

/** Whose code is running. */
export type CodeAuthor = 'lesson' | 'answer';

/** Why code stopped. `message` is plain text, and may be the student's own. */
export interface CodeError {
  message: string;
  /** From 1. */
  line?: number;
  limit?: Limit;
}

/** One check, with its values as text that is cut to a readable length. */
export interface CheckReport {
  title: string;
  /** Null if an earlier check met a limit. */
  passed: boolean | null;
  input: [name: string, value: string][];
  expected: string;
  actual?: string;
  /** Where the two first differ. */
  difference?: string;
  error?: CodeError;
  log: string[];
  chart?: { x: string; y: string; expected: (number | null)[]; actual: (number | null)[] };
}

export interface CodeReport {
  /** From before any check: a syntax error, or a missing function. */
  error?: CodeError;
  log: string[];
  checks: CheckReport[];
  /** Which of the exercise's `wrong` gives the same results. */
  mistake?: number;
}

const LIMIT_MESSAGES: Record<Limit, string> = {
  steps: `The code was stopped after ${formatCount(LIMITS.codeSteps)} steps. Look for a loop that never ends.`,
  memory: `The code ran out of its ${formatBytes(LIMITS.codeBytes)} of memory. Look for a list that is huge, or grows without end.`,
  stack: 'The calls went too deep. Look for a function that calls itself without end.',
  time: `The code was stopped after ${LIMITS.codeSeconds} seconds. Look for a loop that never ends.`,
};

export const limitError = (limit: Limit, line?: number): CodeError => ({ message: LIMIT_MESSAGES[limit], line, limit });

/** A limit may be met between two statements, and is then placed at the one before. */
export const describeError = ({ message, line, limit }: CodeError): string =>
  line ? `${limit ? 'Near line' : 'Line'} ${line}: ${message}` : message;

export const firstErrorOf = ({ error, checks }: CodeReport): CodeError | undefined =>
  error ?? checks.find((check) => check.error)?.error;

export const hasPassed = ({ error, checks }: CodeReport): boolean => !error && checks.every(({ passed }) => passed);
