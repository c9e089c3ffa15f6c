import { Command } from 'commander';
import { version } from '../../package.json';
import { platform } from '../core/library/platform.ts';
import { addCompare } from './commands/compare.ts';
import { addFactors } from './commands/factors.ts';
import { addInspect } from './commands/inspect.ts';
import { addPredict } from './commands/predict.ts';
import { addRecommend } from './commands/recommend.ts';
import { addRun } from './commands/run.ts';
import { addScore } from './commands/score.ts';
import { addServe } from './commands/serve.ts';
import { addSimilar } from './commands/similar.ts';
import { addSplit } from './commands/split.ts';
import { addSweep } from './commands/sweep.ts';
import { addTrain } from './commands/train.ts';
import { NODE_PLATFORM } from './platform.ts';
import { addExport } from './spark/export.ts';

export function createProgram(): Command {
  Object.assign(platform, NODE_PLATFORM);
  const program = new Command('latent-lab')
    .description('A recommender lab: train, tune and teach alternating least squares.')
    .version(version)
    .showHelpAfterError('Add --help to see what it takes.')
    .exitOverride();

  addServe(program);
  addInspect(program);
  addTrain(program);
  addSweep(program);
  addCompare(program);
  addPredict(program);
  addRecommend(program);
  addSimilar(program);
  addFactors(program);
  addSplit(program);
  addScore(program);
  addRun(program);
  addExport(program);

  return program;
}
