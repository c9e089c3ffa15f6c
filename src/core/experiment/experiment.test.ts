import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseExperiment, readExperimentFile, writeExperimentFile } from './experiment.ts';

describe('the experiment', () => {
  it('opens the version 1 file whole', () => {
    const text = readFileSync(new URL('fixtures/experiment-v1.json', import.meta.url), 'utf8');
    const { format: _format, version: _version, ...settings } = JSON.parse(text);
    expect(readExperimentFile(text)).toEqual(settings);
  });

  it('is saved with the model’s defaults written out', () => {
    const saved = readExperimentFile(writeExperimentFile(parseExperiment({ model: { model: 'als', rank: 4 } })));
    expect(saved.model).toMatchObject({ rank: 4, lambda: 0.1, iterations: 10, lambdaScaling: 'count' });
  });

  it.each([
    [{ model: { model: 'als', rank: 0 } }, /Rank must be a whole number from 1/],
    [{ model: { model: 'als', lambda: -1 } }, /Lambda must be .*not -1/],
    [{ model: { model: 'als', alpha: 2 } }, /does not use alpha/],
    [{ model: { model: 'magic' } }, /"model.model" must be one of als, .*not "magic"/],
    [{ search: { space: { rank: [4, 2.5] } } }, /Rank must be .*not 2.5/],
    [{ split: { kind: 'random', parts: [60, 20, 30] } }, /add up to 100/],
    [{ sed: 3 }, /no setting named "sed"/],
    [{ seed: 'x' }, /"seed" must be a .*number, not "x"/],
  ])('refuses %j, naming the cause', (settings, message) => {
    expect(() => parseExperiment(settings)).toThrow(message);
  });

  it.each([
    ['{"format": "latent-lab/experiment", "version": 2}', /newer version/],
    ['{"format": "latent-lab/experiment", "vers', /not valid JSON/],
    ['[1]', /not a Latent Lab experiment/],
  ])('refuses the file %s', (text, message) => {
    expect(() => readExperimentFile(text)).toThrow(message);
  });
});
