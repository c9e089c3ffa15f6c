import { InputError } from '../../errors.ts';
import { listOf } from '../../format.ts';
import { optionName, type ParamValue } from '../parameters.ts';
import type { ModelSettings } from '../settings.ts';
import type { ModelSpec } from '../spec.ts';

/** The settings are as they were written, and still to be checked. */
export interface Part {
  weight?: number;
  settings: ModelSettings;
}

/** The models that may be parts, by name. */
export type PartSpecs = ReadonlyMap<
  string,
  Pick<ModelSpec<never>, 'bytes' | 'cost' | 'predictsValues'> & { params: object }
>;

/** The blend's lists follow no one score of a pair, so it cannot be summed. Mixes do not nest. */
export const isMixable = (model: string): boolean => model !== 'blend' && model !== 'mix';

/** Where no parts are named. */
export const USUAL_PARTS = { ratings: 'biased + item-knn', interactions: 'implicit solver=cg + ease + popular' };

const NUMBER = String.raw`(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?`;
const PART = String.raw`(?:(${NUMBER})\s+)?([a-z][a-z\d-]*)((?:\s+[a-z-]+=(?:${NUMBER}|[a-z]+))*)`;

export const PARTS_PATTERN = new RegExp(String.raw`^\s*${PART}(?:\s*\+\s*${PART}){0,7}\s*$`);

const readValue = (text: string): ParamValue =>
  text === 'true' || text === 'false' ? text === 'true' : Number.isNaN(Number(text)) ? text : Number(text);

export function parseParts(text: string, specs: PartSpecs): Part[] {
  const parts = Array.from(text.matchAll(new RegExp(PART, 'g')), ([, weight, model, list]): Part => {
    const spec = specs.get(model);
    if (!spec) throw new InputError(`A mix cannot hold "${model}". It takes ${listOf([...specs.keys()])}.`);
    const params = Array.from(list.matchAll(/(\S+)=(\S+)/g), ([, option, value]) => {
      const name = Object.keys(spec.params).find((each) => optionName(each) === option);
      if (!name) throw new InputError(`The part ${model} does not use ${option}. Leave it out.`);
      return [name, readValue(value)];
    });
    return {
      weight: weight === undefined ? undefined : Number(weight),
      settings: { model, ...Object.fromEntries(params) },
    };
  });
  const total = parts.reduce((sum, { weight = Number.NaN }) => sum + weight, 0);
  if (parts.some(({ weight }) => weight !== undefined) && !(total > 0 && Number.isFinite(total))) {
    throw new InputError('Give every part of a mix a weight, at least one above 0, or give none and have them chosen.');
  }
  return parts;
}

/** "0.6 implicit rank=64 + 0.4 ease lambda=500" */
export const formatParts = (parts: readonly Required<Part>[]): string =>
  parts
    .map(({ weight, settings: { model, ...params } }) => {
      const given = Object.entries(params).filter(([, value]) => value !== undefined);
      return [weight, model, ...given.map(([name, value]) => `${optionName(name)}=${value}`)].join(' ');
    })
    .join(' + ');
