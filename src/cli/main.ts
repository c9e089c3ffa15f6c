#!/usr/bin/env node
import { CommanderError } from 'commander';
import { isInputError, messageOf } from '../core/errors.ts';
import { clearProgress, leaveOnClosedPipe, printable } from './io/output.ts';
import { createProgram } from './program.ts';

const UNUSABLE_INPUT = 1;
const WRONG_CALL = 2;

leaveOnClosedPipe();
try {
  await createProgram().parseAsync();
} catch (error) {
  clearProgress();
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_CALL;
  else {
    console.error(printable(`${isInputError(error) ? 'error' : 'unexpected error'}: ${messageOf(error)}`));
    process.exitCode = UNUSABLE_INPUT;
  }
}
