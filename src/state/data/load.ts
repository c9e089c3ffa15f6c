import { ONLY_A_CATALOGUE } from '../../core/data/read/report.ts';
import { InputError, messageOf } from '../../core/errors.ts';
import type { DataSpec } from '../../core/experiment/data-spec.ts';
import { isSameJson } from '../../core/experiment/link-data.ts';
import { listOf } from '../../core/format.ts';
import type { Job } from '../../core/job.ts';
import type { DroppedFile } from '../app/open-files.ts';
import { ask } from '../app/question.ts';
import { changeDataset, type Outcome, useDataset, useLoading } from './dataset.ts';
import {
  catalogueNames,
  filesSpec,
  hasRatingsOf,
  readAsBefore,
  readSource,
  withCatalogue,
  withFilter,
  withOwnName,
  withTitlesOf,
} from './read.ts';
import { asRead, keyOf, type LoadedDataset, listDatasets } from './stored-datasets.ts';

/** Loads built-in data, or gives the present dataset the spec's filter and way of reading. */
export const loadDataset = (spec: DataSpec): Promise<boolean> => changeDataset((job) => datasetFor(spec, job));

export async function datasetFor(spec: DataSpec, job: Job): Promise<Outcome> {
  const { current, files } = useDataset.getState();
  const { source, read, prepare } = spec;
  const sameSource = current !== null && isSameJson(source, current.spec.source);
  if (sameSource && isSameJson(read, current.spec.read)) return { dataset: await withFilter(current, prepare, job) };
  if (source.kind !== 'files') return { dataset: await withFilter(await readSource(spec, [], job), prepare, job) };
  if (!sameSource || !files) {
    throw new InputError(
      `Drop ${listOf(source.ratings.slice(0, 3))} again to read it another way. The lab keeps the ratings, but not your files.`,
    );
  }
  const dataset = { ...(await readSource(spec, files, job, current)), name: current.name };
  const replaces = { dataset: current, label: `Read ${current.name} another way`, quiet: true };
  return { dataset: await withFilter(dataset, prepare, job), files, replaces };
}

/** Reads dropped files. A catalogue that comes alone is joined to the present ratings. */
export async function loadFiles(files: readonly DroppedFile[], read?: DataSpec['read']): Promise<boolean> {
  const done = await changeDataset((job) =>
    ratingsFrom(files, read, job).catch((error) => {
      const { current } = useDataset.getState();
      if (current?.spec.source.kind !== 'files' || !messageOf(error).endsWith(ONLY_A_CATALOGUE)) throw error;
      return catalogueFrom(files, current, job);
    }),
  );
  if (useLoading.getState().error) useDataset.setState({ refused: { files, read } });
  return done;
}

/** Ratings that are already stored, under whatever name, keep their titles and their filter. */
async function ratingsFrom(files: readonly DroppedFile[], read: DataSpec['read'], job: Job): Promise<Outcome> {
  const { current, pendingDataSpec } = useDataset.getState();
  const stored = [...(current ? [current] : []), ...(await listDatasets())].filter(
    ({ spec }) => spec.source.kind === 'files',
  );
  const fresh = await (read
    ? readSource(filesSpec(files, read), files, job)
    : readAsBefore(files, pendingDataSpec, stored, job));
  const { id, ratingsId, catalogueId } = fresh.ref;
  const twins = stored.filter((other) => asRead(other).ref.ratingsId === ratingsId);
  const twin = twins.find((other) => keyOf(other) === id) ?? twins[0];
  const twinHasTitles = twin !== undefined && asRead(twin).ref.catalogueId !== null;
  const titled = twinHasTitles && catalogueId === null ? withTitlesOf(fresh, twin) : fresh;
  // Where the two have different catalogues, both are kept.
  const replaced = twin && (!twinHasTitles || keyOf(twin) === keyOf(titled)) ? twin : undefined;
  const dataset = withOwnName(
    titled,
    stored.filter((other) => !replaced || keyOf(other) !== keyOf(replaced)),
  );
  const awaited = pendingDataSpec && hasRatingsOf(pendingDataSpec, dataset) ? pendingDataSpec : null;
  return {
    dataset: await withFilter(dataset, (awaited ?? twin?.spec)?.prepare, job),
    files,
    replaces: replaced && { dataset: replaced, label: `Added titles to ${replaced.name}`, quiet: true },
    keepsPending: !awaited && pendingDataSpec?.source.kind === 'files',
  };
}

async function catalogueFrom(
  dropped: readonly DroppedFile[],
  current: LoadedDataset,
  job: Job,
): Promise<Outcome | null> {
  const names = listOf(dropped.slice(0, 3).map(({ name }) => name));
  const laidOver = await withCatalogue(current, dropped, false, job);
  const answer = laidOver.doubts.length === 0 ? 'add' : await askAbout(current, laidOver.doubts);
  if (answer !== 'add' && answer !== 'replace') return null;
  const { dataset } = answer === 'add' ? laidOver : await withCatalogue(current, dropped, true, job);
  const outdated = [...dropped.map(({ name }) => name), ...(answer === 'replace' ? catalogueNames(current) : [])];
  const kept = useDataset.getState().files?.filter(({ name }) => !outdated.includes(name));
  return {
    dataset: await withFilter(dataset, current.spec.prepare, job),
    files: kept && [...kept, ...dropped],
    replaces: { dataset: current, label: `Added ${names} to ${current.name}` },
    keepsPending: true,
  };
}

const askAbout = ({ summary }: LoadedDataset, doubts: string[]): Promise<string | null> =>
  ask({
    title: 'Add this catalogue?',
    text: doubts.join(' '),
    choices: [
      { answer: 'leave', label: 'Leave it out' },
      { answer: 'add', label: 'Add it anyway' },
      ...(summary.hasTitles ? [{ answer: 'replace', label: 'Replace all the titles' }] : []),
    ],
  });
