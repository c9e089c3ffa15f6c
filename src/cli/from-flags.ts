import type { Command } from 'commander';
import { dataSpecOf } from '../core/experiment/data-options.ts';
import { type Experiment, parseExperiment } from '../core/experiment/experiment.ts';
import { writeModel } from '../core/models/model-file.ts';
import type { ModelName } from '../core/models/registry.ts';
import { defaultModel } from '../core/models/settings.ts';
import {
  canLeaveHistories,
  checkCanLeaveHistories,
  describeContents,
  withoutHistories,
} from '../core/models/without-histories.ts';
import { plannedTrials } from '../core/search/space.ts';
import { checkWritable, writeWhole } from './io/files.ts';
import { print } from './io/output.ts';
import { loadInputs, runLocally } from './local-run.ts';
import { type ExperimentOptions, inputsOf, protocolSettings, saveExperiment } from './options/experiment.ts';

/**
 * What `train` and `sweep` do with their flags. The default model depends on the data, so `settingsFor` is given it;
 * all that can be checked without it is checked before the ratings are read.
 */
export async function runFromFlags(
  command: Command,
  settingsFor: (model: ModelName) => Partial<Record<'model' | 'search', unknown>>,
): Promise<void> {
  const options = command.opts<ExperimentOptions & { out?: string; histories?: boolean }>();
  const { out, saveExperiment: experimentPath } = options;
  const known = parseExperiment({
    data: dataSpecOf(command.args, command.opts()),
    ...protocolSettings(options, command),
  });
  const experimentFor = (model: ModelName): Experiment => {
    const experiment = parseExperiment({ ...known, ...settingsFor(model) });
    if (experiment.search) plannedTrials(experiment);
    if (options.histories === false) checkCanLeaveHistories(experiment.model);
    return experiment;
  };
  if (options.histories === false && out === undefined) command.error('error: --no-histories needs --out.');
  if (options.model) experimentFor(options.model[0]);
  if (out !== undefined && out === experimentPath) command.error('error: --out and --save-experiment need two names.');
  for (const path of [out, experimentPath]) if (path !== undefined) await checkWritable(path, inputsOf(known));

  const inputs = await loadInputs(known, options.threads);
  const experiment = experimentFor(options.model?.[0] ?? defaultModel(inputs.dataset.feedback));
  let contents = '';
  await runLocally(experiment, inputs, options, async (trained) => {
    if (out !== undefined && trained) {
      const kept = options.histories === false ? await withoutHistories(trained) : trained;
      await writeWhole(out, (await writeModel(kept)).blob);
      const { values, userCount } = kept.data.ratings;
      const remedy = kept === trained && canLeaveHistories(experiment.model) ? ' --no-histories leaves them out.' : '';
      contents = describeContents({ ratings: values.length, users: userCount }) + remedy;
    }
    if (experimentPath !== undefined) await saveExperiment(experimentPath, experiment, inputs.fingerprint);
  });
  if (options.json) return;
  const heldBack = experiment.split.kind !== 'none' && experiment.split.kind !== 'file';
  const saved = [
    out &&
      `Saved the model as ${out}.${heldBack ? ' It knows the training rows alone; --split none gives it all.' : ''}`,
    out && contents,
    experimentPath && `Saved the experiment as ${experimentPath}.`,
  ].filter((line) => line !== undefined);
  if (saved.length > 0) await print('', ...saved);
}
