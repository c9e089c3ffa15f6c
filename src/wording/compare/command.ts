import type { DataSpec } from '../../core/experiment/data-spec.ts';
import { listLengths, parseExperiment } from '../../core/experiment/experiment.ts';
import { planComparison } from '../../core/run/compare/plan.ts';
import type { CompareResult } from '../../core/run/compare/result.ts';
import { formatSplit } from '../../core/splits/registry.ts';
import { flagsOf, shellWord } from '../read-flags.ts';

/** A name that starts with a dash would be taken for an option. */
const pathWord = (path: string): string => shellWord(path.startsWith('-') ? `./${path}` : path);

/** For a POSIX shell. Null for data that has no file. */
export function compareCommand({ plan, data }: Pick<CompareResult, 'plan' | 'data'>, spec: DataSpec): string | null {
  const { source } = spec;
  if (source.kind !== 'files') return null;
  const { purpose, split, measure, protocol } = plan;
  const { evaluation, seed } = protocol;
  const usual = parseExperiment({}).evaluation;
  const unasked = planComparison(data, { purpose, split, evaluation });
  const isUsual = `${[unasked.baselines, unasked.models]}` === `${[plan.baselines, plan.models]}`;
  const asked = [...plan.models, ...plan.baselines.filter((name) => !unasked.baselines.includes(name))];
  return [
    'latent-lab compare',
    ...source.ratings.map(pathWord),
    source.items && `--items ${pathWord(source.items)}`,
    flagsOf(spec),
    split.kind === 'file' ? `--test ${pathWord(split.test)}` : `--split ${shellWord(formatSplit(split))}`,
    `--measure ${measure}`,
    listLengths(evaluation) !== usual.k && `--k ${listLengths(evaluation)}`,
    evaluation.seen && `--seen ${evaluation.seen}`,
    evaluation.cold !== usual.cold && `--cold ${evaluation.cold}`,
    evaluation.listUsers && `--list-users ${evaluation.listUsers}`,
    evaluation.skipLists && '--skip-lists',
    !evaluation.clip && '--no-clip',
    !isUsual && `--model ${asked.length > 0 ? asked : plan.baselines}`,
    `--seed ${seed}`,
  ]
    .filter(Boolean)
    .join(' ');
}
