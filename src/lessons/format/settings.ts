import { InputError } from '../../core/errors.ts';
import { parseExperiment } from '../../core/experiment/experiment.ts';
import { plannedTrials } from '../../core/search/space.ts';
import { withFixedDefaults } from './defaults.ts';
import { checkSize } from './limits.ts';
import { type LessonExperiment, parseLoop } from './loop.ts';

/** Part of an experiment, as written in a lesson. */
export type Written = Record<string, unknown>;

const isGroup = (value: unknown): value is Written =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** `data`, `evaluation`, `loop` and an unchanged `model` are added to. Anything else is replaced whole. */
export function layOver(base: Written, own: Written): Written {
  const merged = { ...base, ...own };
  for (const key of ['data', 'evaluation', 'loop', 'model']) {
    const [under, over] = [base[key], own[key]];
    if (!isGroup(under) || !isGroup(over)) continue;
    if (over.model === undefined || over.model === under.model) merged[key] = { ...under, ...over };
  }
  return merged;
}

/** The one experiment schema, with every default written out, held to what a lesson may ask for. */
export function lessonExperiment({ loop, ...written }: Written): LessonExperiment {
  const parsed = parseExperiment(written);
  const { data, split, search } = parsed;
  const { source } = data;
  if ((source.kind === 'files' && (source.ratings.length > 1 || source.items)) || split.kind === 'file') {
    throw new InputError(
      'A lesson cannot read files. Use the source sample, tiny, shop or generated, or one dataset of its own.',
    );
  }
  if (data.read) throw new InputError('A lesson’s data needs no "read" options. Leave them out.');
  if (search && (search.strategy !== 'grid' || search.space.model)) {
    throw new InputError('A lesson’s search is a grid over one model. To set models side by side, use "compare".');
  }
  const experiment: LessonExperiment = { ...parsed, model: withFixedDefaults(parsed.model) };
  if (loop !== undefined) experiment.loop = parseLoop(loop, parsed);
  checkSize(experiment);
  if (search) plannedTrials(experiment);
  return experiment;
}

/** Adds a student's seed to every seed of an experiment: the split's and the start's, the generator's, the subsample's. */
export function seeded(experiment: LessonExperiment, studentSeed: number): LessonExperiment {
  // On fifteen ratings a third of all starts end in a poor fit, so the tiny data keeps the start that its author chose.
  if (experiment.data.source.kind === 'tiny') return experiment;
  const own = structuredClone(experiment);
  const { source, prepare } = own.data;
  for (const holder of [own, source, prepare?.subsample]) {
    if (holder && 'seed' in holder) holder.seed = ((holder.seed ?? 0) + studentSeed) | 0;
  }
  return own;
}
