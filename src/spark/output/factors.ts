import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { sortIds } from '../../core/data/ids.ts';
import { checkPages } from '../../core/data/read/tables/parquet-pages.ts';
import { damaged } from '../../core/files/format.ts';
import { checkpoint, type Job } from '../../core/job.ts';
import type { Dense } from '../../core/models/model.ts';

/** The users or the items of a model, in the lab's order of ids. */
export interface FactorTable {
  ids: string[];
  factors: Dense;
  /** Each id's other columns. */
  rows: Record<string, unknown>[];
}

async function readRows(part: Blob): Promise<Record<string, unknown>[]> {
  const file = await part.arrayBuffer();
  const metadata = parquetMetadata(file);
  for (const { columns } of metadata.row_groups) await checkPages(part, columns);
  return parquetReadObjects({ file, metadata, compressors });
}

/** A job names its ids `user_id` and `item_id`; `ALSModel.save` names them `id`. */
export async function readFactors(parts: readonly Blob[], side: 'user' | 'item', job: Job): Promise<FactorTable> {
  const refuse = (cause: string): Error => damaged('Spark model', `${side}Factors ${cause}`);
  const found: { id: string; features: Float32Array; row: Record<string, unknown> }[] = [];
  for (const [at, part] of parts.entries()) {
    await checkpoint(job, { label: `Reading the ${side} factors`, fraction: at / parts.length });
    const rows = await readRows(part).catch(() => {
      throw refuse('holds a file that is not whole Parquet');
    });
    for (const { features, ...row } of rows) {
      const id = row[`${side}_id`] ?? row.id;
      if (id === undefined || id === null || !Array.isArray(features))
        throw refuse('has a row with no id or no features');
      found.push({ id: String(id), features: Float32Array.from(features), row });
    }
  }
  const rank = found[0]?.features.length;
  if (!rank) throw refuse('is empty');
  if (new Set(found.map(({ id }) => id)).size < found.length) throw refuse('holds an id twice');
  const sorted = Array.from(sortIds(found.map(({ id }) => id)), (index) => found[index]);
  const values = new Float32Array(sorted.length * rank);
  for (const [index, { features }] of sorted.entries()) {
    if (features.length !== rank || !features.every(Number.isFinite))
      throw refuse(`has a row that is not ${rank} numbers`);
    values.set(features, index * rank);
  }
  return { ids: sorted.map(({ id }) => id), factors: { values, rank }, rows: sorted.map(({ row }) => row) };
}
