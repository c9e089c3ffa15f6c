import { type DatasetRef, readDataset } from '../../core/data/dataset-file.ts';
import { InputError } from '../../core/errors.ts';
import { type Experiment, writeExperimentFile } from '../../core/experiment/experiment.ts';
import { zipFiles } from '../../core/files/zip-files.ts';
import { formatCount } from '../../core/format.ts';
import type { Job } from '../../core/job.ts';
import type { ModelRef } from '../../core/models/model.ts';
import { writeModel } from '../../core/models/model-file.ts';
import type { ModelSettings } from '../../core/models/settings.ts';
import type { RunResult } from '../../core/run/run.ts';
import type { SweepResult } from '../../core/run/sweep-result.ts';
import { plainCopy, programFiles, RATINGS_COPY, TITLES_FILE, titlesFile } from '../../spark/bundle.ts';
import type { SparkData } from '../../spark/job.ts';
import type { OutputFile } from '../../spark/output/folder.ts';
import { openSparkOutput } from '../../spark/output/open.ts';
import { runResultOf, sweepResultOf } from '../../spark/results.ts';

const MAX_COPIED_ROWS = 25_000_000;

export interface OpenedSpark {
  ref: ModelRef;
  settings: ModelSettings;
  notes: string[];
  /** The next three are null for a model saved by `ALSModel.save`; of the last two, a result has one. */
  experiment: Experiment | null;
  run: RunResult | null;
  sweep: SweepResult | null;
}

/** A zip of the programs and notebooks, with all that they read but the user's own files. */
async function bundle(
  request: { experiment: Experiment; data: SparkData; dataset: DatasetRef },
  job: Job,
): Promise<Blob> {
  const { experiment, data } = request;
  const files = new Map(programFiles(experiment, data).map(({ name, text }) => [name, new Blob([text])]));
  files.set('experiment.json', new Blob([writeExperimentFile(experiment)]));
  const dataset = await readDataset(request.dataset.blob);
  if (dataset.catalogue) files.set(TITLES_FILE, new Blob([titlesFile(dataset.catalogue)]));
  if (data.ratings.paths[0] === RATINGS_COPY) {
    if (dataset.ratings.values.length > MAX_COPIED_ROWS) {
      throw new InputError(
        `A browser cannot pack more than ${formatCount(MAX_COPIED_ROWS)} ratings. Save the experiment, and run "latent-lab export" on it.`,
      );
    }
    files.set(RATINGS_COPY, await plainCopy(dataset, job));
  }
  return zipFiles(Array.from(files, ([name, blob]) => ({ name, blob })));
}

async function open({ files, loaded }: { files: OutputFile[]; loaded?: DatasetRef }, job: Job): Promise<OpenedSpark> {
  const lender = loaded && (() => readDataset(loaded.blob, { times: false }));
  const { trained, summary, notes } = await openSparkOutput(files, job, lender);
  return {
    ref: await writeModel(trained),
    settings: trained.model.settings,
    notes,
    experiment: summary?.experiment ?? null,
    run: summary && !summary.trials ? runResultOf(summary) : null,
    sweep: summary?.trials ? sweepResultOf(summary) : null,
  };
}

export const sparkApi = { bundle, open };
