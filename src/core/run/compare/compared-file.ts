import type { SubmissionKind } from '../../data/read/submission.ts';
import type { Problem } from '../score-submission.ts';
import type { ModelTest } from './result.ts';

/** Lists or predictions that were made elsewhere, scored on a comparison's test part. It is plain JSON. */
export interface ComparedFile extends Pick<ModelTest, 'test' | 'estimate' | 'byActivity' | 'lists'> {
  name: string;
  kind: SubmissionKind;
  problems: Problem[];
}
