import { InputError } from '../../core/errors.ts';
import type { DataSpec } from '../../core/experiment/data-spec.ts';
import { parseExperiment } from '../../core/experiment/experiment.ts';
import { type Link, readLink, writeLink } from '../../core/experiment/link.ts';
import type { ModelName } from '../../core/models/registry.ts';
import { PURPOSES, type Purpose } from '../../core/run/compare/plan.ts';

/* A page's settings as the query of its address. */

/** Each page keeps its own settings, so that a slider on Train never disturbs a sweep. */
export const EXPERIMENT_PAGES = ['train', 'tune', 'compare'] as const;
export type ExperimentPage = (typeof EXPERIMENT_PAGES)[number];

export interface Settings extends Omit<Link, 'data'> {
  /** The iteration at which Train stands still, short of the last. */
  pausedAt?: number;
  /** Compare's. What is missing follows from the data, and so does the split while `usualSplit` is set. */
  purpose?: Purpose;
  models?: ModelName[];
  usualSplit?: boolean;
}

type Linked = Settings & { data?: DataSpec };

const { data: _, ...USUAL } = parseExperiment({});

export const usualSettings = (page: ExperimentPage): Settings =>
  page === 'compare' ? { ...USUAL, usualSplit: true } : USUAL;

const isPurpose = (text: string): text is Purpose => Object.hasOwn(PURPOSES, text);
const fieldsOf = (query: string): string[] => query.split('&');
const nameOf = (field: string): string => field.split('=')[0];
/** A comparison has no model of its own. */
const MODEL_FIELDS = fieldsOf(writeLink(USUAL))
  .map(nameOf)
  .filter((name) => name !== 'split' && name !== 'seed');

export function writeQuery(page: ExperimentPage, { pausedAt, purpose, models, usualSplit, ...link }: Linked): string {
  if (page !== 'compare') return writeLink(link) + (pausedAt ? `&step=${pausedAt}` : '');
  const shared = fieldsOf(writeLink({ ...link, ...(usualSplit && { split: USUAL.split }), model: USUAL.model }));
  return [
    ...(purpose ? [`purpose=${purpose}`] : []),
    ...(models ? [`models=${models}`] : []),
    ...shared.filter((field) => !MODEL_FIELDS.includes(nameOf(field)) && !(usualSplit && nameOf(field) === 'split')),
  ].join('&');
}

/** Throws an `InputError` that names the first thing wrong. */
export function readQuery(page: ExperimentPage, query: string): Linked {
  if (page !== 'compare') {
    const [field = '', step] = /&step=([1-9]\d*)\b/.exec(query) ?? [];
    return { ...readLink(query.replace(field, '')), ...(step && { pausedAt: Number(step) }) };
  }
  const fields = new URLSearchParams(query);
  const [purpose, models] = ['purpose', 'models'].map((name) => fields.get(name));
  if (purpose !== null && !isPurpose(purpose)) throw new InputError(`There is no purpose "${purpose.slice(0, 40)}".`);
  const rest = fieldsOf(query).filter((field) => !['purpose', 'models'].includes(nameOf(field)));
  return {
    ...readLink(rest.join('&')),
    ...(purpose && { purpose }),
    ...(models !== null && {
      models: models
        .split(',')
        .filter(Boolean)
        .map((model) => parseExperiment({ model: { model } }).model.model),
    }),
    usualSplit: !fields.has('split') && !fields.has('test'),
  };
}
