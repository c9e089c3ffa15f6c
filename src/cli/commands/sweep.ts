import { type Command, Option } from 'commander';
import { type SearchSpec, SWEPT_PARAMS } from '../../core/experiment/experiment.ts';
import { DEFAULT_RANDOM_TRIALS } from '../../core/search/space.ts';
import { runFromFlags } from '../from-flags.ts';
import { wholeNumber } from '../options/common.ts';
import { addExperimentOptions, type ExperimentOptions, givenParameters } from '../options/experiment.ts';

interface SweepOptions extends ExperimentOptions, Pick<SearchSpec, 'trials' | 'folds'> {
  search?: SearchSpec['strategy'];
}

const LIST_HELP = `
--model, --rank, --lambda, --iterations and --alpha take lists: 4,8,12.
The numbers also take ranges: 3..25:2 steps by 2, and 0.01..10:x10 multiplies by 10.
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
    const given = Object.entries(givenParameters(options));
    const isList = ([name]: [string, unknown]): boolean => SWEPT_PARAMS.some((swept) => swept === name);
    const { model: models = [], trials, folds } = options;
    const space = Object.fromEntries([...given.filter(isList), ...(models.length > 1 ? [['model', models]] : [])]);
    const fixed = Object.fromEntries(given.filter((entry) => !isList(entry)));
    const strategy = options.search ?? (trials ? 'random' : Object.keys(space).length > 0 ? 'grid' : 'auto');
    return runFromFlags(command, (model) => ({
      model: { model, ...fixed },
      search: { strategy, space, trials, folds },
    }));
  });
}
