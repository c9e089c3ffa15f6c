export type ParamValue = number | string | boolean;

/** Where a search looks for a number unless it is told. */
export interface SearchRange {
  /** A random search draws from between these. */
  ends: readonly [low: number, high: number];
  /** The first grid that Tune offers. */
  grid?: readonly number[];
  /** `ends` and `grid` are multiples of the model's own value. */
  relative?: boolean;
  /** Multiplying every rating by s multiplies the best value by s. */
  scalesWithValues?: boolean;
  /** The factor by which Auto-tune moves it in each pass: wide steps find the region, and narrow ones finish. */
  steps: readonly number[];
  /** For a size that every later fit pays for: Auto-tune starts low, and moves it last in each pass. */
  costly?: { start: number; max: number };
}

export interface NumberParameter {
  kind: 'number';
  min: number;
  max: number;
  whole?: boolean;
  /** The part of the range that a slider covers. */
  slider: { min: number; max: number; log?: boolean };
  search?: SearchRange;
}

export type Parameter = { label: string; help: string; needsTimes?: boolean } & (
  | NumberParameter
  | { kind: 'choice'; choices: readonly string[] }
  | { kind: 'flag' }
  | { kind: 'text'; pattern: RegExp; form: string }
);

/** "lambdaScaling" -> "lambda-scaling": the name on the command line and in a link. */
export const optionName = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** Why a value cannot be used, or null if it can. */
export function problemWithValue(parameter: Parameter, value: unknown): string | null {
  const must = (wanted: string): string => `${parameter.label} must be ${wanted}, not ${JSON.stringify(value)}.`;
  switch (parameter.kind) {
    case 'number': {
      const { min, max, whole } = parameter;
      if (typeof value === 'number' && value >= min && value <= max && (!whole || Number.isInteger(value))) return null;
      if (whole) return must(`a whole number from ${min} to ${max}`);
      return must(typeof value === 'number' && value > max ? `at most ${max}` : `a number of ${min} or more`);
    }
    case 'choice':
      return parameter.choices.includes(value as string) ? null : must(parameter.choices.join(' or '));
    case 'flag':
      return typeof value === 'boolean' ? null : must('true or false');
    case 'text':
      return typeof value === 'string' && parameter.pattern.test(value) ? null : must(parameter.form);
  }
}
