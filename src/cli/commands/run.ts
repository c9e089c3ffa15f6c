import { dirname } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { plannedTrials } from '../../core/search/space.ts';
import { loadExperiment } from '../io/files.ts';
import { loadInputs, runLocally } from '../local-run.ts';
import { jsonOption, threadsOption } from '../options/common.ts';
import { dataOption, pointedAt } from '../spark/data.ts';
import type { SparkOptions } from '../spark/run.ts';

interface RunOptions extends SparkOptions {
  engine: 'local' | 'spark';
  data?: string[];
  threads: number;
}

const SPARK_ONLY = ['master', 'conf', 'data', 'out'] as const;

function addSetting(setting: string, earlier: string[] = []): string[] {
  if (!/^[^=\s]+=/.test(setting))
    throw new InvalidArgumentError('Write it as KEY=VALUE, like spark.executor.memory=8g.');
  return [...earlier, setting];
}

export function addRun(program: Command): void {
  program
    .command('run')
    .description('run a saved experiment: one fit, or a sweep')
    .argument('<experiment>', 'a file from --save-experiment or from the browser')
    .addOption(new Option('--engine <engine>', 'where to run it').choices(['local', 'spark']).default('local'))
    .addOption(threadsOption())
    .addOption(jsonOption())
    .optionsGroup('With --engine spark:')
    .option('--master <url>', 'local[*] (the default), spark://HOST:PORT, yarn or k8s://HOST:PORT')
    .option('--conf <key=value>', 'a Spark setting; give it as often as you need', addSetting)
    .addOption(dataOption())
    .option('--out <folder>', 'a new folder or URI for the trials, factors and lists (default: spark-result)')
    .action(async (path: string, options: RunOptions, command: Command) => {
      const stray = options.engine === 'local' && SPARK_ONLY.find((name) => options[name] !== undefined);
      if (stray) command.error(`error: --${stray} needs --engine spark.`);
      if (options.engine === 'spark' && command.getOptionValueSource('threads') === 'cli') {
        command.error('error: Spark does not use --threads. Use --master "local[N]".');
      }
      const experiment = await loadExperiment(path);
      if (experiment.search) plannedTrials(experiment);
      if (options.engine === 'spark') {
        const { runOnSpark } = await import('../spark/run.ts');
        return runOnSpark(pointedAt(experiment, options.data), dirname(path), options);
      }
      await runLocally(experiment, await loadInputs(experiment, options.threads, dirname(path)), options);
    });
}
