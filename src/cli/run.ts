import { dirname } from 'node:path';
import { type Command, Option } from 'commander';
import { plannedTrials } from '../core/search/space.ts';
import { loadExperiment } from './files.ts';
import { loadInputs, runLocally } from './local-run.ts';
import { jsonOption, threadsOption } from './options.ts';

interface RunOptions {
  engine: 'local';
  threads: number;
  json?: boolean;
}

export function addRun(program: Command): void {
  program
    .command('run')
    .description('run a saved experiment: one fit, or a sweep')
    .argument('<experiment>', 'a file from --save-experiment or from the browser')
    .addOption(new Option('--engine <engine>', 'where to run it').choices(['local']).default('local'))
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action(async (path: string, options: RunOptions) => {
      const experiment = await loadExperiment(path);
      if (experiment.search) plannedTrials(experiment);
      await runLocally(experiment, await loadInputs(experiment, options.threads, dirname(path)), options);
    });
}
