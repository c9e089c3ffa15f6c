import type { CatalogueItem } from '../../data/dataset.ts';
import type { SparseVector } from '../model.ts';
import { type Sparse, stackRows } from '../neighbours/sparse.ts';

export interface Features {
  /** One for each item of the catalogue. */
  rows: Sparse;
  count: number;
}

const MAX_FEATURES = 20_000;
/** Of one field of one item. */
const MAX_WORDS = 200;
/** A number is known by which third of its column it lies in, and which tenth. */
const SHARES = [3, 10];
/** A value of up to so many words is also a category as a whole: "Acme Tools" is more than "acme" and "tools". */
const CATEGORY_WORDS = 4;

/** These scripts are written without spaces, so each of their characters stands for a word. */
const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]`;
const WORD = new RegExp(String.raw`${UNSPACED}|(?:(?!${UNSPACED})[\p{L}\p{M}\p{N}])+`, 'gu');

const wordsOf = (text: string): string[] =>
  (text.normalize('NFKC').toLowerCase().match(WORD) ?? []).slice(0, MAX_WORDS);

/** The terms of one field of an item. */
type Field = (item: CatalogueItem) => string[];

function numberField(catalogue: readonly CatalogueItem[], numberOf: (item: CatalogueItem) => number): Field {
  const sorted = Float64Array.from(catalogue.map(numberOf).filter(Number.isFinite)).sort();
  const places = new Map(Array.from(sorted, (value, at) => [value, at / sorted.length]));
  return (item) => {
    const place = places.get(numberOf(item));
    return place === undefined ? [] : SHARES.map((shares) => `${Math.floor(place * shares)}/${shares}`);
  };
}

function attributeField(catalogue: readonly CatalogueItem[], name: string): Field {
  const textOf = ({ attributes }: CatalogueItem): string =>
    attributes && Object.hasOwn(attributes, name) ? attributes[name].trim() : '';
  const values = new Set(catalogue.map(textOf).filter(Boolean));
  // Whole numbers that many items share are more likely a category's codes than amounts.
  const areCodes = values.size * 10 < catalogue.length && [...values].every((text) => /^\d+$/.test(text));
  if (!areCodes && [...values].every((text) => Number.isFinite(Number(text)))) {
    return numberField(catalogue, (item) => (textOf(item) ? Number(textOf(item)) : Number.NaN));
  }
  return (item) => {
    const words = wordsOf(textOf(item));
    return words.length > 1 && words.length <= CATEGORY_WORDS ? [...words, words.join(' ')] : words;
  };
}

function fieldsOf(catalogue: readonly CatalogueItem[]): Field[] {
  const names = new Set<string>();
  for (const { attributes } of catalogue) for (const name in attributes) names.add(name);
  return [
    ({ title }) => wordsOf(title),
    ({ genres }) => genres,
    numberField(catalogue, ({ year }) => year ?? Number.NaN),
    ...Array.from(names, (name) => attributeField(catalogue, name)),
  ];
}

/**
 * One row of length 1 for each item: the TF-IDF of its terms, each field weighing the same. A term of one item alone
 * says nothing of any other, and is left out. So an item that shares no term has an empty row.
 */
export function featuresOf(catalogue: readonly CatalogueItem[]): Features {
  const fields = fieldsOf(catalogue);
  const terms = catalogue.map((item) =>
    fields.map((field, at) => [...new Set(field(item))].map((term) => `${at} ${term}`)),
  );
  const counts = new Map<string, number>();
  for (const own of terms) for (const term of own.flat()) counts.set(term, (counts.get(term) ?? 0) + 1);
  const shared = [...counts]
    .filter(([, count]) => count > 1 && count < catalogue.length)
    .sort((a, b) => b[1] - a[1])
    .slice(0, MAX_FEATURES);
  const features = new Map(
    shared.map(([term, count], index) => [term, { index, idf: Math.log(catalogue.length / count) }]),
  );

  const rows = terms.map((own): SparseVector => {
    const present = own
      .map((field) => field.flatMap((term) => features.get(term) ?? []))
      .filter(({ length }) => length > 0);
    const values = present.flatMap((field) => {
      const length = Math.hypot(...field.map(({ idf }) => idf)) * Math.sqrt(present.length);
      return field.map(({ idf }) => idf / length);
    });
    return { indices: Int32Array.from(present.flat(), ({ index }) => index), values: Float32Array.from(values) };
  });
  return { rows: stackRows(rows), count: features.size };
}
