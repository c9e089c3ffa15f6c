import * as z from 'zod/mini';
import { InputError } from '../../core/errors.ts';
import { type Experiment, parseExperiment } from '../../core/experiment/experiment.ts';
import { parseWith } from '../../core/experiment/validate.ts';
import type { ModelSettings } from '../../core/models/settings.ts';
import { withFixedDefaults } from './defaults.ts';

export const MAX_ROUNDS = 30;
/** How many rounds an A/B test lasts. */
export const TEST_ROUNDS = 4;

/** How the simulated shop is run on, from its training part, with the experiment's model making the lists. */
export interface LoopSpec {
  rounds: number;
  /** The chance that a place in a list goes to a random product. */
  explore: number;
  /** What the model is tested against after the last round. */
  challenger?: ModelSettings;
}

export type LessonExperiment = Experiment & { loop?: LoopSpec };

const loopSchema = z.strictObject({
  rounds: z._default(z.int().check(z.gte(1), z.lte(MAX_ROUNDS)), 12),
  explore: z._default(z.number().check(z.gte(0), z.lte(1)), 0),
  challenger: z.optional(z.unknown()),
});

export function parseLoop(written: unknown, { data, search }: Experiment): LoopSpec {
  const { challenger, ...loop } = parseWith(loopSchema, written, 'the loop');
  if (data.source.kind !== 'shop') {
    throw new InputError('A loop needs the source shop, since only its customers can be shown a list.');
  }
  if (search) throw new InputError('A loop runs one model. Leave out the search.');
  if (challenger === undefined) return loop;
  return { ...loop, challenger: withFixedDefaults(parseExperiment({ model: challenger }).model) };
}
