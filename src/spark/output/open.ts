import type { CatalogueItem, Dataset } from '../../core/data/dataset.ts';
import { InputError } from '../../core/errors.ts';
import { damaged } from '../../core/files/format.ts';
import { formatBytes } from '../../core/format.ts';
import type { Job } from '../../core/job.ts';
import { importFactors } from '../../core/models/import-factors.ts';
import type { TrainedModel } from '../../core/models/model.ts';
import { paramsIn, readSummary, type Summary } from '../summary.ts';
import { type FactorTable, readFactors } from './factors.ts';
import { type OutputFile, partsOf } from './folder.ts';
import { bareData, openSavedModel } from './saved-model.ts';

export interface SparkOutput {
  trained: TrainedModel;
  /** Null for a model saved by `ALSModel.save`. */
  summary: Summary | null;
  /** What had to be assumed or left out. */
  notes: string[];
}

/** Fold-in needs the items alone, so users beyond this are left out rather than refused. */
const MAX_USER_BYTES = 300e6;

/**
 * Opens the folder that an exported job wrote, or that `ALSModel.save` did.
 * A saved model has only factors: `loaded` lends it titles, counts and a scale, if it was plainly trained on that data.
 */
export async function openSparkOutput(
  files: readonly OutputFile[],
  job: Job = {},
  loaded?: () => Promise<Dataset>,
): Promise<SparkOutput> {
  const parts = await partsOf(files);
  const [description] = parts.summary.length > 0 ? parts.summary : parts.metadata;
  if (!description) {
    throw new InputError('This Spark output has no summary and no metadata, so its job did not finish. Run it again.');
  }
  const summary = parts.summary.length > 0 ? readSummary(await description.text()) : null;
  const userBytes = parts.userFactors.reduce((sum, part) => sum + part.size, 0);
  const items = await readFactors(parts.itemFactors, 'item', job);
  if (summary && summary.items !== items.ids.length) {
    throw damaged('Spark result', `itemFactors holds ${items.ids.length} of ${summary.items} items`);
  }
  const users = userBytes > 0 && userBytes <= MAX_USER_BYTES ? await readFactors(parts.userFactors, 'user', job) : null;
  const opened = summary
    ? { trained: await resultModel(summary, users, items), notes: [] }
    : await openSavedModel(await description.text(), users, items, await loaded?.());
  const leftOut = `Its ${formatBytes(userBytes)} of user factors were left out, so it recommends only from ratings that you give it.`;
  return { ...opened, summary, notes: [...opened.notes, ...(userBytes > MAX_USER_BYTES ? [leftOut] : [])] };
}

async function resultModel(summary: Summary, users: FactorTable | null, items: FactorTable): Promise<TrainedModel> {
  const settings = paramsIn(summary, summary.settings);
  const [min, max] = summary.scale;
  const catalogue = items.ids.map((id, index) => catalogueItem(id, items.rows[index]));
  const data: Dataset = {
    ...bareData(users, items),
    feedback: summary.feedback,
    statedScale: (summary.feedback === 'explicit' && summary.experiment.data.read?.scale) || { min, max },
    catalogue: catalogue.some(({ id, title }) => title !== id) ? catalogue : null,
    itemKind: summary.itemKind,
  };
  const column = (table: FactorTable | null, name: string): Float32Array =>
    Float32Array.from(table?.rows ?? [], (row) => Number(row[name] ?? 0));
  const biases =
    settings.model === 'biased'
      ? { mean: Number(items.rows[0].mean), users: column(users, 'user_bias'), items: column(items, 'item_bias') }
      : undefined;
  const model = await importFactors(settings, { items: items.factors, users: users?.factors, biases }, data);
  return { model, data, itemCounts: Int32Array.from(items.rows, (row) => Number(row.count ?? 1)) };
}

function catalogueItem(id: string, { title, year, genres, imdb }: Record<string, unknown>): CatalogueItem {
  return {
    id,
    title: String(title ?? id),
    genres: genres ? String(genres).split('|') : [],
    ...(Number(year) > 0 && { year: Number(year) }),
    ...(typeof imdb === 'string' && { imdb }),
  };
}
