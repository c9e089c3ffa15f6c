import { readdirSync, readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { loadFromDisk } from '../../../cli/options/data.ts';
import { loadContents } from '../../../testing/load.ts';
import { hasPublicData, publicData } from '../../../testing/public-data.ts';
import type { ReadOptions } from '../../experiment/read-options.ts';
import type { Loaded } from '../load.ts';
import { summarise } from '../summary.ts';

const load = (paths: string[], read?: ReadOptions): Promise<Loaded> =>
  loadFromDisk({ source: { kind: 'files', ratings: paths.map(publicData) }, read }, { threads: 1 });

function countsOf({ dataset }: Loaded): number[] {
  const { ratings, users, items } = summarise(dataset);
  return [ratings, users, items];
}

const fixOf = ({ report }: Loaded, label: string): ReadOptions | undefined =>
  report.notes.find(({ level, fix }) => level === 'warning' && fix?.label === label)?.fix?.options;

describe.skipIf(!hasPublicData)('the public datasets', { timeout: 60_000 }, () => {
  it.each([
    ['ml-latest-small-2016', 100_004, 671, 9066, 'explicit'],
    ['ml-latest-small-2018', 100_836, 610, 9724, 'explicit'],
    ['ml-100k', 100_000, 943, 1682, 'explicit'],
    ['ml-1m', 1_000_209, 6040, 3706, 'explicit'],
    ['lastfm-2k', 92_834, 1892, 17_632, 'implicit'],
    ['samples/song-triplets.txt', 16_115, 599, 6640, 'implicit'],
    ['samples/online-retail.csv', 1772, 95, 941, 'implicit'],
    ['samples/book-crossing.csv', 38_349, 4155, 28_655, 'explicit'],
    ['samples/jester.csv', 152_466, 2153, 100, 'explicit'],
    ['samples/class-survey.csv', 241, 20, 20, 'explicit'],
    ['samples/class-survey.xlsx', 1581, 25, 100, 'explicit'],
    ['samples/netflix-blocks.txt', 158, 158, 2, 'explicit'],
    ['samples/recbole.inter', 50_699, 775, 1591, 'explicit'],
    ['samples/goodbooks-ratings.csv', 99, 5, 96, 'explicit'],
    ['samples/spark-sample.txt', 1501, 30, 100, 'explicit'],
  ])('reads %s to its counts', async (path, ratings, users, items, feedback) => {
    const loaded = await load([path]);
    expect(countsOf(loaded)).toEqual([ratings, users, items]);
    expect(loaded.dataset.feedback).toBe(feedback);
    expect(loaded.report.skipped).toBe(path.includes('retail') ? 1140 : 0);
  });

  it('offers to swap a file whose item comes first', async () => {
    const swap = fixOf(await load(['samples/amazon-item-first.csv']), 'Swap users and items');
    expect(countsOf(await load(['samples/amazon-item-first.csv'], swap))).toEqual([546, 535, 22]);
  });

  it('offers to leave out Book-Crossing’s zeros', async () => {
    const fix = fixOf(await load(['samples/book-crossing.csv']), 'Leave them out');
    expect(countsOf(await load(['samples/book-crossing.csv'], fix))[0]).toBe(38_349 - 23_719);
  });

  it('reads Netflix’s titles whole, commas and accents included', async () => {
    const catalogue =
      (await load(['samples/netflix-titles.csv', 'samples/netflix-blocks.txt'])).dataset.catalogue ?? [];
    expect(catalogue).toHaveLength(17_770);
    expect(catalogue[0]).toMatchObject({ id: '1', title: 'Dinosaur Planet', year: 2003 });
    expect(catalogue.find(({ id }) => id === '72')?.title).toBe('At Home Among Strangers, A Stranger Among His Own');
    expect(catalogue.filter(({ title }) => title.includes('\uFFFD'))).toEqual([]);
  });

  it('joins goodbooks on book_id, and takes its catalogue alone for no ratings', async () => {
    const { catalogue } = (await load(['samples/goodbooks-books.csv', 'samples/goodbooks-ratings.csv'])).dataset;
    expect(catalogue?.find(({ id }) => id === '47')?.title).toBe('The Book Thief');
    await expect(load(['samples/goodbooks-books.csv'])).rejects.toThrow('is a catalogue');
  });

  it('reads the genre flags and Latin-1 of MovieLens 100K', async () => {
    const catalogue = (await load(['ml-100k'])).dataset.catalogue ?? [];
    expect(catalogue[0]).toMatchObject({ title: 'Toy Story', genres: ['Animation', "Children's", 'Comedy'] });
    expect(catalogue[542]).toMatchObject({ title: 'Les Misérables', year: 1995 });
  });

  it('reads a zip as MovieLens publishes it', async () => {
    const folder = publicData('ml-latest-small-2018');
    const files = readdirSync(folder).map((name) => [`ml-latest-small/${name}`, readFileSync(`${folder}/${name}`)]);
    const loaded = await loadContents({ 'ml.zip': zipSync(Object.fromEntries(files), { level: 1 }) });
    expect(countsOf(loaded)).toEqual([100_836, 610, 9724]);
    expect(loaded.dataset.catalogue?.find(({ id }) => id === '2571')).toMatchObject({
      title: 'The Matrix',
      year: 1999,
      imdb: 'tt0133093',
    });
    expect(loaded.report.notes).toEqual([]);
  });
});
