import type { Command } from 'commander';
import { scanPairs } from '../../core/data/read/small-table.ts';
import type { EvaluationSpec } from '../../core/experiment/experiment.ts';
import { csvLine } from '../../core/files/csv.ts';
import { countOf, formatCount } from '../../core/format.ts';
import { type Prediction, pairPredictor } from '../../core/models/predict-pairs.ts';
import { loadModel } from '../io/files.ts';
import { warn } from '../io/output.ts';
import { csvWriter, jsonArrayWriter } from '../io/streams.ts';
import { clipOption, coldOption, jsonOption } from '../options/common.ts';
import { openFile } from '../options/rules.ts';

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
      const { predict, knowsUncertainty } = pairPredictor(trained, options);
      const columns = ['user', 'item', 'prediction', ...(knowsUncertainty ? (['uncertainty'] as const) : [])] as const;
      const output = options.json
        ? jsonArrayWriter<Prediction>()
        : csvWriter<Prediction>(csvLine(columns), (rows) =>
            rows.map((row) => csvLine(columns.map((name) => row[name]))).join(''),
          );
      const total = { pairs: 0, cold: 0 };
      await scanPairs(await openFile(pairsPath, 'user,item'), (pairs) => {
        const { predictions, cold } = predict(pairs);
        total.pairs += pairs.length;
        total.cold += cold;
        return output.add(predictions);
      });
      await output.end();
      if (total.cold === 0) return;
      const guess = ['content', 'hybrid'].includes(trained.model.settings.model)
        ? 'are predicted from the catalogue where it has the item, and otherwise by a baseline'
        : 'have a baseline’s prediction';
      warn(
        `The model never saw the user or the item in ${formatCount(total.cold)} of ${countOf(total.pairs, 'pair')}. Those ${options.cold === 'drop' ? 'are left out' : guess}.`,
      );
    });
}
