#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { isInputError, messageOf } from '../core/errors.ts';
import { addInspect } from './commands/inspect.ts';
import { addPredict } from './commands/predict.ts';
import { addRecommend } from './commands/recommend.ts';
import { addRun } from './commands/run.ts';
import { addServe } from './commands/serve.ts';
import { addSweep } from './commands/sweep.ts';
import { addTrain } from './commands/train.ts';
import { clearProgress, leaveOnClosedPipe, printable } from './io/output.ts';
import { addExport } from './spark/export.ts';

const UNUSABLE_INPUT = 1;
const WRONG_CALL = 2;

const program = new Command('latent-lab')
  .description('A recommender lab: train, tune and teach alternating least squares.')
  .version(version)
  .showHelpAfterError('Add --help to see what it takes.')
  .exitOverride();

addServe(program);
addInspect(program);
addTrain(program);
addSweep(program);
addPredict(program);
addRecommend(program);
addRun(program);
addExport(program);

leaveOnClosedPipe();
try {
  await program.parseAsync();
} catch (error) {
  clearProgress();
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_CALL;
  else {
    console.error(printable(`${isInputError(error) ? 'error' : 'unexpected error'}: ${messageOf(error)}`));
    process.exitCode = UNUSABLE_INPUT;
  }
}
