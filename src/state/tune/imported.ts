import type { Experiment } from '../../core/experiment/experiment.ts';
import { fingerprintOf } from '../../core/files/container.ts';
import type { Baselines } from '../../core/metrics/baselines.ts';
import type { MeasureName } from '../../core/metrics/registry.ts';
import type { Scores } from '../../core/metrics/scores.ts';
import { sweepRecord } from '../../core/search/stored.ts';
import type { Trial } from '../../core/search/trial.ts';
import { navigate, useRoute } from '../app/route.ts';
import { createMirror } from '../storage/mirror.ts';
import { recordStore } from '../storage/record-store.ts';

/** A sweep that ran elsewhere, shown as it is. */
export interface ImportedSweep {
  /** What the user knows it by, such as its file's name. */
  name: string;
  experiment: Experiment;
  measure: MeasureName;
  trials: Trial[];
  /** The winner's. */
  test?: Scores;
  baselines?: { validation?: Baselines; test?: Baselines };
}

/** Each has an address of its own, `#/tune/KEY`, so that none takes the place of a link's sweep. */
export const importedSweeps = createMirror(
  recordStore<ImportedSweep>({
    kind: 'trial',
    keyPrefix: 'imported',
    ...sweepRecord<ImportedSweep>('imported'),
    damaged: 'A stored sweep from Spark is damaged. Open its result again.',
  }),
);

/** The one that the address names. */
export function useImportedSweep(): ImportedSweep | undefined {
  const path = useRoute((route) => route.path);
  return importedSweeps.use(({ values }) => values?.get(path));
}

/** Stores a sweep that ran elsewhere, such as on Spark, and shows it on Tune. */
export async function showImportedSweep(sweep: ImportedSweep): Promise<void> {
  const key = `imported-${fingerprintOf(sweep, {})}`;
  await importedSweeps.load();
  await importedSweeps.edit([{ key, value: sweep, group: { id: `sweeps/${key}`, name: `Sweep from ${sweep.name}` } }]);
  navigate('tune', { path: key });
}
