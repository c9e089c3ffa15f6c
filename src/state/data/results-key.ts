import type { DatasetRef } from '../../core/data/dataset-file.ts';
import { MODELS, type ModelSettings } from '../../core/models/settings.ts';

export const usesCatalogue = ({ model }: ModelSettings): boolean => MODELS[model].readsCatalogue === true;

/** A stored result's key starts with the ratings' fingerprint, and ends with this. */
export const catalogueSuffix = (settings: ModelSettings, { catalogueId }: DatasetRef): string =>
  usesCatalogue(settings) ? ` catalogue=${catalogueId ?? 'none'}` : '';
