import { explainChange } from '../../core/data/read/bytes/bytes.ts';
import { containerFormat } from '../../core/files/container.ts';
import { countOf } from '../../core/format.ts';
import { isSparkOutput } from '../../spark/result-format.ts';
import { useDataset, useLoading } from '../data/dataset.ts';
import { loadFiles } from '../data/load.ts';
import { openModelFile } from '../models/fit.ts';
import { notify, notifyError } from './notices.ts';
import { navigate, useRoute } from './route.ts';

export interface DroppedFile {
  /** Its path inside a dropped folder, or just its name. */
  name: string;
  blob: Blob;
}

/** A file with the format that it declares, if it is one of the lab's own: "latent-lab/model". */
export type SniffedFile = DroppedFile & { format: string | null };

/** Opens the files and resolves to true, or resolves to false if they are not its kind. */
type Opener = (files: SniffedFile[]) => Promise<boolean>;

/** Asked in order. A large one imports its code only once it knows that the files are its own. */
const OPENERS: Opener[] = [
  ofFormat('latent-lab/project', async ({ blob }) => (await import('../work/project.ts')).openProject(blob)),
  ofFormat('latent-lab/model', openModelFile),
  openClassWork,
  openSparkOutput,
  openExperiment,
  openOwnRatings,
  openSubmissions,
  openRatings,
];

/** Where every dropped, chosen or pasted file goes, on any page. */
export async function openFiles(files: readonly DroppedFile[]): Promise<void> {
  if (files.length === 0) return;
  try {
    const sniffed = await Promise.all(
      files.map(async (file) => ({ ...file, format: await formatOf(file.blob).catch(explainChange(file.name)) })),
    );
    for (const open of OPENERS) if (await open(sniffed)) return;
  } catch (error) {
    notifyError(error);
  }
}

/** An opener for files that declare that format, when nothing else came with them. */
function ofFormat(format: string, open: (file: DroppedFile) => Promise<void>): Opener {
  return async (files) => {
    if (!files.every((file) => file.format === format)) return false;
    for (const file of files) await open(file);
    return true;
  };
}

/** An experiment may come together with the ratings that it names. */
async function openExperiment(files: SniffedFile[]): Promise<boolean> {
  const experiment = files.find(({ format }) => format === 'latent-lab/experiment');
  if (!experiment) return false;
  await (await import('../experiment/experiment.ts')).openExperimentFile(experiment.blob);
  await openFiles(files.filter(({ format }) => format !== experiment.format));
  return true;
}

/** The gradebook takes whatever is dropped on it, so that it can name a hand-in too damaged to be recognised. */
async function openClassWork(files: SniffedFile[]): Promise<boolean> {
  const { page, path, query } = useRoute.getState();
  if (page === 'learn' && path === 'class/challenge' && files.length === 1 && !files[0].format) {
    return (await import('../learn/challenge.ts')).enterDropped(query, files[0]);
  }
  const atGradebook = page === 'learn' && path === 'gradebook';
  if (
    !atGradebook &&
    !files.some(({ format }) => /^latent-lab\/(lesson|hand-in|class|challenge-key)$/.test(format ?? ''))
  )
    return false;
  await (await import('../learn/teaching.ts')).openLearnFiles(files, atGradebook);
  return true;
}

async function openSparkOutput(files: SniffedFile[]): Promise<boolean> {
  if (!(await isSparkOutput(files))) return false;
  await (await import('../models/spark.ts')).openSpark(files);
  return true;
}

/** One person's ratings, dropped where ratings are given, are theirs to import and no dataset. */
async function openOwnRatings(files: SniffedFile[]): Promise<boolean> {
  const { page } = useRoute.getState();
  if (page !== 'for-you' && page !== 'explore') return false;
  const { ownRatingsAmong, useImport } = await import('../recommend/import-ratings.ts');
  const dropped = await ownRatingsAmong(files);
  if (!dropped) return false;
  useImport.setState({ dropped });
  navigate('for-you', { path: '' });
  return true;
}

/** Lists or predictions, dropped on Compare, become rows there. */
async function openSubmissions(files: SniffedFile[]): Promise<boolean> {
  return useRoute.getState().page === 'compare' && (await import('../compare/files.ts')).addIfSubmissions(files);
}

/** Whatever is not one of the lab's own files is taken for ratings. Only the Data page says how they were read. */
async function openRatings(files: SniffedFile[]): Promise<boolean> {
  if (useRoute.getState().page === 'home') navigate('data');
  const loaded = await loadFiles(files);
  if (useRoute.getState().page === 'data') return true;
  const { current } = useDataset.getState();
  const { error } = useLoading.getState();
  const action = { label: 'See Data', run: () => navigate('data') };
  if (error) notify({ tone: 'danger', text: error, action });
  else if (loaded && current) {
    const doubts = current.report.skipped > 0 || current.report.notes.some(({ level }) => level === 'warning');
    const text = `Read ${countOf(current.summary.ratings, 'rating')} from ${current.name}.`;
    notify(doubts ? { tone: 'warning', text: `${text} Check how they were read.`, action } : { tone: 'good', text });
  }
  return true;
}

export async function formatOf(blob: Blob): Promise<string | null> {
  const head = await blob.slice(0, 400).text();
  if (head.startsWith('LATENTLB')) return containerFormat(blob);
  // Read as UTF-8, UTF-16 is the same letters with zeros between them, after two bytes that mean nothing.
  const text = head.replace(/^\uFFFD{2}/, '').replaceAll('\0', '');
  return /^\s*(?:\{|---).*?\bformat"?\s*:\s*["']?(latent-lab\/[a-z-]+)/s.exec(text)?.[1] ?? null;
}
