import type { Command } from 'commander';
import { dataSpecOf } from '../../core/experiment/data-options.ts';
import { parseExperiment } from '../../core/experiment/experiment.ts';
import { countOf } from '../../core/format.ts';
import { splitFiles } from '../../core/splits/split-files.ts';
import { writeFolder } from '../io/folder.ts';
import { print, printJson, warn } from '../io/output.ts';
import { loadInputs } from '../local-run.ts';
import { jsonOption, threadsOption } from '../options/common.ts';
import { addDataOptions } from '../options/data.ts';
import { addSplitOptions, type ExperimentOptions, inputsOf } from '../options/experiment.ts';

export function addSplit(program: Command): void {
  const command = program
    .command('split')
    .description('write the training, validation and test parts as files, for any other tool')
    .argument('<ratings...>', 'the ratings: files, a folder or an archive')
    .requiredOption('--to <folder>', 'where to write train.csv, validation.csv and test.csv');
  addDataOptions(addSplitOptions(command))
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action(async (paths: string[], { to, split, seed, threads, json }: ExperimentOptions & { to: string }) => {
      const experiment = parseExperiment({ data: dataSpecOf(paths, command.opts()), split, seed });
      const { dataset, read } = await loadInputs(experiment, threads);
      const parts = splitFiles(dataset, experiment.split, seed);
      const files = await writeFolder(to, parts, inputsOf(experiment));
      const [train, validation, test] = parts.map(({ rows }) => rows);
      warn(...read.warnings);
      if (json)
        return printJson({
          files,
          counts: { train, validation, test },
          feedback: dataset.feedback,
          warnings: read.warnings,
        });
      await print(
        parts.map(({ rows }, at) => `${files[at]}: ${countOf(rows, 'row')}`),
        `The values are ${dataset.feedback} feedback.`,
      );
    });
}
