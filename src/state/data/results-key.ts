import type { DatasetRef } from '../../core/data/dataset-file.ts';
import type { ModelSettings } from '../../core/models/settings.ts';

const MODELS_OF_THE_CATALOGUE: string[] = ['blend', 'content', 'hybrid', 'mix'];

/** Whether the model learns from genres or years, so that another catalogue makes it another model. */
export const usesCatalogue = ({ model }: ModelSettings): boolean => MODELS_OF_THE_CATALOGUE.includes(model);

/** A stored result's key starts with the ratings' fingerprint, and ends with this. */
export const catalogueSuffix = (settings: ModelSettings, { catalogueId }: DatasetRef): string =>
  usesCatalogue(settings) ? ` catalogue=${catalogueId ?? 'none'}` : '';
