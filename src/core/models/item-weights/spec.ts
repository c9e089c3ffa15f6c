import { HALF_LIFE } from '../shared-parameters.ts';
import type { ParamSpecs } from '../spec.ts';

export interface StrengthParams {
  strength: 'graded' | 'equal';
  halfLife: number;
}

/** How EASE and RP3beta read the ratings. */
export const STRENGTH: ParamSpecs<StrengthParams> = {
  strength: {
    kind: 'choice',
    label: 'Strength',
    help: 'Graded counts a higher rating or a larger count for more; equal counts every pair once.',
    choices: ['graded', 'equal'],
    default: 'graded',
  },
  halfLife: { ...HALF_LIFE, default: undefined },
};
