import type { Command } from 'commander';
import { readPairs } from '../../core/data/read/small-table.ts';
import { InputError } from '../../core/errors.ts';
import type { EvaluationSpec } from '../../core/experiment/experiment.ts';
import { csvLine } from '../../core/files/csv.ts';
import { countOf, formatCount } from '../../core/format.ts';
import { predictPairs } from '../../core/models/predict-pairs.ts';
import { loadModel } from '../io/files.ts';
import { printJson, warn, write } from '../io/output.ts';
import { clipOption, coldOption, jsonOption } from '../options/common.ts';
import { openPath } from '../options/data.ts';

export function addPredict(program: Command): void {
  program
    .command('predict')
    .description('predict the value of each pair of a user and an item')
    .argument('<model>', 'a file from train --out')
    .argument('<pairs>', 'a file of user,item')
    .addOption(coldOption())
    .addOption(clipOption())
    .addOption(jsonOption())
    .action(async (modelPath: string, pairsPath: string, options: EvaluationSpec & { json?: boolean }) => {
      const trained = await loadModel(modelPath);
      const files = await openPath(pairsPath);
      if (files.length !== 1) throw new InputError(`${pairsPath} must be one file of user,item.`);
      const pairs = await readPairs(files[0]);
      const { predictions, cold } = predictPairs(trained, pairs, options);
      if (cold > 0) {
        const guess =
          trained.model.settings.model === 'content'
            ? 'are predicted from the catalogue where it has the item, and otherwise by a baseline'
            : 'have a baseline’s prediction';
        const fate = options.cold === 'drop' ? 'are left out' : guess;
        warn(
          `The model never saw the user or the item in ${formatCount(cold)} of ${countOf(pairs.length, 'pair')}. Those ${fate}.`,
        );
      }
      if (options.json) return printJson(predictions);
      const columns = ['user', 'item', 'prediction'] as const;
      const shown = predictions.some((row) => row.uncertainty) ? ([...columns, 'uncertainty'] as const) : columns;
      await write(csvLine(shown) + predictions.map((row) => csvLine(shown.map((name) => row[name]))).join(''));
    });
}
