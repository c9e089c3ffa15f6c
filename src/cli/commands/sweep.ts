import { type Command, Option } from 'commander';
import type { SearchSpec } from '../../core/experiment/experiment.ts';
import { sweepSettings } from '../../core/experiment/options.ts';
import { DEFAULT_RANDOM_TRIALS } from '../../core/search/space.ts';
import { runFromFlags } from '../from-flags.ts';
import { wholeNumber } from '../options/common.ts';
import { addExperimentOptions, type ExperimentOptions, givenParameters } from '../options/experiment.ts';

interface SweepOptions extends ExperimentOptions, Pick<SearchSpec, 'trials' | 'folds'> {
  search?: SearchSpec['strategy'];
}

const LIST_HELP = `
--model and every parameter take lists: 4,8,12 or linear,log.
Numbers also take ranges: 3..25:2 steps by 2, and 0.01..10:x10 multiplies by 10.
A random search draws from between a list's ends, and Auto-tune stays within them.`;

export function addSweep(program: Command): void {
  const command = program
    .command('sweep')
    .description('try many settings, pick the best on validation data, and test it')
    .optionsGroup('Search:')
    .addOption(
      new Option('--search <kind>', 'grid if any list is given, otherwise auto').choices(['grid', 'random', 'auto']),
    )
    .option(
      '--trials <n>',
      `how many a random search draws (default: ${DEFAULT_RANDOM_TRIALS})`,
      wholeNumber(1, 10_000),
    )
    .option('--folds <n>', 'cross-validate over all that is not test', wholeNumber(2, 100))
    .addHelpText('after', LIST_HELP);
  addExperimentOptions(command, { lists: true }).action((_paths, options: SweepOptions) => {
    const { search, trials, folds, model: models } = options;
    const parameters = givenParameters(options);
    return runFromFlags(command, (model) =>
      sweepSettings({ ...parameters, model: models ?? model, search, trials, folds }),
    );
  });
}
