import { againstBaselines } from '../metrics/baselines.ts';
import type { CompareResult } from '../run/compare/result.ts';
import type { RunResult } from '../run/run.ts';
import type { SweepResult } from '../run/sweep-result.ts';
import type { Trial } from '../search/trial.ts';

// What the command prints with --json, and the library returns.

/** What reading the data took, and what it warned of. */
export interface ReadFacts {
  seconds: number;
  warnings: string[];
}

type Reported<Result extends { seconds: object }> = Result & {
  /** For each part, by how many per cent the model beats each baseline on the measure that counts. */
  percentBetter: Record<'validation' | 'test', Record<string, number | null>>;
  seconds: { read: number };
};

export type RunReport = Reported<RunResult>;
export type SweepReport = Reported<SweepResult>;
export type CompareReport = CompareResult & { seconds: { read: number } };

function reported<Result extends Omit<RunResult, 'params' | 'validation' | 'seconds'> & { seconds: object }>(
  result: Result,
  validation: RunResult['validation'],
  read: ReadFacts,
): Reported<Result> {
  const { measure, baselines, test } = result;
  const onPart = (part: 'validation' | 'test'): Record<string, number | null> =>
    Object.fromEntries(
      againstBaselines(measure, { validation, test }[part][measure], baselines[part]).map(
        ({ baseline, improvement }) => [baseline, improvement && improvement * 100],
      ),
    );
  return {
    ...result,
    percentBetter: { validation: onPart('validation'), test: onPart('test') },
    warnings: [...read.warnings, ...result.warnings],
    seconds: Object.assign({ read: read.seconds }, result.seconds),
  };
}

export const runReport = (result: RunResult, read: ReadFacts): RunReport => reported(result, result.validation, read);

export function sweepReport(result: SweepResult, read: ReadFacts): SweepReport {
  const brief = ({ estimates: _, ...trial }: Trial): Trial => trial;
  return reported(
    { ...result, trials: result.trials.map(brief), best: brief(result.best) },
    result.best.validation,
    read,
  );
}

export const compareReport = (result: CompareResult, read: ReadFacts): CompareReport => ({
  ...result,
  warnings: [...read.warnings, ...result.warnings],
  seconds: { read: read.seconds, ...result.seconds },
});
