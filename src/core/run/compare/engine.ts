import type { Dataset } from '../../data/dataset.ts';
import type { DatasetRef } from '../../data/dataset-file.ts';
import type { Job } from '../../job.ts';
import type { MeasureName } from '../../metrics/registry.ts';
import type { ModelSettings } from '../../models/settings.ts';
import type { SweepEngine } from '../../search/engine.ts';
import type { Trial } from '../../search/trial.ts';
import type { ModelTest, TestFacts } from './result.ts';

export interface TestRequest {
  measure: MeasureName;
  /** A `file` split's data. */
  testData?: Dataset | DatasetRef;
}

export type TestOutcome = ModelTest | { params: ModelSettings; error: string };

/** Where a comparison's work is done: in this thread, or on a pool of workers. */
export interface CompareEngine extends SweepEngine {
  /** Fits the parts, chooses their weights on the validation part, and scores the sum there. */
  mix(parts: ModelSettings[], measure: MeasureName, job: Job): Promise<Trial>;
  describeTest(request: TestRequest, job: Job): Promise<TestFacts>;
  /** Refits and tests each. One that fails is reported like any other, and only a cancelled job rejects. */
  testEach(
    models: ModelSettings[],
    request: TestRequest,
    onTest: (outcome: TestOutcome) => void,
    job: Job,
  ): Promise<void>;
}
