import type { WorkGroup } from '../../core/files/stored-record.ts';
import { recordStore } from './record-store.ts';

export const SETTINGS_GROUP: WorkGroup = { id: 'settings', name: 'Settings' };

/** Each holds the key of a dataset or a model: the one chosen last in any tab. */
export const CHOSEN_DATASET = 'chosen-dataset';
export const CHOSEN_MODEL = 'chosen-model';

export const choices = recordStore<string | null>({
  kind: 'setting',
  keyPrefix: 'chosen-',
  isValid: (key) => key === null || typeof key === 'string',
  damaged: 'The stored choice of data or model is damaged. Choose it again.',
});
