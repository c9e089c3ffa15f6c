import { mkdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../core/errors.ts';
import { type Experiment, writeExperimentFile } from '../../core/experiment/experiment.ts';
import { plannedTrials } from '../../core/search/space.ts';
import { DEFAULT_OUTPUT, programFiles, RATINGS_COPY, TEST_COPY } from '../../spark/bundle.ts';
import { checkSupported } from '../../spark/support.ts';
import { checkWritable, loadExperiment, writeWhole } from '../io/files.ts';
import { print, printJson, warn } from '../io/output.ts';
import { jsonOption } from '../options/common.ts';
import { dataOption, pointedAt, type Staged, stageData } from './data.ts';
import { locate } from './paths.ts';

const CONVERTED_EXPERIMENT = 'experiment-for-spark.json';

export function addExport(program: Command): void {
  program
    .command('export')
    .description('write an experiment as PySpark programs and notebooks, in the DataFrame and the RDD API')
    .argument('<experiment>', 'a file from --save-experiment or from the browser')
    .requiredOption('--to <folder>', 'where to write them')
    .addOption(dataOption())
    .addOption(jsonOption())
    .action(async (path: string, options: { to: string; data?: string[]; json?: boolean }) => {
      const experiment = pointedAt(await loadExperiment(path), options.data);
      checkSupported(experiment);
      if (experiment.search) plannedTrials(experiment);
      const folder = resolve(options.to);
      await mkdir(folder, { recursive: true }).catch(() => {
        throw new InputError(`Cannot make the folder ${options.to}. Choose another with --to.`);
      });
      const staged = await stageData(experiment, { base: dirname(path), folder, convert: true });
      const files = programFiles(experiment, staged.data);
      if (staged.converted) {
        files.push({
          name: CONVERTED_EXPERIMENT,
          text: writeExperimentFile(onCopy(experiment, staged, dirname(path))),
        });
      }
      const written = files.map(({ name }) => join(options.to, name));
      for (const target of written) await checkWritable(target, [path]);
      for (const [at, { text }] of files.entries()) await writeWhole(written[at], text);
      warn(...staged.warnings);
      if (options.json) return printJson({ files: written, warnings: staged.warnings });
      await print(
        ...written,
        '',
        `Run one with: spark-submit ${written[0]}`,
        `It writes the folder ${DEFAULT_OUTPUT}.`,
      );
    });
}

/** The same experiment on the plain copy, which needs none of the options that the original was read with. */
function onCopy(experiment: Experiment, { data }: Staged, base: string): Experiment {
  const { source, read, prepare } = experiment.data;
  const items = source.kind === 'files' && source.items ? locate(source.items, base) : undefined;
  const { split } = experiment;
  const test = data.test?.paths[0].endsWith(TEST_COPY) ? TEST_COPY : split.kind === 'file' && locate(split.test, base);
  return {
    ...experiment,
    split: test ? { kind: 'file', test } : split,
    data: {
      source: { kind: 'files', ratings: [RATINGS_COPY], items },
      read: { feedback: data.feedback, scale: read?.scale, missing: [] },
      prepare,
    },
  };
}
