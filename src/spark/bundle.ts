import type { CatalogueItem, Dataset } from '../core/data/dataset.ts';
import { eventsOf } from '../core/data/events.ts';
import type { Experiment } from '../core/experiment/experiment.ts';
import { checkpoint, type Job } from '../core/job.ts';
import { planJob, SPARK_APIS, type SparkData } from './job.ts';
import { programName, writeNotebook, writeProgram } from './program/program.ts';

export const RATINGS_COPY = 'ratings-for-spark.csv';
export const TEST_COPY = 'test-for-spark.csv';
export const TITLES_FILE = 'titles.json';
export const DEFAULT_OUTPUT = 'spark-result';

const ROWS_PER_PIECE = 50_000;

/** A program and a notebook in each API. */
export function programFiles(experiment: Experiment, data: SparkData): { name: string; text: string }[] {
  return SPARK_APIS.flatMap((api) => {
    const job = planJob(experiment, data, { api, output: DEFAULT_OUTPUT });
    return [
      { name: programName(api, 'py'), text: writeProgram(job) },
      { name: programName(api, 'ipynb'), text: writeNotebook(job) },
    ];
  });
}

/** The events, or the ratings where none repeats, in the form of `plainTable`. Ids are exactly as the lab has them, since the split hashes them. */
export async function plainCopy(dataset: Dataset, job: Job = {}): Promise<Blob> {
  const { times, userIds, itemIds, ...ratings } = eventsOf(dataset);
  const quote = (id: string): string => (/^[\w.-]+$/.test(id) ? id : `"${id.replaceAll('"', '""')}"`);
  const [users, items] = [userIds.map(quote), itemIds.map(quote)];
  const rows = ratings.values.length;
  const pieces = [new Blob([`user,item,rating${times ? ',time' : ''}\n`])];
  for (let from = 0; from < rows; from += ROWS_PER_PIECE) {
    await checkpoint(job, { label: 'Writing the ratings for Spark', fraction: from / rows });
    let text = '';
    for (let row = from; row < Math.min(rows, from + ROWS_PER_PIECE); row++) {
      // Nine digits give back the same float32.
      const value = Number(ratings.values[row].toPrecision(9));
      const time = times ? `,${Number.isNaN(times[row]) ? '' : times[row]}` : '';
      text += `${users[ratings.users[row]]},${items[ratings.items[row]]},${value}${time}\n`;
    }
    pieces.push(new Blob([text]));
  }
  return new Blob(pieces);
}

/** One row for each item, in the order of `TITLE_COLUMNS`. */
export function titlesFile(catalogue: readonly CatalogueItem[]): string {
  const rows = catalogue.map(({ id, title, year, genres, imdb }) =>
    JSON.stringify([id, title, year?.toString() ?? null, genres.join('|'), imdb ?? null]),
  );
  return `[\n${rows.join(',\n')}\n]\n`;
}
