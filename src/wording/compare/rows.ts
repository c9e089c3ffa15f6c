import { comparePaired, type Estimate } from '../../core/metrics/estimate.ts';
import { improvement } from '../../core/metrics/measure.ts';
import { describeParams } from '../../core/models/describe.ts';
import { MODELS, type ModelSettings, resolveSettings, takenBy } from '../../core/models/settings.ts';
import type { ComparedFile } from '../../core/run/compare/compared-file.ts';
import type { ComparedModel, CompareResult } from '../../core/run/compare/result.ts';

/** A result, with any files that were scored beside it, and what their paired tests need. */
export interface Compared extends CompareResult {
  files?: readonly ComparedFile[];
  baselineEstimate?: Estimate;
}

/** A line of the table: a model, or a file, which has no settings, validation score or time. */
export interface Row
  extends Pick<ComparedModel, 'test' | 'byActivity' | 'lists' | 'againstBaseline'>,
    Partial<Pick<ComparedModel, 'params' | 'validation' | 'trials' | 'seconds'>> {
  id: string;
  /** A file's is the user's text. */
  name: string;
  kind: 'model' | 'baseline' | 'file';
  isWinner: boolean;
}

export function rowsOf({ models, best, bestBaseline, measure, files = [], baselineEstimate }: Compared): Row[] {
  const toBeat = models.find(({ model }) => model === bestBaseline)?.test[measure] ?? null;
  return [
    ...models.map(
      ({ model, baseline, ...scored }): Row => ({
        ...scored,
        id: model,
        name: MODELS[model].label,
        kind: baseline ? 'baseline' : 'model',
        isWinner: model === best.model,
      }),
    ),
    ...files.map(({ name, test, estimate, byActivity, lists }, at): Row => {
      const paired = estimate && baselineEstimate && comparePaired(estimate, baselineEstimate);
      const againstBaseline = paired ? { ...paired, improvement: improvement(measure, test[measure], toBeat) } : null;
      return { id: `file-${at}`, name, kind: 'file', isWinner: false, test, byActivity, lists, againstBaseline };
    }),
  ];
}

/** "winner", "baseline", "winner, baseline", "file" or nothing. */
export const roleOf = ({ isWinner, kind }: Row): string =>
  [isWinner && 'winner', kind !== 'model' && kind].filter(Boolean).join(', ');

/** "rank 32, lambda 0.1": what was tuned, and whatever else is not at its default. */
export function settingsText(params: ModelSettings | undefined): string {
  if (!params) return '';
  const { model, parts } = params;
  // The settings of a mix's parts are those of their own rows.
  if (parts) return parts.replace(/\s+[a-z-]+=\S+/g, '');
  const usual = resolveSettings({ model });
  const shown = takenBy(model).filter(
    (name) =>
      params[name] !== undefined && ('search' in (MODELS[model].params[name] ?? {}) || params[name] !== usual[name]),
  );
  return shown.length > 0 ? describeParams(params, shown) : '';
}

/** The few whose lists stand side by side: the winner, the best baseline, files, then the next best. */
export function rowsWithLists(rows: readonly Row[], { bestBaseline }: CompareResult, count: number): Row[] {
  const place = ({ isWinner, kind, id }: Row): number =>
    isWinner ? 0 : id === bestBaseline ? 1 : kind === 'file' ? 2 : 3;
  const listing = rows.filter(({ lists }) => lists.some((list) => list.length > 0));
  const chosen = listing.toSorted((a, b) => place(a) - place(b)).slice(0, count);
  return listing.filter((row) => chosen.includes(row));
}
