import type { Command } from 'commander';
import { runFromFlags } from '../from-flags.ts';
import { addExperimentOptions, type ExperimentOptions, givenParameters } from '../options/experiment.ts';

export function addTrain(program: Command): void {
  addExperimentOptions(program.command('train').description('fit one model and score it'), { lists: false })
    .option('--out <model>', 'save the model, for predict and recommend; with --split none it has learnt every rating')
    .option('--no-histories', 'save it with nothing of any user in it, to hand to someone else')
    .action((_paths, options: ExperimentOptions, command: Command) => {
      const parameters = givenParameters(options);
      return runFromFlags(command, (model) => ({ model: { model, ...parameters } }));
    });
}
