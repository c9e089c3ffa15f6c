import { describe, expect, it } from 'vitest';
import { MODEL_NAMES, type ModelSettings, paramsOf, resolveSettings } from './settings.ts';

describe('resolveSettings', () => {
  it.each<[ModelSettings, RegExp]>([
    [{ model: 'als', alpha: 2 }, /als does not use alpha\. It takes rank, lambda/],
    [{ model: 'bayesian', lambda: 1 }, /bayesian does not use lambda/],
    [{ model: 'mean', rank: 3 }, /It takes no parameters/],
    [{ model: 'svd', nonnegative: true }, /svd does not use nonnegative/],
    [{ model: 'als', nonnegative: true, solver: 'cg' }, /does not use solver with these settings/],
    [{ model: 'biased', nonnegative: true }, /Set biases to first/],
    [{ model: 'content', method: 'similarity', lambda: 1 }, /set method to ridge/],
    [{ model: 'als', rank: 0 }, /Rank must be a whole number/],
    [{ model: 'als', lambda: -1 }, /Lambda must be a number of 0 or more/],
  ])('refuses %j', (settings, message) => {
    expect(() => resolveSettings(settings)).toThrow(message);
  });

  it('accepts a value that only says what happens anyway', () => {
    expect(resolveSettings({ model: 'als', nonnegative: true, solver: 'exact' })).not.toHaveProperty('solver');
    expect(resolveSettings({ model: 'biased', nonnegative: false })).not.toHaveProperty('nonnegative');
  });

  it.each(MODEL_NAMES)('leaves the resolved settings of %s as they are', (model) => {
    expect(resolveSettings(resolveSettings({ model }))).toEqual(resolveSettings({ model }));
  });

  it.each(MODEL_NAMES.filter((model) => paramsOf({ model }).includes('lambdaScaling')))(
    'gives %s a far larger default lambda when it is not scaled, and keeps a given one',
    (model) => {
      const [scaled, unscaled] = (['count', 'none'] as const).map(
        (lambdaScaling) => resolveSettings({ model, lambdaScaling }).lambda ?? 0,
      );
      expect(unscaled).toBeGreaterThan(10 * scaled);
      expect(resolveSettings({ model, lambdaScaling: 'none', lambda: 0.5 }).lambda).toBe(0.5);
    },
  );

  it('keeps to what Spark can run by default wherever Spark can run the model', () => {
    expect(resolveSettings({ model: 'als' })).toMatchObject({ rank: 10, lambda: 0.1, iterations: 10 });
    for (const settings of [{ model: 'als' }, { model: 'implicit' }, { model: 'biased', biases: 'first' }] as const) {
      expect(resolveSettings(settings)).toMatchObject({ lambdaScaling: 'count', solver: 'exact' });
    }
  });
});
