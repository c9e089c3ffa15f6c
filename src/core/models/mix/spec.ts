import type { ModelSpec, ParamSpec } from '../spec.ts';
import { isMixable, PARTS_PATTERN, type PartSpecs, parseParts, USUAL_PARTS } from './parts.ts';

type PartSpec = NonNullable<ReturnType<PartSpecs['get']>>;

/** A mix takes its memory and its cost from the other models' specs. */
export function mixSpec(others: Record<string, PartSpec>): ModelSpec<{ parts: string }> {
  const specs: PartSpecs = new Map(Object.entries(others).filter(([name]) => isMixable(name)));

  function total(
    parts: string | undefined,
    of: (spec: PartSpec, params: never, isWeighted: boolean) => number,
  ): number {
    return parseParts(parts ?? USUAL_PARTS.interactions, specs).reduce((sum, { weight, settings }) => {
      const spec = others[settings.model];
      const defaults = Object.entries(spec.params as Record<string, ParamSpec<number, object>>).map(
        ([name, { default: usual }]) => [name, typeof usual === 'function' ? usual(settings) : usual],
      );
      return sum + of(spec, { ...Object.fromEntries(defaults), ...settings } as never, weight !== undefined);
    }, 0);
  }

  return {
    label: 'Mix',
    help: 'A weighted sum of other models and baselines. Weights that are not given are chosen on held-out rows.',
    suits: ['explicit', 'implicit'],
    predictsValues: true,
    readsCatalogue: true,
    params: {
      parts: {
        kind: 'text',
        label: 'Parts',
        help: 'The models of a mix, each with any weight and settings: "0.6 implicit rank=64 + 0.4 ease".',
        pattern: PARTS_PATTERN,
        form: 'up to 8 models joined by +, such as "0.6 implicit rank=64 + 0.4 ease"',
        default: undefined,
      },
    },
    bytes: (size, { parts }) => total(parts, (spec, params) => spec.bytes(size, params)),
    cost: (size, { parts }) => ({
      fit: total(parts, (spec, params, isWeighted) => (isWeighted ? 1 : 2) * spec.cost(size, params).fit),
      lists: total(parts, (spec, params) => 4 * spec.cost(size, params).lists),
    }),
    load: async (library) => (await import('./fit.ts')).mixOf(library, specs),
  };
}
