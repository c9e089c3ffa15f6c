import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../errors.ts';
import { parseExperiment } from './experiment.ts';
import { readLink, writeLink } from './link.ts';
import { isSameJson } from './link-data.ts';

const LINKS = readFileSync(new URL('./fixtures/links.txt', import.meta.url), 'utf8')
  .trim()
  .split('\n');

test('the usual experiment makes a short link that states its numbers', () => {
  expect(writeLink(parseExperiment({}))).toBe(
    'model=als&rank=10&lambda=0.1&iterations=10&split=random:60,20,20&seed=0&data=sample',
  );
});

test('released links keep their meaning', () => {
  expect(readLink(LINKS[0])).toMatchObject({
    model: { model: 'als', rank: 8, lambda: 10, iterations: 20, lambdaScaling: 'none', nonnegative: true },
    stopEarly: true,
    split: { kind: 'digit' },
    evaluation: { cold: 'drop', clip: false, k: 10 },
    seed: -5,
    data: {
      source: { kind: 'files', ratings: ['a & b.csv', 'c,d.csv'], items: 'movies.csv' },
      read: { columns: { user: 2 } },
    },
  });
  expect(readLink(LINKS[1])).toMatchObject({
    search: { strategy: 'random', space: { rank: [4, 8], lambda: [0.01, 1] }, trials: 30, folds: 5 },
    split: { kind: 'file', test: 'u1.test' },
    data: {
      source: { kind: 'generated', users: 500, items: 300, rank: 5, noise: 0.1, density: 0.2, mean: 0, seed: 7 },
      prepare: { binary: { min: 0.5 }, subsample: { share: 0.5, seed: 1 }, minUserRatings: 5, minItemRatings: 2 },
    },
  });
  for (const link of LINKS) expect(writeLink(readLink(link))).toBe(link);
});

test.each([{ kind: 'shop' }, { kind: 'shop', seed: 0 }, { kind: 'shop', seed: -7 }])('%j survives a link', (source) => {
  expect(readLink(writeLink(parseExperiment({ data: { source } }))).data).toEqual({ source });
});

test('any file name survives a link', () => {
  const survives = fc.property(fc.string({ unit: 'grapheme' }), (name) => {
    const data = { source: { kind: 'files', ratings: [name] } };
    expect(readLink(writeLink(parseExperiment({ data }))).data).toEqual(data);
  });
  fc.assert(survives, { seed: 1 });
});

test('a link without data is for whatever is loaded', () => {
  expect(readLink('rank=8')).toMatchObject({ data: undefined, model: { model: 'als', rank: 8 } });
});

test.each([
  ['rank=0', /Rank must be a whole number from 1/],
  ['lambda=', /Lambda must be a number/],
  ['rank=8&lamb', /no setting named "lamb"/],
  ['split=random:60,20', /split/],
  ['model=mean&rank=3', /does not use rank/],
  ['file=a.csv&read={"col', /cut short/],
  ['data=generated:1', /data.source/],
])('%s is refused', (query, message) => expect(() => readLink(query)).toThrow(message));

test('a link that is cut anywhere opens, or is refused with a message', () => {
  for (const link of LINKS) {
    for (let end = 0; end < link.length; end++) {
      try {
        writeLink(readLink(link.slice(0, end)));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }
  }
});

test('empty options, and their order, do not make data different', () => {
  const source = { kind: 'sample' } as const;
  expect(isSameJson(undefined, {})).toBe(true);
  expect(
    isSameJson({ source, read: { header: true, sheet: 'a' } }, { source, read: { sheet: 'a', header: true } }),
  ).toBe(true);
  expect(isSameJson({ source }, { source, prepare: { binary: {} } })).toBe(false);
});
